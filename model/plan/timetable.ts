import { minutes } from "../instance/entities.js";
import type { Problem } from "../problem.js";
import type { Tour } from "./plan.js";
import { type Schedule, scheduleTour } from "./schedule.js";

/** The latest first start that keeps every window and does not put off the last visit. */
function latestFirstStart({ limits }: Problem, { stops }: Schedule): number {
  let latest = stops[stops.length - 1].start;
  for (let k = stops.length - 2; k >= 0; k--)
    latest = Math.min(limits.close[stops[k].visit.index], latest - stops[k + 1].leg - stops[k].stay);
  return latest;
}

/**
 * A feasible route, set out on as late as it can be without ending later. No visit moves to an earlier time, and
 * those after the first move no more than they must. Any waiting that remains follows a window that closes.
 */
export function leaveLate(problem: Problem, tour: Tour): Schedule {
  const early = scheduleTour(problem, tour);
  const starts: number[] = [];
  for (const [k, { start, leg }] of early.stops.entries())
    starts.push(
      Math.max(start, k === 0 ? latestFirstStart(problem, early) : starts[k - 1] + early.stops[k - 1].stay + leg),
    );
  return scheduleTour(problem, { ...tour, starts });
}

/** A visit of a timetable. Times are minutes. */
export interface Call {
  visit: number;
  /** The leg that leads here. */
  travel: number;
  distance: number;
  arrive: number;
  start: number;
  care: number;
  /** The end of the care or of `minStay`, whichever is later. */
  leave: number;
}

/** A route as people are shown it: positions in the problem's lists, and times in minutes. */
export interface Timetable {
  day: number;
  caregiver: number;
  vehicle: number;
  /** The departure from the center. */
  leave: number;
  calls: Call[];
  /** The leg to the laboratory or center. */
  last: Pick<Call, "travel" | "distance" | "arrive">;
  distance: number;
}

function timetableOf(problem: Problem, tour: Tour): Timetable {
  const { stops, end, distance } = leaveLate(problem, tour);
  const clock = (ticks: number): number => minutes(problem, ticks);
  const leave = stops[0].start - stops[0].leg;
  let [left, covered] = [leave, 0];
  const calls = stops.map((stop) => {
    const arrive = left + stop.leg;
    left = stop.start + stop.stay;
    covered += stop.distance;
    return {
      visit: stop.visit.index,
      travel: clock(stop.leg),
      distance: stop.distance,
      arrive: clock(arrive),
      start: clock(stop.start),
      care: clock(stop.work),
      leave: clock(left),
    };
  });
  const last = { travel: clock(end - left), distance: distance - covered, arrive: clock(end) };
  const { day, caregiver, vehicle } = tour;
  return { day, caregiver, vehicle, leave: clock(leave), calls, last, distance };
}

/** The timetables of a checked plan, by day and then by caregiver. */
export function timetables(problem: Problem, tours: readonly Tour[]): Timetable[] {
  return tours
    .filter((tour) => tour.visits.length > 0)
    .sort((a, b) => a.day - b.day || a.caregiver - b.caregiver)
    .map((tour) => timetableOf(problem, tour));
}
