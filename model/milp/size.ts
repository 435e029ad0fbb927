import { getHeapStatistics } from "node:v8";
import { groupBy, total } from "../collections.js";
import { grouped, type InputError, inputError } from "../errors.js";
import type { Caregiver, Day, Vehicle, Visit } from "../instance/entities.js";
import type { Problem } from "../problem.js";
import { type Leg, usableLegs } from "./usable-legs.js";

/** The legs that a caregiver can drive on a day, by vehicle type. */
export interface DutyLegs {
  caregiver: Caregiver;
  day: Day;
  legs: Map<Vehicle, Leg[]>;
}

/** The heap that one π takes, with its ϑ, its terms in the rows and its share of an exported file. */
const BYTES_PER_ARC = 4000;
/** Windows seldom rule out more than this share of all pairs, so a larger model is refused without counting. */
const MOST_PRUNED = 10;

export function arcsThatFitMemory(): number {
  return Math.floor(getHeapStatistics().heap_size_limit / BYTES_PER_ARC);
}

export function modelTooLarge(
  size: string,
  most: number,
  remedy = "Use --method search, which needs no MILP.",
): InputError {
  return inputError("model", `the MILP would have ${size}, and at most ${grouped(most)} fit`, remedy);
}

/** Each caregiver's day, with the visits that the caregiver may make. */
function* dutiesOf(problem: Problem): Generator<{ caregiver: Caregiver; day: Day; visits: Visit[] }> {
  const { limits } = problem;
  const byDay = groupBy(problem.visits, (visit) => visit.day.index);
  const byDayAndRole = new Map<string, Visit[]>();
  for (const caregiver of problem.caregivers) {
    for (const day of limits.days[caregiver.index]) {
      const key = `${day} ${caregiver.role}`;
      const visits =
        byDayAndRole.get(key) ?? (byDay.get(day) ?? []).filter((v) => limits.roles[v.index].includes(caregiver.role));
      byDayAndRole.set(key, visits);
      if (visits.length > 0) yield { caregiver, day: problem.days[day], visits };
    }
  }
}

/** The number of π before any is ruled out. */
export function arcEstimate(problem: Problem): number {
  const { vehicles } = problem.limits;
  return total(
    dutiesOf(problem),
    ({ caregiver, visits }) => vehicles[caregiver.role].length * visits.length * (visits.length + 1),
  );
}

/** Lists the usable legs, or refuses a model of more than `most` before it is built. */
export function legsWithin(problem: Problem, most: number): DutyLegs[] {
  const [estimate, assignments] = [arcEstimate(problem), problem.patients.length * problem.centers.length];
  const refusal = modelTooLarge(`up to ${grouped(estimate + assignments)} arc and center variables`, most);
  if (estimate > MOST_PRUNED * most || assignments > most) throw refusal;
  const duties: DutyLegs[] = [];
  let count = assignments;
  for (const { caregiver, day, visits } of dutiesOf(problem)) {
    const legs = new Map<Vehicle, Leg[]>();
    for (const vehicle of problem.limits.vehicles[caregiver.role]) {
      const usable = usableLegs(problem, caregiver, vehicle, visits);
      if (usable.length > 0) legs.set(problem.vehicles[vehicle], usable);
      if ((count += usable.length) > most) throw refusal;
    }
    if (legs.size > 0) duties.push({ caregiver, day, legs });
  }
  return duties;
}
