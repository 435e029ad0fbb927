import { expect, test } from "vitest";
import { assess, solve, type StoredResult, validate } from "../../../index.js";
import { optionsFor } from "../../../solvers/study/method-options.js";
import { fixture } from "../../support/fixtures.js";

const instance = fixture("tiny2");
const exact = await solve(instance, { method: "exact", threads: 1 });
const withFront = (front): StoredResult => ({ ...exact, front });

test("a search that finds the whole front passes with full marks", async () => {
  const { passed, methods } = await validate(instance, { methods: ["search"], iterations: 15_000, threads: 1 });
  expect(passed).toBe(true);
  expect(methods).toMatchObject([
    {
      method: "search",
      found: 10,
      hypervolumeRatio: expect.closeTo(1, 9),
      igdPlus: expect.closeTo(0, 9),
      rowsChecked: true,
      failures: [],
    },
  ]);
});

test("a weak front scores less, and does not fail", () => {
  const assessment = assess(instance, withFront(exact.front.slice(0, 2)), exact);
  expect(assessment).toMatchObject({ found: 2, failures: [] });
  expect(assessment.hypervolumeRatio).toBeLessThan(0.6);
});

test("a plan that breaks a row of the MILP fails", () => {
  const [plan] = exact.front;
  const { failures } = assess(instance, withFront([{ ...plan, routes: plan.routes.slice(1) }]), exact);
  expect(failures).toContainEqual(expect.stringMatching(/breaks c9_\S+ of the MILP/));
});

test("a plan that beats a proof fails", () => {
  const failures = (reference) => assess(instance, withFront([exact.front[3]]), reference).failures.join();
  expect(failures(withFront(exact.front.map((plan) => ({ ...plan, cost: plan.cost + 1 }))))).toContain(
    "beats the proven point",
  );
  expect(failures(withFront(exact.front.toSpliced(3, 1)))).toContain("the complete front lacks it");
  expect(failures({ ...exact, bounds: [{ rate: 1, bound: 1e6 }] })).toContain("below the bound");
  expect(failures({ ...exact, front: [], complete: false, status: "infeasible" })).toContain("proven infeasible");
});

test("a reference of another instance is refused", async () => {
  await expect(validate(fixture("tiny4"), { against: exact })).rejects.toThrow("belongs to another instance");
});

test("each method gets its own parameters, and the search counts evaluations as iterations", async () => {
  const common = { iterations: 90, evaluations: 40, parameters: { seo: { NC: 3 } } };
  expect(optionsFor("seo", common)).toEqual({ iterations: 90, evaluations: 40, parameters: { NC: 3 } });
  expect(optionsFor("abc", common)).toEqual({ iterations: 90, evaluations: 40 });
  expect(optionsFor("search", common)).toEqual({ iterations: 40 });
  await expect(validate(instance, { ...common, methods: ["abc"] })).rejects.toThrow("parameters.seo");
  await expect(validate(instance, { parameters: { seo: { NC: 0 } } })).rejects.toThrow("parameters.NC");
  await expect(validate(instance, { timelimit: 1 } as never)).rejects.toThrow('Did you mean "timeLimit"?');
});

test("a validation that is stopped within its last method has not passed", async () => {
  const stop = new AbortController();
  const options = { against: exact, evaluations: 1e9, signal: stop.signal, onProgress: () => stop.abort() };
  expect(await validate(instance, { ...options, methods: ["abc"] })).toMatchObject({
    passed: false,
    methods: [{ failures: [] }],
  });
});
