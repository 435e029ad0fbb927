import fc from "fast-check";
import { expect, test } from "vitest";
import { Archive, certifiedGap, epsilonIndicator, hypervolume, hypervolumeRatio, igdPlus } from "../../../index.js";
import { thin } from "../../../solvers/front/thin.js";

const points = (...pairs: number[][]) => pairs.map(([time, cost]) => ({ time, cost }));

test("the archive holds exactly the points that nothing dominates", () => {
  const point = fc.record({ time: fc.nat(12), cost: fc.nat(12) });
  const property = fc.property(fc.array(point), (all) => {
    const kept = all.filter(
      (p, k) =>
        !all.some((q, j) => q.time <= p.time && q.cost <= p.cost && (q.time < p.time || q.cost < p.cost || j < k)),
    );
    expect(new Archive(all).points).toEqual(kept.sort((a, b) => a.time - b.time));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("of two costs within a relative 1e-9, the faster plan wins", () => {
  const pair = points([5, 1000 + 1e-7], [6, 1000]);
  expect(new Archive(pair).points).toEqual([pair[0]]);
  expect(new Archive(pair.toReversed()).points).toEqual([pair[0]]);
});

test("thinning keeps both ends and the corner", () => {
  const front = points([0, 100], [1, 99], [10, 10], [50, 9], [100, 0]);
  expect(thin(front, 3)).toEqual([front[0], front[2], front[4]]);
  expect(thin(front, 9)).toEqual(front);
});

// Scaled, the reference is (0, 1), (0.5, 0.25), (1, 0).
const reference = points([10, 500], [20, 200], [30, 100]);

test("indicators match values worked out by hand", () => {
  const front = points([10, 500], [25, 300]);
  expect(hypervolume(reference, reference)).toBeCloseTo(1.1 * 0.1 + 0.6 * 0.75 + 0.1 * 0.25, 12);
  expect(hypervolumeRatio(front, reference)).toBeCloseTo((0.11 + 0.35 * 0.5) / 0.585, 12);
  expect(igdPlus(front, reference)).toBeCloseTo((0 + Math.hypot(0.25, 0.25) + 0.5) / 3, 12);
  expect(epsilonIndicator(front, reference)).toBeCloseTo(0.5, 12);
});

test("a reference of one point scales by 1", () => {
  const one = points([10, 10]);
  expect([hypervolumeRatio(one, one), igdPlus(one, one), epsilonIndicator(one, one)]).toEqual([1, 0, 0]);
  expect(igdPlus(points([13, 14]), one)).toBe(5);
  expect(hypervolume(points([13, 14]), one)).toBe(0);
});

test("the certified gap is the worst over the rates", () => {
  expect(
    certifiedGap(reference, [
      { rate: 0, bound: 100 },
      { rate: 20, bound: 500 },
    ]),
  ).toBeCloseTo(600 / 500 - 1, 12);
});
