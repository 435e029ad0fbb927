import { expect, test } from "vitest";
import { summary } from "../../cli/summary.js";
import { fixed, percent } from "../../cli/text.js";
import { threePlans } from "./report/samples.js";

test("noise below zero shows as zero", () => {
  expect([fixed(-1e-17, 4), percent(-1e-9), fixed(-0.5, 1)]).toEqual(["0.0000", "0.00%", "-0.5"]);
});

test("a gap is claimed only where every bound gives one", () => {
  const withBound = (bound: number) => summary({ ...threePlans().result, bounds: [{ rate: 0, bound }] });
  expect(withBound(20)).toContain("at most 25.00% above optimal");
  expect(withBound(0)).not.toContain("above optimal");
});
