import type { Problem } from "../../model/problem.js";
import { typicalLeg } from "../front/typical.js";
import type { PartialSolution } from "./partial-solution.js";
import { MOST_RANKS } from "./encoding.js";

/** The routes that can take a visit, ranked by the time and cost that it adds, each in units of an ordinary leg. */
export class Offers {
  /** By rank: the node after which the visit would come. One more slot takes what drops off the end. */
  readonly node = new Int32Array(MOST_RANKS + 1);
  private readonly price = new Float64Array(MOST_RANKS + 1);
  private readonly costPerTick: number;

  constructor(
    problem: Problem,
    private readonly partial: PartialSolution,
  ) {
    const { cost, ticks } = typicalLeg(problem);
    this.costPerTick = cost / ticks;
  }

  /** Ranks the place that last passed `PartialSolution.fits` among `count` others, and returns how many are then ranked. */
  add(route: number, node: number, count: number): number {
    this.partial.priceFit(route);
    const price = this.partial.addedCost + this.costPerTick * this.partial.addedTicks;
    let rank = count;
    for (; rank > 0 && this.price[rank - 1] > price; rank--) {
      this.price[rank] = this.price[rank - 1];
      this.node[rank] = this.node[rank - 1];
    }
    this.price[rank] = price;
    this.node[rank] = node;
    return Math.min(count + 1, MOST_RANKS);
  }
}
