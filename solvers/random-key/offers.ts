import type { Problem } from "../../model/problem.js";
import { typicalLeg } from "../search/typical.js";
import type { Draft } from "./draft.js";
import { MOST_RANKS } from "./encoding.js";

/** The routes that can take a visit, ranked by the time and cost that it adds, each in units of an ordinary leg. */
export class Offers {
  count = 0;
  /** By rank: the duty, and the visit after which this one would come. One more slot takes what drops off the end. */
  readonly duty = new Int32Array(MOST_RANKS + 1);
  readonly before = new Int32Array(MOST_RANKS + 1);
  private readonly price = new Float64Array(MOST_RANKS + 1);
  private readonly costPerTick: number;

  constructor(
    problem: Problem,
    private readonly draft: Draft,
  ) {
    const { cost, ticks } = typicalLeg(problem);
    this.costPerTick = cost / ticks;
  }

  /** Ranks the place that the draft last found to fit. */
  add(duty: number, before: number): void {
    const price = this.draft.addedCost + this.costPerTick * this.draft.addedTicks;
    let rank = this.count < MOST_RANKS ? this.count++ : MOST_RANKS;
    for (; rank > 0 && this.price[rank - 1] > price; rank--) {
      this.price[rank] = this.price[rank - 1];
      this.duty[rank] = this.duty[rank - 1];
      this.before[rank] = this.before[rank - 1];
    }
    this.price[rank] = price;
    this.duty[rank] = duty;
    this.before[rank] = before;
  }
}
