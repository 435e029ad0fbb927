import { greatest, least } from "../../model/collections.js";
import type { Point } from "../../model/plan/plan.js";

/** Maps points so that `points` span 0 to 1 in each objective. A range of zero scales by 1. */
export function scaleOf(points: readonly Point[]): (point: Point) => Point {
  const [time, cost] = [least(points, (p) => p.time), least(points, (p) => p.cost)];
  const timeRange = greatest(points, (p) => p.time) - time || 1;
  const costRange = greatest(points, (p) => p.cost) - cost || 1;
  return (point) => ({ time: (point.time - time) / timeRange, cost: (point.cost - cost) / costRange });
}
