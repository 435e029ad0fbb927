import { expect, test, vi } from "vitest";
import { parseInstance, readResult } from "../../../index.js";
import { range } from "../../../model/collections.js";
import { refusal } from "../../support/fixtures.js";
import { saved, SOLOMON, uhhc } from "./samples.js";

vi.mock("node:v8", () => ({ getHeapStatistics: () => ({ heap_size_limit: 2 ** 20 }) }));

test("a matrix that a small file asks for is refused if the heap cannot hold it", () => {
  const solomon =
    SOLOMON +
    range(297)
      .map((k) => `${k + 3} 1 1 1 0 90 5\n`)
      .join("");
  const file = uhhc();
  file.patients = range(299).map((k) => ({ ...file.patients[1], id: `p${k}` }));
  for (const text of [solomon, JSON.stringify(file)])
    expect(refusal(() => parseInstance(text)).message).toContain("the matrix of 300 places does not fit in memory");
});

test("so is JSON, before it is parsed", async () => {
  await expect(readResult(saved(`[${"{},".repeat(20_000)}`))).rejects.toThrow("--max-old-space-size=1024");
});
