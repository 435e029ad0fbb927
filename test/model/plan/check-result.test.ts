import { expect, test } from "vitest";
import { checkPlan, checkResult, type StoredResult } from "../../../index.js";
import { fixture, refusal } from "../../support/fixtures.js";
import { riversidePlan, route } from "../../support/plans.js";

const plan = { time: 171, cost: 37, routes: riversidePlan() };
const faults = (fields: Partial<StoredResult>) =>
  checkResult(fixture("riverside"), { format: "hhc-result/1", front: [], ...fields }).map(
    ({ plan, rule }) => `${plan} ${rule}`,
  );

test("a sound result has no fault", () => expect(faults({ front: [plan] })).toEqual([]));

test("wrong prices are named", () =>
  expect(faults({ front: [{ ...plan, time: 170, cost: 36 }] })).toEqual(["1 time", "1 cost"]));

test("a dominated plan is named", () => expect(faults({ front: [plan, plan] })).toEqual(["2 front"]));

test("a plan below a bound is named", () =>
  expect(faults({ front: [plan], bounds: [{ rate: 1, bound: 209 }] })).toEqual(["1 bounds"]));

test("a partial plan may miss visits, and nothing else", () => {
  expect(faults({ partial: { time: 53, cost: 16, routes: [route("Mon n2 car", "p3-1")] } })).toEqual([]);
  expect(faults({ partial: { time: 53, cost: 16, routes: [route("Mon n2 car", "p3-1@900")] } })).toEqual([
    "partial c21",
  ]);
});

test("unknown ids are bad input, all named at once", () => {
  const { faults: found } = refusal(() => faults({ front: [{ ...plan, routes: [route("Mon n9 car", "p3-7")] }] }));
  expect(found.map(({ place }) => place)).toEqual([
    "front[0].routes[0].caregiver",
    "front[0].routes[0].stops[0].visit",
  ]);
});

const [proven, unproven] = [true, false].map((proven) => [{ ...plan, proven }]);

test.each<[Partial<StoredResult>, string[]]>([
  [{ front: proven, status: "optimal", complete: true }, []],
  [{ front: [plan], status: "optimal", complete: true }, []],
  [{ front: unproven, status: "feasible", complete: false }, []],
  [{ status: "infeasible", complete: true }, []],
  [{ front: unproven, complete: true }, ["1 complete"]],
  [{ front: unproven, status: "optimal" }, ["1 status"]],
  [{ front: proven, complete: true, options: { objective: "cost" } }, ["undefined complete"]],
  [{ front: [plan], status: "infeasible" }, ["undefined status"]],
  [{ status: "feasible" }, ["undefined status"]],
  [{ status: "unknown", complete: true }, ["undefined complete"]],
])("a claim must agree with the rest of the result (%#)", (fields, expected) => {
  expect(faults(fields)).toEqual(expected);
});

test("a start that is no time is bad input, and not a start that breaks no rule", () => {
  const routes = riversidePlan();
  routes[0].stops[0].start = "23.30";
  expect(refusal(() => checkPlan(fixture("riverside"), routes)).message).toMatch(/^routes\[0\].stops\[0\].start: /);
  expect(refusal(() => faults({ front: [{ ...plan, routes }] })).message).toMatch(/^front\[0\].routes\[0\].stops/);
});
