import type { Random } from "../../model/random.js";
import type { Weights } from "../front/weighted.js";
import type { Annealer } from "./annealer.js";
import type { Budget } from "./budget.js";
import { blends, type Crossover } from "./crossover.js";
import type { Harvest } from "./harvest.js";
import { NO_ABSENCE } from "./recreate.js";
import type { Sketch } from "./sketch.js";
import type { Walker } from "./walker.js";

/** In multiples of the annealer's scale: the temperature, and how much worse a plan may be and still be non-dominated. */
const EXPLORING = 0.03;
const REACH = 0.5;
const STEPS_FROM_A_PLAN = 40;

/** Pareto local search: short walks from plans of the front, and blends of two, which fill in between the optima. */
export class Explorer {
  constructor(
    private readonly walker: Walker,
    private readonly harvest: Harvest,
    private readonly crossover: Crossover,
    private readonly annealer: Annealer,
    private readonly random: Random,
  ) {}

  /** With no complete plan yet, it anneals under the `fallback` weights. */
  run(fallback: Weights, budget: Budget): void {
    const { walker, harvest, random } = this;
    if (harvest.plans.length === 0) return void this.annealer.run(fallback, 1, budget);
    if (walker.layout.visits.length === 0) return;
    const steps = STEPS_FROM_A_PLAN + walker.layout.visits.length / 4;
    walker.varyVehicles = true;
    walker.fine = NO_ABSENCE;
    while (budget.spent(walker.iterations) < 1) {
      const { plans } = harvest;
      const k = random.below(plans.length);
      const plan = plans[k];
      walker.setWeights(this.weightsNear(k, fallback));
      walker.restore(plan);
      for (
        let left = Math.min(walker.layout.routeCount, 2 * steps), route = random.below(walker.layout.routeCount);
        left > 0;
        left--
      ) {
        walker.offerOtherVehicles(route++ % walker.layout.routeCount);
      }
      const scale = this.annealer.scale();
      const end = walker.iterations + steps;
      while (walker.iterations < end && budget.spent(walker.iterations) < 1) {
        for (let left = Math.min(end - walker.iterations, budget.batch(walker.iterations)); left > 0; left--) {
          walker.step(-EXPLORING * scale * Math.log(random.next()), REACH * scale);
        }
      }

      this.blend(plan, harvest.plans[this.indexNear(k, harvest.plans.length)]);
    }
  }

  private blend(plan: Sketch, other: Sketch): void {
    const { harvest } = this;
    for (const blend of blends(plan, this.crossover.parts(plan, other), (time, cost) => harvest.wants(time, cost, 0)))
      harvest.add(blend);
  }

  /** A position at a distance that is as often short as long. */
  private indexNear(k: number, count: number): number {
    const distance = Math.floor(count ** this.random.next());
    return Math.max(0, Math.min(count - 1, this.random.next() < 0.5 ? k - distance : k + distance));
  }

  /** Weights for about the slope of the front around one of its plans. */
  private weightsNear(k: number, fallback: Weights): Weights {
    const { plans } = this.harvest;
    const distance = Math.ceil((plans.length / 4) ** this.random.next());
    const [left, right] = [plans[Math.max(0, k - distance)], plans[Math.min(plans.length - 1, k + distance)]];
    const rate = left === right ? fallback.time / fallback.cost : (left.cost - right.cost) / (right.time - left.time);
    const spread = k === 0 || k === plans.length - 1 ? 8 : 2;
    return { cost: 1, time: rate * Math.exp(spread * (this.random.next() - this.random.next())) };
  }
}
