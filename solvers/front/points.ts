import { inputError } from "../../model/errors.js";
import type { Point } from "../../model/plan/plan.js";

const isPoint = (point?: Point): boolean => Number.isFinite(point?.time) && Number.isFinite(point?.cost);

/** Refuses an argument that a measure would turn into NaN. */
export function requirePoints(name: string, points: readonly Point[], mayBeEmpty = true): void {
  const remedy = "Give a list of { time, cost } with finite numbers, such as a result's front.";
  if (!Array.isArray(points)) throw inputError(name, "this is not a list", remedy);
  const wrong = (points as Point[]).findIndex((point) => !isPoint(point));
  if (wrong >= 0) throw inputError(`${name}[${wrong}]`, "this is not a point", remedy);
  if (points.length === 0 && !mayBeEmpty) throw inputError(name, "it has no point, and so sets no scale", remedy);
}
