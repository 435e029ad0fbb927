import { type Caregiver, type Day, minutes, stayOf, type Vehicle, type Visit, workOf } from "../instance/entities.js";
import { distanceBetween, legTime } from "../instance/travel.js";
import type { Problem } from "../problem.js";
import type { Route, Tour } from "./plan.js";

export interface ScheduledStop {
  visit: Visit;
  /** The leg that leads here. */
  leg: number;
  distance: number;
  start: number;
  work: number;
  stay: number;
}

/** A route with all that the rules ask about it, in ticks. It need not be feasible. */
export interface Schedule {
  day: Day;
  caregiver: Caregiver;
  vehicle: Vehicle;
  stops: ScheduledStop[];
  /** The arrival at the laboratory or center. */
  end: number;
  travel: number;
  distance: number;
  work: number;
  stays: number;
  load: number;
}

export function scheduleTour(problem: Problem, tour: Tour): Schedule {
  const { limits, travel } = problem;
  const caregiver = problem.caregivers[tour.caregiver];
  const route: Schedule = {
    day: problem.days[tour.day],
    caregiver,
    vehicle: problem.vehicles[tour.vehicle],
    stops: [],
    end: limits.leave[tour.caregiver],
    travel: 0,
    distance: 0,
    work: 0,
    stays: 0,
    load: 0,
  };
  let here = caregiver.center.start;
  const driveTo = (place: number): { leg: number; distance: number } => {
    const [leg, distance] = [legTime(travel, tour.vehicle, here, place), distanceBetween(travel, here, place)];
    here = place;
    route.end += leg;
    route.travel += leg;
    route.distance += distance;
    return { leg, distance };
  };
  tour.visits.forEach((index, k) => {
    const visit = problem.visits[index];
    const { leg, distance } = driveTo(visit.patient.place);
    const start = tour.starts?.[k] ?? Math.max(route.end, limits.open[index]);
    const [work, stay] = [workOf(visit, caregiver), stayOf(visit, caregiver)];
    route.stops.push({ visit, leg, distance, start, work, stay });
    route.end = start + stay;
    route.work += work;
    route.stays += stay;
    route.load += visit.load;
  });
  if (route.stops.length > 0) driveTo(caregiver.center.end);
  return route;
}

/** A schedule as a result file holds it. */
export function routeOf(problem: Problem, { day, caregiver, vehicle, stops }: Schedule): Route {
  return {
    day: day.id,
    caregiver: caregiver.id,
    vehicle: vehicle.id,
    stops: stops.map(({ visit, start }) => ({ visit: visit.id, start: minutes(problem, start) })),
  };
}
