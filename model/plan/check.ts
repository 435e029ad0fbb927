import { quote } from "../errors.js";
import type { Problem } from "../problem.js";
import { RULES } from "../rules/index.js";
import { OBJECTIVES } from "../rules/objectives.js";
import type { Breach, Rule } from "../rules/rule.js";
import type { Point, Tour } from "./plan.js";
import { type Schedule, scheduleTour } from "./schedule.js";

/** A broken rule, and where the plan breaks it. */
export interface Violation extends Breach {
  /** The rule's id, such as `c15` or `shift`. */
  rule: string;
  equations: readonly number[];
}

export interface Evaluation extends Point {
  schedules: Schedule[];
  /** Empty if the plan is feasible. */
  violations: Violation[];
}

/** Schedules a plan, prices it and tests it against every rule. */
export function evaluate(problem: Problem, tours: readonly Tour[], rules: readonly Rule[] = RULES): Evaluation {
  const schedules = tours.map((tour) => scheduleTour(problem, tour));
  const violations = rules.flatMap((rule) =>
    Array.from(rule.test?.(schedules, problem) ?? [], (found) => ({
      rule: rule.id,
      equations: rule.equations,
      ...found,
    })),
  );
  const [time, cost] = [OBJECTIVES.time.value(schedules, problem), OBJECTIVES.cost.value(schedules, problem)];
  return { time, cost, schedules, violations };
}

/** The rules that a plan with unserved visits is bound to break. */
const COVERAGE = new Set(["c9", "c11", "c19"]);

/** What is wrong with a partial plan, beyond being partial. */
export function partialViolations({ violations }: Evaluation): Violation[] {
  return violations.filter(({ rule, caregiver }) => !COVERAGE.has(rule) || caregiver !== undefined);
}

/** One line, such as `(15) day "Mon", caregiver "n1", visit "p1-1": starts at …`. */
export function describeViolation(violation: Violation): string {
  const { rule, equations, message } = violation;
  const label = equations.length > 0 ? `(${equations.join(", ")})` : rule;
  const places = (["day", "caregiver", "visit", "patient"] as const).flatMap((kind) =>
    violation[kind] === undefined ? [] : `${kind} ${quote(violation[kind])}`,
  );
  return `${[label, places.join(", ")].filter(Boolean).join(" ")}: ${message}`;
}
