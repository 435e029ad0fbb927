import { quote } from "../errors.js";
import { type Entities, minutes } from "../instance/entities.js";
import type { Constraint } from "../milp/expression.js";
import type { Index } from "../milp/milp.js";
import type { Network } from "../milp/network.js";
import type { Schedule, ScheduledStop } from "../plan/schedule.js";
import type { Limits } from "./limits.js";

/** One place where a plan breaks a rule. */
export interface Breach {
  message: string;
  day?: string;
  caregiver?: string;
  visit?: string;
  patient?: string;
}

/** A row of the MILP, with the ids that tell it from the rule's other rows. */
type RuleRow = [index: Index, constraint: Constraint];

/** A rule of the model, in the three forms that solvers and checks need. */
export interface Rule {
  /** Starts the names of its rows: `c16`, `shift`. */
  id: string;
  /** Its equation numbers in the paper. None for a rule that goes beyond it. */
  equations: readonly number[];
  statement: string;
  /** Tightens the tables by which heuristics judge routes and the MILP leaves out arcs. */
  limit?(entities: Entities, limits: Limits): void;
  /** Its rows in the arc model. Absent if it holds by which variables exist. */
  rows?(network: Network): Iterable<RuleRow>;
  /** Its test on a plan. Absent if no list of routes can break it. */
  test?(plan: readonly Schedule[], entities: Entities): Iterable<Breach>;
}

/** Starts that a user supplies may carry rounding noise of this many ticks. */
export const TICK_TOLERANCE = 1e-6;

export function breach(route: Schedule, message: string, stop?: ScheduledStop): Breach {
  const place = { day: route.day.id, caregiver: route.caregiver.id };
  return stop ? { ...place, visit: stop.visit.id, message } : { ...place, message };
}

/** Every stop of a plan, with its route and the stop before it. */
export function* stopsOf(
  plan: readonly Schedule[],
): Generator<{ route: Schedule; stop: ScheduledStop; previous?: ScheduledStop }> {
  for (const route of plan) {
    for (const [k, stop] of route.stops.entries()) yield { route, stop, previous: route.stops[k - 1] };
  }
}

/** Ticks as minutes, for a message. */
export function shown(entities: Entities, ticks: number): string {
  return quote(Number(minutes(entities, ticks).toFixed(6)));
}
