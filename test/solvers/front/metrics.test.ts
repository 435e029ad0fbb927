import { expect, it } from "vitest";
import { frontMetrics, rdi } from "../../../index.js";

const points = (...pairs: number[][]) => pairs.map(([time, cost]) => ({ time, cost }));

it("measures a front that sets its own scale", () => {
  // Scaled: (0, 1), (0.3, 0.4) and (1, 0), at distances 1, 0.5 and 1. The box is 30 by 40.
  expect(frontMetrics(points([10, 140], [19, 116], [40, 100]))).toEqual({
    nps: 3,
    mid: expect.closeTo(5 / 6, 12),
    sns: expect.closeTo(Math.sqrt(1 / 12), 12),
    ms: 50,
    mcov: expect.closeTo(1 / 60, 12),
  });
});

it("takes the ideal point and the scale from all the fronts compared", () => {
  // Scaled: (0.3, 0.4) and (0.6, 0), at distances 0.5 and 0.6.
  const front = points([30, 40], [60, 0]);
  expect(frontMetrics(front, [...front, ...points([0, 100], [100, 50])])).toMatchObject({
    mid: expect.closeTo(0.55, 12),
    sns: expect.closeTo(Math.sqrt(0.005), 12),
    ms: 50,
  });
});

it("gives one point no spread and no MCOV, and no points only a count", () => {
  expect(frontMetrics(points([5, 7]))).toEqual({ nps: 1, mid: 0, sns: 0, ms: 0 });
  expect(frontMetrics(points([6, 8]), points([0, 0], [10, 10]))).toEqual({ nps: 1, mid: 1, sns: 0, ms: 0 });
  expect(frontMetrics([])).toEqual({ nps: 0 });
});

it("puts the best value at an RDI of 0 and the worst at 100", () => {
  expect(rdi([6, 8, 5, 4], "higher")).toEqual([50, 0, 75, 100]);
  expect(rdi([6, 8, 5, 4], "lower")).toEqual([50, 100, 25, 0]);
  expect(rdi([0.3, 0.1 + 0.2], "lower")).toEqual([0, 0]);
});
