// The report's data, and its routes unpacked.
import { total } from "../../../model/collections.js";
import { namesOf } from "../../../solvers/front/knee.js";
import type { PackedRoute, ReportData } from "../data.js";

export const data = JSON.parse(document.getElementById("data")?.textContent ?? "") as ReportData;

export type Route = ReturnType<typeof unpack>;
export type Call = Route["calls"][number];

function unpack([day, caregiver, vehicle, distance, cost, lastLeg, packed]: PackedRoute) {
  const leave = packed[0][2] - packed[0][1];
  const calls = packed.map(([visit, travel, start, care, until], k) => {
    const arrive = k === 0 ? start : packed[k - 1][4] + travel;
    return { visit: data.visits[visit], travel, arrive, start, care, leave: until };
  });
  return {
    day,
    /** The caregiver's position in the instance. */
    who: caregiver,
    caregiver: data.caregivers[caregiver],
    center: data.centers[data.caregivers[caregiver].center],
    vehicle: data.vehicles[vehicle],
    calls,
    leave,
    lastLeg,
    back: calls[calls.length - 1].leave + lastLeg,
    distance,
    cost,
    work: total(calls, (call) => call.care),
    travel: lastLeg + total(calls, (call) => call.travel),
    wait: total(calls, (call) => Math.max(0, call.start - call.arrive)),
    stays: total(calls, (call) => call.leave - call.start),
    load: total(calls, (call) => call.visit.load ?? 0),
  };
}

export function routesOf(plan: number): Route[] {
  return data.plans[plan].routes.map((route) => unpack(data.routes[route]));
}

/** The names of a plan. The only plan of a result has none. */
export const planNames = (plan: number): string => (data.plans.length > 1 ? namesOf(data.named, plan).join(", ") : "");

export function planTitle(plan: number): string {
  if (data.partial) return "Partial plan";
  return `Plan ${plan + 1}${planNames(plan) && ` (${planNames(plan)})`}`;
}

/** A heading for distances, with their unit if they have one. */
export const DISTANCE = data.unit ? `Distance (${data.unit})` : "Distance";
