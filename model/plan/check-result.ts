import { InputError, inputError, quote } from "../errors.js";
import { hashInstance } from "../instance/hash.js";
import type { Instance } from "../instance/schema.js";
import { compile, type Problem } from "../problem.js";
import { cheaper } from "../rules/objectives.js";
import { evaluate, type Evaluation, partialViolations, type Violation } from "./check.js";
import type { GivenRoute, Point } from "./plan.js";
import { routeResolver } from "./resolve-routes.js";
import type { StoredResult } from "./result.js";

export interface PlanCheck extends Point {
  /** Empty if the plan is feasible. */
  violations: Violation[];
}

/** A fault of a result. `plan` counts from 1, and is absent for a fault of the whole. */
export interface ResultViolation extends Violation {
  plan?: number | "partial";
}

/** Prices a list of routes and names every rule that it breaks. */
export function checkPlan(instance: Instance, routes: readonly GivenRoute[]): PlanCheck {
  const problem = compile(instance);
  const { time, cost, violations } = evaluate(problem, routeResolver(problem)(routes));
  return { time, cost, violations };
}

export function belongsTo(instance: Instance, result: StoredResult): boolean {
  return result.instanceHash === undefined || result.instanceHash === hashInstance(instance);
}

export function requireOwnInstance(instance: Instance, result: StoredResult): void {
  if (belongsTo(instance, result)) return;
  throw inputError(
    "instanceHash",
    `the result belongs to another instance${result.instance ? ` (${quote(result.instance)})` : ""}, or to an earlier state of this one`,
    "Give the instance that was solved, or solve this one again.",
  );
}

/** Evaluates the front's plans, and after them the partial plan if there is one. */
export function evaluateResult(problem: Problem, { front, partial }: StoredResult): Evaluation[] {
  const resolve = routeResolver(problem);
  const errors: InputError[] = [];
  const evaluations = [...front, ...(partial ? [partial] : [])].flatMap((plan, k) => {
    try {
      return evaluate(problem, resolve(plan.routes, k < front.length ? ["front", k, "routes"] : ["partial", "routes"]));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(error);
      return [];
    }
  });
  if (errors.length > 0) throw new InputError(errors.flatMap((error) => error.faults));
  return evaluations;
}

const close = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-6 * Math.max(1, Math.abs(a), Math.abs(b));

function* priceViolations(claimed: Point, actual: Point): Generator<Violation> {
  for (const [k, name] of (["time", "cost"] as const).entries()) {
    if (close(claimed[name], actual[name])) continue;
    yield {
      rule: name,
      equations: [k + 1],
      message: `the plan claims a ${name} of ${claimed[name]}, and has ${actual[name]}`,
    };
  }
}

function* frontViolations(points: readonly Point[], { bounds = [] }: StoredResult): Generator<ResultViolation> {
  const fault = (k: number, rule: string, message: string): ResultViolation => ({
    plan: k + 1,
    rule,
    equations: [],
    message,
  });
  let best: number | undefined;
  for (const k of [...points.keys()].sort(
    (a, b) => points[a].time - points[b].time || points[a].cost - points[b].cost,
  )) {
    if (best === undefined || cheaper(points[k].cost, points[best].cost)) best = k;
    else yield fault(k, "front", `plan ${best + 1} is at least as fast and as cheap`);
  }
  for (const [k, { time, cost }] of points.entries()) {
    if (k > 0 && time < points[k - 1].time) yield fault(k, "front", "the front is not sorted by time");
    for (const { rate, bound } of bounds) {
      const value = cost + rate * time;
      if (value < bound && !close(value, bound)) yield fault(k, "bounds", `it lies below the bound at rate ${rate}`);
    }
  }
}

/** Every broken rule, wrong price and dominated plan of a result. */
export function checkResult(instance: Instance, result: StoredResult): ResultViolation[] {
  const evaluations = evaluateResult(compile(instance), result);
  const { front, partial } = result;
  const violations: ResultViolation[] = front.flatMap((plan, k) =>
    [...evaluations[k].violations, ...priceViolations(plan, evaluations[k])].map((found) => ({
      plan: k + 1,
      ...found,
    })),
  );
  const last = evaluations[front.length];
  const ofPartial = partial ? [...partialViolations(last), ...priceViolations(partial, last)] : [];
  return [
    ...violations,
    ...frontViolations(evaluations.slice(0, front.length), result),
    ...ofPartial.map((found) => ({ plan: "partial" as const, ...found })),
  ];
}
