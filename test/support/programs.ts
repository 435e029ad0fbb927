import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { TestContext } from "vitest";
import { ROOT } from "./fixtures.js";

export const HHC = join(ROOT, "dist/cli/main.js");

/** Runs the built command. */
export function hhc(args: string[], cwd = ROOT, env: NodeJS.ProcessEnv = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [HHC, ...args], {
    cwd,
    env: { ...process.env, ...env },
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}

/** The path of a system program. Without it the test is skipped, and says so; in CI it fails. */
export function systemProgram(context: TestContext, name: string): string {
  const path = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find((file) => existsSync(file));
  if (path) return path;
  if (process.env.CI) throw new Error(`${name} is not installed`);
  process.stderr.write(`Skipped "${context.task.name}": ${name} is not installed.\n`);
  return context.skip(`${name} is not installed`);
}
