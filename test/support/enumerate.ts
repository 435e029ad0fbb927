// Plain enumeration from the instance file alone. It shares no code with the product, so that it can judge it.
import type { Instance, Point } from "../../index.js";

const minutes = (clock: any) =>
  typeof clock === "string" ? clock.split(":").reduce((hours, part) => 60 * hours + Number(part), 0) : clock;
const span = (pair: any) => (pair ? pair.map(minutes) : [0, Infinity]);

function priceRoute(instance: any, caregiver: any, vehicle: any, stops: any[]) {
  const { travel, timeStep = 1 } = instance;
  const cell = (matrix: number[][], a: any, b: any) =>
    matrix[travel.places.indexOf(a.id)][travel.places.indexOf(b.id)] ?? Infinity;
  const center = instance.centers.find(({ id }) => id === caregiver.center);
  const [leave, back] = span(caregiver.shift);
  let [here, clock, legs, distance, work, stays, load] = [center, leave, 0, 0, 0, 0, 0];
  const calls: any[] = [];
  const drive = (to: any) => {
    if (to === here) return;
    const length = travel.distance ? cell(travel.distance, here, to) : Math.hypot(here.x - to.x, here.y - to.y);
    const raw = vehicle.speed ? (60 * length) / vehicle.speed : cell(travel.time, here, to) * (vehicle.timeFactor ?? 1);
    const leg = Math.ceil(raw / timeStep - 1e-9) * timeStep;
    [here, clock, legs, distance] = [to, clock + leg, legs + leg, distance + length];
  };
  for (const { patient, visit } of stops) {
    drive(patient);
    const [window, service] = [span(visit.window), span(visit.serviceWindow)];
    clock = Math.max(clock, window[0], service[0]);
    if (clock > Math.min(window[1], service[1])) return undefined;
    const care = visit.durations?.[caregiver.id] ?? visit.durations?.[caregiver.role] ?? visit.duration;
    const stay = Math.max(care, visit.minStay ?? 0);
    calls.push({ patient, visit, work: care, stay, start: clock });
    [clock, work, stays, load] = [clock + stay, work + care, stays + stay, load + (visit.load ?? 0)];
  }
  drive(center.laboratory ?? center);
  const {
    maxTourTime = Infinity,
    capacity = Infinity,
    maxDistance = Infinity,
    penalty = 0,
    roles = [caregiver.role],
  } = vehicle;
  if (clock > back || work > (caregiver.maxWork ?? Infinity) || legs + stays > maxTourTime || load > capacity + 1e-9)
    return undefined;
  if (legs + distance === Infinity) return undefined;
  if (!roles.includes(caregiver.role)) return undefined;
  return {
    caregiver,
    vehicle,
    stops: calls,
    travel: legs,
    distance,
    end: clock,
    time: legs + work,
    cost: vehicle.costPerDistance * distance + penalty * Math.max(0, distance - maxDistance),
  };
}

/** The Pareto front, from every way to give each visit to a caregiver, order the routes and choose their vehicles.
 * `judge` stands for more rules: it gives what they add to the cost of some routes, or Infinity if they forbid them. */
export function enumerateFront(instance: Instance, judge: (routes: any[]) => number = () => 0): Point[] {
  const stops = instance.patients.flatMap((patient) => patient.visits.map((visit) => ({ patient, visit })));
  const routes = instance.caregivers.flatMap((caregiver) =>
    (caregiver.days ?? instance.days).map((day) => ({ caregiver, day, stops: [] as any[] })),
  );
  const cheapest = new Map<number, number>();

  // `left` has, for each route, its price by each vehicle that can drive it.
  const chooseVehicles = (left: any[][], taken: any[], time: number, cost: number) => {
    if (left.length === 0)
      return void cheapest.set(time, Math.min(cost + judge(taken), cheapest.get(time) ?? Infinity));
    const [prices, ...rest] = left;
    for (const price of prices) {
      const { day, vehicle } = price;
      if (taken.filter((other) => other.day === day && other.vehicle === vehicle).length < (vehicle.count ?? Infinity))
        chooseVehicles(rest, [...taken, price], time + price.time, cost + price.cost);
    }
  };
  const pricesOf = ({ caregiver, day, stops }: any) =>
    instance.vehicles.flatMap((vehicle) => {
      const price = priceRoute(instance, caregiver, vehicle, stops);
      return price ? [Object.assign(price, { day })] : [];
    });
  const patientsServed = () =>
    instance.patients.every((patient) => {
      const seen = routes.flatMap(({ caregiver, stops }) =>
        stops.filter((stop) => stop.patient === patient).map(() => caregiver),
      );
      const quotas = Object.entries(patient.minVisits ?? {});
      return (
        new Set(seen.map(({ center }) => center)).size <= 1 &&
        quotas.every(([role, count]) => seen.filter((c) => c.role === role).length >= count)
      );
    });
  const assign = (k: number) => {
    if (k === stops.length)
      return void (
        patientsServed() && chooseVehicles(routes.filter((route) => route.stops.length > 0).map(pricesOf), [], 0, 0)
      );
    for (const route of routes) {
      if (route.day !== stops[k].visit.day || !stops[k].visit.roles.includes(route.caregiver.role)) continue;
      for (let position = 0; position <= route.stops.length; position++) {
        route.stops.splice(position, 0, stops[k]);
        assign(k + 1);
        route.stops.splice(position, 1);
      }
    }
  };
  assign(0);

  const front: Point[] = [];
  for (const [time, cost] of [...cheapest].sort(([a], [b]) => a - b)) {
    if (cost < (front.at(-1)?.cost ?? Infinity) * (1 - 1e-9)) front.push({ time, cost });
  }
  return front;
}
