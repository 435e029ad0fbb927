import type { Problem } from "../problem.js";

/**
 * The vehicle types of a role that no other matches in pace, tour time and capacity at once, fastest first. Only a type
 * with a count of at least `plenty` stands in for another.
 */
export function ablestVehicles({ limits, travel }: Problem, role: number, plenty = 1): number[] {
  const { count, tour, load } = limits;
  const ranked = limits.vehicles[role]
    .filter((v) => count[v] > 0)
    .sort((a, b) => travel.pace[a] - travel.pace[b] || tour[b] - tour[a] || load[b] - load[a] || 0);
  const kept: number[] = [];
  for (const v of ranked) {
    const matches = (w: number): boolean =>
      count[w] >= plenty && travel.timed[w] === travel.timed[v] && tour[w] >= tour[v] && load[w] >= load[v];
    if (!kept.some(matches)) kept.push(v);
  }
  return kept;
}
