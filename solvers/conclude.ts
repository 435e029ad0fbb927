import { minutes } from "../model/instance/entities.js";
import { describeViolation, evaluate, type Evaluation, partialViolations } from "../model/plan/check.js";
import { explainUnserved } from "../model/reasons/explain.js";
import { Skips } from "../model/reasons/skips.js";
import { withOwnTests } from "../model/plan/own-tests.js";
import type { Plan, Point, Tour } from "../model/plan/plan.js";
import type { Result } from "../model/plan/result.js";
import { routeOf } from "../model/plan/schedule.js";
import { shownStartsFor } from "../model/shown/timetable.js";
import { tradedValue } from "../model/plan/trade.js";
import { isOptional } from "../model/primitives/limits.js";
import { hasTraits, PLAIN_ROUTES } from "../model/primitives/traits.js";
import { type Problem, usersRulesOf } from "../model/problem.js";
import { doneTours } from "../model/timing/plan-timing.js";
import { ruleError } from "../model/users-rules/faults.js";
import { nonDominated } from "./front/archive.js";
import { axisOf } from "./front/axis.js";
import { thin } from "./front/thin.js";
import { type Outcome, pointsWanted } from "./method.js";
import type { Settings } from "./options.js";

/** A plan keeps all that its rules declared, so a user's test that rejects it is at odds with its own rule. */
function requireTestsAgree(problem: Problem, evaluation: Evaluation): void {
  const [violation] = withOwnTests(problem, evaluation).violations;
  const rule = usersRulesOf(problem).find(({ id }) => id === violation?.rule);
  if (!rule) return;
  const cause = `it rejects a plan that declare allows: ${describeViolation(violation)}`;
  const remedy = "Solvers go by declare alone: declare all that the test asks, or correct the test.";
  throw ruleError(rule, [{ place: "test", cause, remedy }]);
}

/** Prices a plan by the rules, never by a solver's word. A plan that breaks one is a fault of the solver. */
function checked(problem: Problem, skips: Skips, tours: readonly Tour[], proven: boolean, partial = false): Plan {
  const evaluation = evaluate(
    problem,
    tours.toSorted((a, b) => a.day - b.day || a.caregiver - b.caregiver || (a.shift ?? 0) - (b.shift ?? 0)),
  );
  const [violation] = partial ? partialViolations(problem, evaluation) : evaluation.violations;
  if (violation) throw new Error(`A solver returned a plan that breaks ${describeViolation(violation)}`);
  if (!partial) requireTestsAgree(problem, evaluation);
  const skipped = skips.of(evaluation.schedules);
  const startsOf = shownStartsFor(problem);
  const shown = evaluation.schedules.flatMap((route) =>
    startsOf(route).flatMap((start, k) =>
      start > route.starts[k] ? [[route.stops[k].visit.id, minutes(problem, start)] as const] : [],
    ),
  );
  return {
    time: evaluation.time,
    cost: evaluation.cost,
    ...(Object.keys(evaluation.measures).length > 0 && { measures: evaluation.measures }),
    proven,
    routes: evaluation.schedules.map(routeOf),
    ...(shown.length > 0 && { shown: Object.fromEntries(shown) }),
    ...(skipped.length > 0 && { skipped }),
  };
}

/** The plans of a front that the settings ask for. */
export function select<T extends Point>(front: readonly T[], settings: Settings, complete = false): T[] {
  return settings.objective === "time" ? front.slice(0, 1) : thin(front, pointsWanted(settings, complete));
}

/** The checked plans that no other dominates. */
function frontOf(problem: Problem, plans: readonly Plan[]): Plan[] {
  const step = axisOf(problem)?.step;
  if (step === undefined) return nonDominated(plans);
  const points = plans.map((plan) => ({ plan, cost: plan.cost, time: Math.round(tradedValue(problem, plan) / step) }));
  return nonDominated(points).map(({ plan }) => plan);
}

function resolutionNotes(problem: Problem): string[] {
  const { step, whole = true } = axisOf(problem) ?? {};
  return whole ? [] : [`Values of ${problem.trade} that round to the same multiple of ${step} count as equal.`];
}

type Conclusion = Pick<Result, "status" | "complete" | "front" | "partial" | "unserved" | "notes">;

/** The one way out of every solver: checks each plan, and claims no more than the outcome proves. */
export function conclude(problem: Problem, settings: Settings, outcome: Outcome): Conclusion {
  const found = nonDominated(outcome.front);
  const whole = outcome.proof === "complete";
  const chosen = select(found, settings, whole);
  const skips = new Skips(problem, Math.max(1, chosen.length));
  const front = frontOf(
    problem,
    chosen.map(({ time, cost, tours, proven = false, variables }): Plan => {
      const plan = { ...checked(problem, skips, tours, proven), ...(variables && { variables }) };
      return outcome.ownObjectives ? { ...plan, time, cost, priced: { time: plan.time, cost: plan.cost } } : plan;
    }),
  );
  if (front.length > 0) {
    const optimal = (whole || outcome.proof === "asked") && front.every((plan) => plan.proven);
    const complete = whole && optimal && settings.objective === "both" && front.length === found.length;
    return {
      status: optimal ? "optimal" : "feasible",
      complete,
      front,
      notes: [...outcome.notes, ...resolutionNotes(problem)],
    };
  }
  const tours = outcome.partial?.length ? outcome.partial : doneTours(problem);
  const { cause } = outcome;
  const proven = outcome.proof === "infeasible";
  const { unserved, notes, infeasible } = cause
    ? {
        unserved: problem.visits
          .filter(({ index }) => !isOptional(problem.limits, index))
          .map(({ id }) => ({ visit: id, ...cause, impossible: false })),
        notes: [],
        infeasible: proven,
      }
    : explainUnserved(problem, tours, proven);
  const partial = checked(problem, skips, tours, false, true);
  return {
    status: infeasible ? "infeasible" : "unknown",
    complete: false,
    front,
    partial,
    unserved,
    notes: [...outcome.notes, ...notes],
  };
}

/** About what checking, writing and warning of overlaps take for one visit of one plan. */
const MILLISECONDS_PER_STOP = 0.02;
const MILLISECONDS_PER_COUPLED_STOP = 0.04;
/** Explaining skipped visits takes about a millisecond for each visit of the instance, up to a bound on its effort. */
const MOST_MILLISECONDS_FOR_SKIPS = 1000;

/** The milliseconds that a method keeps back, so that the time limit also covers checking and writing its plans. */
export function timeToConclude(problem: Problem, settings: Settings, plans: number): number {
  const perStop = hasTraits(problem, PLAIN_ROUTES) ? MILLISECONDS_PER_STOP : MILLISECONDS_PER_COUPLED_STOP;
  const skips = problem.limits.skipCost.some(Number.isFinite)
    ? Math.min(MOST_MILLISECONDS_FOR_SKIPS, problem.visits.length)
    : 0;
  const needed = skips + perStop * problem.visits.length * Math.min(plans, pointsWanted(settings));
  return Math.min(needed, 400 * (settings.timeLimit ?? Infinity));
}
