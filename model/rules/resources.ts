// How much a route, or a day's routes, may use.
import { groupBy } from "../collections.js";
import { quote } from "../errors.js";
import { minutes } from "../instance/entities.js";
import { atLeast, atMost, minus, sum, times } from "../milp/expression.js";
import { breach, type Rule, shown } from "./rule.js";

// A limit is multiplied by `used`, which is 0 or 1. That allows the same plans, and tightens the LP relaxation.

export const workingTime: Rule = {
  id: "c3",
  equations: [3],
  statement: "A caregiver's work in a day is at most maxWork.",
  limit({ caregivers }, { work }) {
    for (const { index, maxWork } of caregivers) work[index] = maxWork;
  },
  *rows({ problem, duties }) {
    for (const { index, caregiver, arcs, trips } of duties) {
      if (caregiver.maxWork === Infinity) continue;
      const work = sum(arcs, (arc) => times(arc.workAtEnd, arc.theta));
      yield [
        index,
        atMost(
          work,
          times(
            minutes(problem, caregiver.maxWork),
            sum(trips, (trip) => trip.used),
          ),
        ),
      ];
    }
  },
  *test(plan, entities) {
    for (const route of plan) {
      const { maxWork } = route.caregiver;
      if (route.work > maxWork) {
        yield breach(route, `works ${shown(entities, route.work)} minutes, and maxWork is ${shown(entities, maxWork)}`);
      }
    }
  },
};

/** It has no test: the rule is soft, and objective (2) prices O. */
export const routeBalance: Rule = {
  id: "c14",
  equations: [14],
  statement: "O is at least the route's distance less maxDistance.",
  limit({ vehicles }, { freeDistance }) {
    for (const { index, maxDistance } of vehicles) freeDistance[index] = maxDistance;
  },
  *rows({ trips }) {
    for (const { index, vehicle, drives, used, over } of trips) {
      if (!over) continue;
      const distance = sum(drives, (drive) => times(drive.arc.distance, drive.pi));
      yield [index, atLeast(over, minus(distance, times(vehicle.maxDistance, used)))];
    }
  },
};

export const tourTime: Rule = {
  id: "c22",
  equations: [22],
  statement: "A route's legs plus stays are at most maxTourTime.",
  limit({ vehicles }, { tour }) {
    for (const { index, maxTourTime } of vehicles) tour[index] = maxTourTime;
  },
  *rows({ problem, trips }) {
    for (const { index, vehicle, drives, used } of trips) {
      if (vehicle.maxTourTime === Infinity) continue;
      const tour = sum(drives, (drive) => times(drive.arc.stayAtStart + drive.leg, drive.pi));
      yield [index, atMost(tour, times(minutes(problem, vehicle.maxTourTime), used))];
    }
  },
  *test(plan, entities) {
    for (const route of plan) {
      const [tour, most] = [route.travel + route.stays, route.vehicle.maxTourTime];
      if (tour > most) {
        yield breach(
          route,
          `legs and stays take ${shown(entities, tour)} minutes, and maxTourTime is ${shown(entities, most)}`,
        );
      }
    }
  },
};

export const fleet: Rule = {
  id: "fleet",
  equations: [],
  statement: "At most count routes a day use a vehicle type.",
  limit({ vehicles }, { count }) {
    for (const vehicle of vehicles) count[vehicle.index] = vehicle.count;
  },
  *rows({ trips }) {
    for (const same of groupBy(trips, ({ vehicle, day }) => `${vehicle.index} ${day.index}`).values()) {
      const { vehicle, day } = same[0];
      if (vehicle.count < Infinity)
        yield [
          [vehicle.id, day.id],
          atMost(
            sum(same, (trip) => trip.used),
            vehicle.count,
          ),
        ];
    }
  },
  *test(plan) {
    for (const routes of groupBy(plan, ({ vehicle, day }) => `${vehicle.index} ${day.index}`).values()) {
      const { id, count } = routes[0].vehicle;
      for (const route of routes.slice(Math.min(count, routes.length))) {
        yield breach(route, `${routes.length} routes use the vehicle ${quote(id)}, and its count is ${count}`);
      }
    }
  },
};

/** Loads are not on a grid, so 0.1 + 0.2 must fit in 0.3. */
const withMargin = (capacity: number): number => capacity + 1e-9 + 1e-14 * capacity;

export const capacity: Rule = {
  id: "capacity",
  equations: [],
  statement: "The load of a route's visits is at most the vehicle's capacity.",
  limit({ vehicles }, { load }) {
    for (const vehicle of vehicles) load[vehicle.index] = withMargin(vehicle.capacity);
  },
  *rows({ trips }) {
    for (const { index, vehicle, drives, used } of trips) {
      if (vehicle.capacity === Infinity) continue;
      const load = sum(drives, (drive) => times(drive.arc.to?.load ?? 0, drive.pi));
      yield [index, atMost(load, times(vehicle.capacity, used))];
    }
  },
  *test(plan) {
    for (const route of plan) {
      const most = route.vehicle.capacity;
      if (route.load > withMargin(most)) yield breach(route, `carries ${route.load}, and the capacity is ${most}`);
    }
  },
};
