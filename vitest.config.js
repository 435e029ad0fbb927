import { defineConfig } from "vitest/config";

/** Files share their processes, and so the loaded libraries. One that mocks a module needs a process of its own. */
const MOCKING = ["test/model/formats/memory.test.ts"];

export default defineConfig({
  test: {
    testTimeout: 120_000,
    maxWorkers: 2,
    restoreMocks: true,
    projects: [
      { extends: true, test: { name: "shared", include: ["test/**/*.test.ts"], exclude: MOCKING, isolate: false } },
      { extends: true, test: { name: "isolated", include: MOCKING } },
    ],
  },
});
