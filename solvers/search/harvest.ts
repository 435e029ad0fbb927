import { leastBy } from "../../model/collections.js";
import { Archive } from "../front/archive.js";
import { thin } from "../front/thin.js";
import type { Sketch } from "./sketch.js";
import type { Weights } from "../front/weighted.js";

/** The best plans so far: the non-dominated complete ones and, until there is one, the fullest partial plan. */
export class Harvest {
  archive = new Archive<Sketch>();
  partial?: Sketch;

  constructor(private readonly capacity: number) {}

  get plans(): readonly Sketch[] {
    return this.archive.points;
  }

  /** Whether `add` would keep such a plan. Partial plans are ranked by their unplaced visits, and then by cost. */
  wants(time: number, cost: number, unplaced: number): boolean {
    if (unplaced === 0) return this.archive.accepts(time, cost);
    const { partial } = this;
    return (
      this.plans.length === 0 &&
      (!partial || unplaced < partial.unplaced || (unplaced === partial.unplaced && cost < partial.cost))
    );
  }

  add(sketch: Sketch): boolean {
    if (!this.wants(sketch.time, sketch.cost, sketch.unplaced)) return false;
    if (sketch.unplaced > 0) this.partial = sketch;
    else this.archive.add(sketch);
    if (this.plans.length > 1.25 * this.capacity) this.archive = new Archive(thin(this.plans, this.capacity));
    return true;
  }

  /** The best plan under some weights, complete if there is one. */
  best({ time, cost }: Weights): Sketch | undefined {
    return this.plans.length > 0 ? leastBy(this.plans, (plan) => time * plan.time + cost * plan.cost) : this.partial;
  }

  /** Every plan that it holds. */
  all(): Sketch[] {
    return this.plans.length > 0 || !this.partial ? [...this.plans] : [this.partial];
  }
}
