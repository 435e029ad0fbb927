import { expect, test } from "vitest";
import {
  assess,
  certifiedGap,
  epsilonIndicator,
  frontMetrics,
  hypervolume,
  hypervolumeRatio,
  igdPlus,
  rdi,
} from "../../../index.js";
import { fixture, refusal } from "../../support/fixtures.js";

const front = [{ time: 1, cost: 2 }];
const placeOf = (action: () => unknown) => refusal(action).faults[0].place;

test.each([hypervolume, hypervolumeRatio, igdPlus, epsilonIndicator])(
  "$name names a wrong argument",
  (measure: any) => {
    expect(placeOf(() => measure({ front }, front))).toBe("front");
    expect(placeOf(() => measure(front, [...front, [1, 2]]))).toBe("reference[1]");
    expect(placeOf(() => measure(front, []))).toBe("reference");
  },
);

test("so do the other measures", () => {
  expect(placeOf(() => frontMetrics([{ time: NaN, cost: 1 }]))).toBe("front[0]");
  expect(placeOf(() => frontMetrics(front, []))).toBe("compared");
  expect(placeOf(() => rdi([1, 2], "max" as any))).toBe("better");
  expect(placeOf(() => assess(fixture("tiny1"), front as any, front as any))).toBe("top level");
});

test("no bound certifies no gap", () => {
  expect([certifiedGap(front), certifiedGap(front, []), certifiedGap(front, [{ rate: 2, bound: 2 }])]).toEqual([
    Infinity,
    Infinity,
    1,
  ]);
});
