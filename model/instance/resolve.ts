import { byId } from "../collections.js";
import { type Clock, clockMinutes } from "./clock.js";
import type { Entities, Patient, Span, Visit } from "./entities.js";
import { type Instance, placesOf } from "./schema.js";
import { compileTravel } from "./travel.js";

function known<T>(table: Map<string, T>, id: string): T {
  const value = table.get(id);
  if (value === undefined) throw new Error(`Validation let the unknown id ${id} pass`);
  return value;
}

function rolesOf({ caregivers, vehicles, patients }: Instance): string[] {
  const roles = new Set([
    ...caregivers.map((caregiver) => caregiver.role),
    ...vehicles.flatMap((vehicle) => vehicle.roles ?? []),
    ...patients.flatMap((patient) => [
      ...Object.keys(patient.minVisits ?? {}),
      ...patient.visits.flatMap((v) => v.roles),
    ]),
  ]);
  return [...roles];
}

/** Resolves the references of a valid instance, fills in its defaults and counts its times in ticks. */
export function resolveEntities(instance: Instance): Entities {
  const timeStep = instance.timeStep ?? 1;
  const ticks = (time: Clock = Infinity): number => Math.round(clockMinutes(time) / timeStep);
  const span = (given?: [Clock, Clock]): Span => [ticks(given?.[0] ?? 0), ticks(given?.[1])];

  const places = placesOf(instance);
  const placeIndex = new Map(places.map((place, index) => [place.id, index]));
  const roles = rolesOf(instance);
  const roleIndex = new Map(roles.map((role, index) => [role, index]));
  const roleSet = (names: string[]): number[] => [...new Set(names)].map((name) => known(roleIndex, name));
  const days = instance.days.map((id, index) => ({ index, id }));
  const dayById = byId(days);

  const centers = instance.centers.map(({ id, laboratory }, index) => ({
    index,
    id,
    start: known(placeIndex, id),
    end: known(placeIndex, laboratory?.id ?? id),
  }));
  const centerById = byId(centers);

  const allRoles = roleSet(roles);
  const vehicles = instance.vehicles.map((vehicle, index) => ({
    index,
    id: vehicle.id,
    costPerDistance: vehicle.costPerDistance,
    maxDistance: vehicle.maxDistance ?? Infinity,
    penalty: vehicle.penalty ?? 0,
    maxTourTime: ticks(vehicle.maxTourTime),
    count: vehicle.count ?? Infinity,
    capacity: vehicle.capacity ?? Infinity,
    roles: vehicle.roles ? roleSet(vehicle.roles) : allRoles,
  }));

  const caregivers = instance.caregivers.map((caregiver, index) => ({
    index,
    id: caregiver.id,
    role: known(roleIndex, caregiver.role),
    center: known(centerById, caregiver.center),
    days: [...new Set(caregiver.days ?? instance.days)].map((id) => known(dayById, id).index).sort((a, b) => a - b),
    shift: span(caregiver.shift),
    maxWork: ticks(caregiver.maxWork),
  }));
  const caregiverById = byId(caregivers);

  const durationsOf = (table: Record<string, number> = {}): Visit["durations"] => {
    const entries = Object.entries(table);
    return [
      ...entries.map(([key, work]) => ({
        caregiver: caregiverById.get(key)?.index ?? -1,
        role: -1,
        work: ticks(work),
      })),
      ...entries.map(([key, work]) => ({ caregiver: -1, role: roleIndex.get(key) ?? -1, work: ticks(work) })),
    ].filter(({ caregiver, role }) => caregiver >= 0 || role >= 0);
  };

  const visits: Visit[] = [];
  const patients = instance.patients.map((given, index) => {
    const patient: Patient = {
      index,
      id: given.id,
      place: known(placeIndex, given.id),
      visits: given.visits.map((_, k) => visits.length + k),
      minVisits: Object.entries(given.minVisits ?? {})
        .filter(([, count]) => count > 0)
        .map(([role, count]) => ({ role: known(roleIndex, role), count })),
    };
    for (const visit of given.visits) {
      visits.push({
        index: visits.length,
        id: visit.id,
        patient,
        day: known(dayById, visit.day),
        roles: roleSet(visit.roles),
        window: span(visit.window),
        serviceWindow: span(visit.serviceWindow),
        duration: ticks(visit.duration),
        durations: durationsOf(visit.durations),
        minStay: ticks(visit.minStay ?? 0),
        load: visit.load ?? 0,
      });
    }
    return patient;
  });

  const travel = compileTravel(instance, places);
  return { name: instance.name ?? "", timeStep, days, roles, centers, vehicles, caregivers, patients, visits, travel };
}
