import { inputError } from "../../model/errors.js";
import type { Point, Tour } from "../../model/plan/plan.js";
import { repriced } from "../../model/plan/trade.js";
import type { Problem } from "../../model/problem.js";
import { axisOf } from "../front/axis.js";
import { typicalLeg } from "../front/typical.js";
import { PartialSolution } from "./partial-solution.js";
import { Encoding } from "./encoding.js";
import { Placer } from "./placer.js";
import { Reader } from "./reader.js";

/** How good a plan is. Where a measure is traded, `time` is that. */
export interface Score extends Point {
  /** The visits left out that must be made, plus those by which quotas such as `minVisits` are missed. The plan is feasible if it is 0. */
  violation: number;
}

/** The decoder ranks and times by cost, so a traded measure counts in that at a typical rate. Scores leave it out. */
function steered(problem: Problem): Problem {
  const axis = axisOf(problem);
  return axis ? repriced(problem, typicalLeg(problem).cost / (axis.perVisit * axis.step)) : problem;
}

/** Turns random keys between 0 and 1 into a plan. The same keys always give the same plan. */
export class Decoder {
  /** nVar: the number of keys. */
  readonly size: number;
  private readonly partial: PartialSolution;
  private readonly reader: Reader;
  private readonly placer: Placer;

  constructor(given: Problem) {
    const problem = steered(given);
    const encoding = new Encoding(problem);
    this.size = encoding.size;
    this.reader = new Reader(encoding, problem.limits.open);
    this.partial = new PartialSolution(problem, encoding, this.reader);
    this.placer = new Placer(problem, encoding, this.partial, this.reader);
  }

  /** Scores the plan of some keys. Given a `score` to write into, it makes no object of its own. */
  decode(keys: Float64Array, score: Score = { time: 0, cost: 0, violation: 0 }): Score {
    if (keys.length !== this.size)
      throw inputError("keys", `there are ${keys.length}`, `Give ${this.size}, the decoder's size.`);
    this.reader.load(keys, false);
    score.violation = this.placer.build();
    this.partial.price(score);
    return score;
  }

  /** Learns how far each of these keys can move before their plan may change. */
  watch(keys: Float64Array): void {
    this.reader.load(keys, true);
    this.placer.build();
  }

  /** Whether keys that differ from the last watched ones only at one position are sure to have the same plan. */
  tolerates(keys: Float64Array, at: number): boolean {
    return this.reader.tolerates(keys, at);
  }

  /** The routes of the plan of some keys. */
  tours(keys: Float64Array): Tour[] {
    this.decode(keys);
    return this.partial.tours();
  }
}
