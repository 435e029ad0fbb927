import { expect, test } from "vitest";
import { packReport } from "../../../cli/report/pack.js";
import { threePlans } from "./samples.js";

test("a route that several plans use is stored once", () => {
  const { instance, result } = threePlans();
  const { plans, routes } = packReport(instance, result);
  expect(plans.map((plan) => plan.routes.join())).toEqual(["0,1,2", "3,4,2", "3,1,2"]);
  expect(routes).toHaveLength(5);
});

test("nothing is called proven unless the result says so", () => {
  const { instance, result } = threePlans();
  result.front[0].proven = true;
  const { plans, summary } = packReport(instance, { ...result, bounds: [{ rate: 0, bound: 20 }] });
  expect(plans.map((plan) => plan.proven)).toEqual([true, false, false]);
  expect(summary).toEqual(["3 plans, 1 of them proven Pareto-optimal.", expect.stringContaining("at most 25.00%")]);
});
