// The paper's measures of a front. None of them says how close it is to the true one: see indicators.ts for that.
import { greatest, least, total } from "../../model/collections.js";
import { inputError, quote } from "../../model/errors.js";
import type { Point } from "../../model/plan/plan.js";
import { requirePoints } from "./points.js";
import { scaleOf } from "./scale.js";

/** An empty front has only `nps`. */
export interface FrontMetrics {
  /** The number of points. Higher is better. */
  nps: number;
  /** The mean scaled distance from the ideal point. Lower is better. */
  mid?: number;
  /** The sample standard deviation of those distances. Higher is better. */
  sns?: number;
  /** The diagonal of the front's bounding box, in the objectives' own units. Higher is better. */
  ms?: number;
  /** MID / MS, equation (41). Lower is better. A front of one point has none. */
  mcov?: number;
}

/** `compared` holds the points of all the fronts compared, this one included. They set the ideal point and the scale. */
export function frontMetrics(front: readonly Point[], compared: readonly Point[] = front): FrontMetrics {
  requirePoints("front", front);
  requirePoints("compared", compared, front.length === 0);
  const nps = front.length;
  if (nps === 0) return { nps };
  const distances = front.map(scaleOf(compared)).map(({ time, cost }) => Math.hypot(time, cost));
  const mid = total(distances, (distance) => distance) / nps;
  const sns = nps > 1 ? Math.sqrt(total(distances, (distance) => (mid - distance) ** 2) / (nps - 1)) : 0;
  const extent = (objective: keyof Point): number =>
    greatest(front, (point) => point[objective]) - least(front, (point) => point[objective]);
  const ms = Math.hypot(extent("time"), extent("cost"));
  return { nps, mid, sns, ms, ...(ms > 0 ? { mcov: mid / ms } : {}) };
}

/** The relative deviation index (42) of each value: 0 for the best and 100 for the worst, or 0 if all are equal. */
export function rdi(values: readonly number[], better: "higher" | "lower"): number[] {
  if (better !== "higher" && better !== "lower")
    throw inputError("better", `${quote(better)} is not allowed here`, 'Give "higher" or "lower".');
  const [min, max] = [least(values, (value) => value), greatest(values, (value) => value)];
  const best = better === "higher" ? max : min;
  // Means of the same numbers, summed in another order, must not span 0 to 100.
  const equal = max - min <= 1e-12 * Math.max(Math.abs(min), Math.abs(max));
  return values.map((value) => (equal ? 0 : (100 * Math.abs(value - best)) / (max - min)));
}
