// Who makes which visit.
import { groupBy, leastBy } from "../collections.js";
import { quote } from "../errors.js";
import type { Center, Patient } from "../instance/entities.js";
import { atLeast, atMost, equal, sum } from "../milp/expression.js";
import type { Schedule } from "../plan/schedule.js";
import { breach, type Rule, stopsOf } from "./rule.js";

/** For each visited patient, the center of the caregiver of each visit. */
function centersSeen(plan: readonly Schedule[]): Map<Patient, Center[]> {
  const groups = groupBy(stopsOf(plan), ({ stop }) => stop.visit.patient);
  return new Map([...groups].map(([patient, stops]) => [patient, stops.map(({ route }) => route.caregiver.center)]));
}

/** Z: a plan does not state it, so a patient belongs to the center that makes most of the visits. */
export function centersOf(plan: readonly Schedule[]): Map<Patient, Center> {
  const mostFrequent = (centers: Center[]): Center =>
    leastBy([...groupBy(centers, (center) => center)], ([, same]) => -same.length)[0];
  return new Map([...centersSeen(plan)].map(([patient, centers]) => [patient, mostFrequent(centers)]));
}

export const oneCenter: Rule = {
  id: "c5",
  equations: [5],
  statement: "A patient belongs to one center for the whole horizon.",
  *rows({ problem, Z }) {
    for (const patient of problem.patients) {
      yield [
        [patient.id],
        equal(
          sum(problem.centers, (center) => Z.at(patient.id, center.id)),
          1,
        ),
      ];
    }
  },
  *test(plan) {
    for (const [patient, centers] of centersSeen(plan)) {
      const ids = [...new Set(centers)].map((center) => quote(center.id));
      if (ids.length > 1) yield { patient: patient.id, message: `is visited from the centers ${ids.join(" and ")}` };
    }
  },
};

export const ownCenter: Rule = {
  id: "c6",
  equations: [6],
  statement: "Only caregivers of the patient's center visit the patient.",
  *rows({ problem, arrivals, Z }) {
    for (const visit of problem.visits) {
      for (const [center, arcs] of groupBy(arrivals[visit.index], (arc) => arc.caregiver.center)) {
        yield [
          [visit.id, center.id],
          atMost(
            sum(arcs, (arc) => arc.theta),
            Z.at(visit.patient.id, center.id),
          ),
        ];
      }
    }
  },
  *test(plan) {
    const centers = centersOf(plan);
    for (const { route, stop } of stopsOf(plan)) {
      const [own, other] = [centers.get(stop.visit.patient), route.caregiver.center];
      if (own !== other)
        yield breach(route, `comes from ${quote(other.id)}, but the patient is with ${quote(own?.id)}`, stop);
    }
  },
};

/** It has no rows: ϑ exists only for a visit's day, and for caregivers who may make the visit. */
export const qualified: Rule = {
  id: "c7",
  equations: [7],
  statement: "A visit is made on its day, by a caregiver who works that day and has one of its roles.",
  limit({ visits, caregivers }, limits) {
    limits.roles = visits.map((visit) => visit.roles);
    limits.days = caregivers.map((caregiver) => caregiver.days);
  },
  *test(plan, { roles }) {
    for (const { route, stop } of stopsOf(plan)) {
      const { caregiver, day } = route;
      if (stop.visit.day !== day) yield breach(route, `the visit is due on ${quote(stop.visit.day.id)}`, stop);
      if (!caregiver.days.includes(day.index)) yield breach(route, "the caregiver does not work that day", stop);
      if (!stop.visit.roles.includes(caregiver.role)) {
        yield breach(route, `the role ${quote(roles[caregiver.role])} may not make this visit`, stop);
      }
    }
  },
};

export const visitedOnce: Rule = {
  id: "c9",
  equations: [9],
  statement: "Every visit is made exactly once.",
  *rows({ problem, arrivals }) {
    for (const visit of problem.visits)
      yield [
        [visit.id],
        equal(
          sum(arrivals[visit.index], (arc) => arc.theta),
          1,
        ),
      ];
  },
  *test(plan, { visits }) {
    const made = groupBy(stopsOf(plan), ({ stop }) => stop.visit);
    for (const visit of visits) {
      const stops = made.get(visit) ?? [];
      if (stops.length === 0) yield { day: visit.day.id, visit: visit.id, message: "nobody makes this visit" };
      for (const { route, stop } of stops.slice(1))
        yield breach(route, `the visit is made ${stops.length} times`, stop);
    }
  },
};

export const minVisits: Rule = {
  id: "c11",
  equations: [11, 12, 13],
  statement: "Over the horizon a patient gets at least minVisits[role] visits from each role.",
  limit({ patients }, limits) {
    limits.quotas = patients.map((patient) => patient.minVisits);
  },
  *rows({ problem, arrivals }) {
    for (const patient of problem.patients) {
      for (const { role, count } of patient.minVisits) {
        const arcs = patient.visits.flatMap((visit) => arrivals[visit]).filter((arc) => arc.caregiver.role === role);
        yield [
          [patient.id, problem.roles[role]],
          atLeast(
            sum(arcs, (arc) => arc.theta),
            count,
          ),
        ];
      }
    }
  },
  *test(plan, { patients, roles }) {
    const made = groupBy(stopsOf(plan), ({ stop }) => stop.visit.patient);
    for (const patient of patients) {
      for (const { role, count } of patient.minVisits) {
        const got = (made.get(patient) ?? []).filter(({ route }) => route.caregiver.role === role).length;
        if (got < count) {
          yield {
            patient: patient.id,
            message: `gets ${got} visits from the role ${quote(roles[role])}, and needs ${count}`,
          };
        }
      }
    }
  },
};
