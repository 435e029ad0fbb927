import { expect, test } from "vitest";
import { knee, namedPlans, namesOf } from "../../../solvers/front/knee.js";

const front = (times: number[], costs: number[]) => times.map((time, k) => ({ time, cost: costs[k] }));

test.each([1e-6, 1, 1e6])("the knee is the plan furthest below the line of the ends, with costs times %d", (unit) => {
  const costs = [100, 70, 20, 12, 0].map((cost) => cost * unit);
  expect(knee(front([0, 1, 2, 6, 10], costs))).toBe(2);
  expect(knee(front([0, 5, 9, 9.5, 10], costs))).toBe(3);
});

test("a straight front has its knee in the middle", () => {
  expect(knee(front([0, 1, 2, 3, 4, 5, 6], [6, 5, 4, 3, 2, 1, 0]))).toBe(3);
});

test("in a short front one plan has several names", () => {
  expect(namesOf(namedPlans(front([1], [1])), 0)).toEqual(["fastest", "knee", "cheapest"]);
  expect(namedPlans(front([1, 2], [2, 1]))).toEqual({ fastest: 0, knee: 1, cheapest: 1 });
});
