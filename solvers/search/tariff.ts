import type { Problem } from "../../model/problem.js";

/** Objective (2) in typed arrays, and the weights that blend it with objective (1). */
export class Tariff {
  costWeight = 1;
  timeWeight = 0;
  private readonly perDistance: Float64Array;
  private readonly penalty: Float64Array;
  private readonly free: Float64Array;

  constructor({ vehicles, limits }: Problem) {
    this.perDistance = Float64Array.from(vehicles, (vehicle) => vehicle.costPerDistance);
    this.penalty = Float64Array.from(vehicles, (vehicle) => vehicle.penalty);
    this.free = limits.freeDistance;
  }

  cost(vehicle: number, distance: number): number {
    const over = distance - this.free[vehicle];
    return this.perDistance[vehicle] * distance + (over > 0 ? this.penalty[vehicle] * over : 0);
  }

  value(ticks: number, cost: number): number {
    return this.costWeight * cost + this.timeWeight * ticks;
  }
}
