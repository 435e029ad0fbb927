import type { Caregiver, Entities, Patient, Quota, Visit } from "../instance/entities.js";

/**
 * The rules compiled to tables, in ticks. They start wide open, and each rule's `limit` tightens its own part.
 * Heuristics and the pruning of arcs read limits from here alone, so they follow the list of rules.
 */
export interface Limits {
  /** By visit: the earliest and the latest start. */
  open: Float64Array;
  close: Float64Array;
  /** By visit: the roles that may make it. */
  roles: (readonly number[])[];
  /** By caregiver: the days at work. */
  days: (readonly number[])[];
  /** By caregiver: the earliest departure, the latest return and the most work of a day. */
  leave: Float64Array;
  back: Float64Array;
  work: Float64Array;
  /** By role: the vehicle types that it may use. */
  vehicles: (readonly number[])[];
  /** By vehicle: the most ticks of legs and stays, the most load, and the most routes a day. */
  tour: Float64Array;
  load: Float64Array;
  count: Float64Array;
  /** By vehicle: the distance that draws no penalty. */
  freeDistance: Float64Array;
  /** By patient: the least visits from each role. */
  quotas: (readonly Quota[])[];
}

export function noLimits({ days, roles, visits, caregivers, vehicles, patients }: Entities): Limits {
  const unbounded = (items: readonly unknown[]): Float64Array => new Float64Array(items.length).fill(Infinity);
  const [allDays, allRoles, allVehicles] = [days, roles, vehicles].map((items) => [...items.keys()]);
  return {
    open: new Float64Array(visits.length),
    close: unbounded(visits),
    roles: visits.map(() => allRoles),
    days: caregivers.map(() => allDays),
    leave: new Float64Array(caregivers.length),
    back: unbounded(caregivers),
    work: unbounded(caregivers),
    vehicles: roles.map(() => allVehicles),
    tour: unbounded(vehicles),
    load: unbounded(vehicles),
    count: unbounded(vehicles),
    freeDistance: unbounded(vehicles),
    quotas: patients.map(() => []),
  };
}

/** Whether a caregiver is at work on a visit's day and has one of its roles. */
export function mayVisit(limits: Limits, caregiver: Caregiver, visit: Visit): boolean {
  return limits.roles[visit.index].includes(caregiver.role) && limits.days[caregiver.index].includes(visit.day.index);
}

/** The visits of a patient that can count for a quota, and how many of them may go to another role. */
export function quotaVisits(
  limits: Limits,
  { visits }: Patient,
  { role, count }: Quota,
): { able: number[]; spare: number } {
  const able = visits.filter((visit) => limits.roles[visit].includes(role));
  return { able, spare: able.length - count };
}

/** Whether a route's totals are within the limits of its caregiver and vehicle. `tour` is legs plus stays. */
export function totalsFit(
  limits: Limits,
  caregiver: number,
  vehicle: number,
  work: number,
  tour: number,
  load: number,
): boolean {
  return work <= limits.work[caregiver] && tour <= limits.tour[vehicle] && load <= limits.load[vehicle];
}
