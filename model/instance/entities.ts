import { ticksToMinutes } from "./clock.js";
import type { Travel } from "./travel.js";

/*
 * An instance with its references resolved and its defaults filled in. Every time is a whole number of ticks
 * (multiples of `timeStep`), and a missing limit is Infinity. It is plain data, so it can be sent to a worker.
 */

export type Span = readonly [from: number, to: number];

interface Entity {
  /** The position in its list. */
  index: number;
  id: string;
}

export type Day = Entity;

export interface Center extends Entity {
  /** The places where its routes start and end. */
  start: number;
  end: number;
}

export interface Vehicle extends Entity {
  costPerDistance: number;
  maxDistance: number;
  penalty: number;
  maxTourTime: number;
  count: number;
  capacity: number;
  roles: readonly number[];
}

export interface Caregiver extends Entity {
  role: number;
  center: Center;
  days: readonly number[];
  shift: Span;
  maxWork: number;
}

export interface Quota {
  role: number;
  count: number;
}

export interface Patient extends Entity {
  place: number;
  visits: readonly number[];
  minVisits: readonly Quota[];
}

export interface Visit extends Entity {
  patient: Patient;
  day: Day;
  roles: readonly number[];
  window: Span;
  serviceWindow: Span;
  duration: number;
  /** Durations for one caregiver, and after them those for one role. The other field is −1. */
  durations: readonly { caregiver: number; role: number; work: number }[];
  minStay: number;
  load: number;
}

export interface Entities {
  name: string;
  timeStep: number;
  days: readonly Day[];
  roles: readonly string[];
  centers: readonly Center[];
  vehicles: readonly Vehicle[];
  caregivers: readonly Caregiver[];
  patients: readonly Patient[];
  visits: readonly Visit[];
  travel: Travel;
}

/** β: the ticks of care when this caregiver makes this visit. */
export function workOf(visit: Visit, caregiver: Caregiver): number {
  const { durations } = visit;
  for (let k = 0; k < durations.length; k++) {
    if (durations[k].caregiver === caregiver.index || durations[k].role === caregiver.role) return durations[k].work;
  }
  return visit.duration;
}

/** ST: the ticks for which caregiver and vehicle remain at the address. */
export function stayOf(visit: Visit, caregiver: Caregiver): number {
  return Math.max(workOf(visit, caregiver), visit.minStay);
}

export function minutes({ timeStep }: Pick<Entities, "timeStep">, ticks: number): number {
  return ticksToMinutes(ticks, timeStep);
}
