// Which job each thread does in each round of a search.
import { range } from "../../model/collections.js";
import type { Point } from "../../model/plan/plan.js";
import type { Settings } from "../options.js";
import { K } from "./knobs.js";
import type { Weights } from "../front/weighted.js";
import type { Typical } from "./typical.js";
import type { Job } from "./worker.js";

export interface Round {
  /** The share of the whole budget that is spent when the round ends. */
  until: number;
  /** A thread's job, given the front so far in ticks. */
  job(thread: number, front: readonly Point[]): Job;
}

export interface Campaign {
  objective: Settings["objective"];
  threads: number;
  typical: Typical;
  /** About how many iterations one thread has for each visit. */
  depth: number;
}

/** The other objective only breaks ties. */
const TIE_BREAK = 1e-5;
const HOT = K.HOT(0.5);
const WARM = K.WARM(0.15);
/** An annealing gains little from more iterations for each visit than this. Further ones go to another annealing. */
const FULL_DEPTH = K.DEPTH(1500);
const SINGLE_DEPTH = K.SDEPTH(20000);
const EXPLORE = K.EXPLORE(0.3);

function endWeights({ ticks, cost }: Typical, objective: "time" | "cost"): Weights {
  return objective === "cost"
    ? { cost: 1, time: (TIE_BREAK * cost) / ticks }
    : { cost: (TIE_BREAK * ticks) / cost, time: 1 };
}

/** Weights from the cheapest end (0) to the fastest (1), at even angles when the front is scaled to a square. */
function weightsAt(position: number, front: readonly Point[], typical: Typical): Weights {
  if (position <= 0 || position >= 1) return endWeights(typical, position <= 0 ? "cost" : "time");
  // Penalties can make the last few ticks very dear, so the slope is taken without the front's extremes.
  const [left, right] = [front[Math.floor(front.length / 10)], front[front.length - 1 - Math.floor(front.length / 10)]];
  const slope = front.length > 1 ? (left.cost - right.cost) / (right.time - left.time) : typical.cost / typical.ticks;
  return { cost: 1, time: slope * Math.tan((position * Math.PI) / 2) ** 1.3 };
}

function* oneObjective({ typical, depth }: Campaign, objective: "time" | "cost"): Generator<Round> {
  const weights = endWeights(typical, objective);
  const count = Math.max(1, Math.min(50, Math.round(depth / SINGLE_DEPTH)));
  yield { until: 0, job: () => ({ kind: "construct", weights, heat: 0 }) };
  for (const k of range(count))
    yield { until: (0.97 * (k + 1)) / count, job: () => ({ kind: "anneal", weights, heat: HOT }) };
  yield { until: 1, job: () => ({ kind: "anneal", weights, heat: 0.02 }) };
}

/** 1/2, 1/4, 3/4, 1/8, …: every stretch of it is spread evenly. */
function vanDerCorput(index: number): number {
  return index === 0 ? 0 : ((index % 2) + vanDerCorput(Math.floor(index / 2))) / 2;
}

function* bothObjectives({ typical, threads, depth }: Campaign): Generator<Round> {
  const at = (kind: Job["kind"], position: number, front: readonly Point[], heat = 0): Job => ({
    kind,
    weights: weightsAt(position, front, typical),
    heat,
  });
  /** Both ends, and then ever finer positions between them. */
  const nth = (k: number): number => (k < 2 ? k : vanDerCorput(k - 1));
  const endRounds = threads === 1 ? 2 : 1;
  const ends = Math.min(K.ENDS(0.55), (endRounds * FULL_DEPTH) / depth);
  for (const k of range(endRounds)) yield { until: 0, job: (thread, front) => at("construct", nth(k + thread), front) };
  for (const k of range(endRounds))
    yield { until: (ends * (k + 1)) / endRounds, job: (thread, front) => at("anneal", nth(k + thread), front, HOT) };

  // The rest alternates between annealing at rates across the front, and filling in between them.
  const rest = 1 - ends;
  const full = Math.min(60, Math.floor((depth * rest * (1 - EXPLORE)) / FULL_DEPTH));
  const count = Math.max(Math.ceil(K.MIDS(8) / threads), full);
  const heat = full >= count ? HOT : WARM;
  for (const k of range(count)) {
    const position = (thread: number): number => {
      const slot = k * threads + thread;
      // One slot in five goes back to an end.
      return slot % 10 >= 8 ? slot % 2 : vanDerCorput(slot + 1 - 2 * Math.floor(slot / 10));
    };
    yield {
      until: ends + (rest * (k + 1 - EXPLORE)) / count,
      job: (thread, front) => at("anneal", position(thread), front, heat),
    };
    yield { until: ends + (rest * (k + 1)) / count, job: (_, front) => at("explore", 0.5, front) };
  }
}

export function roundsOf(campaign: Campaign): Round[] {
  return [...(campaign.objective === "both" ? bothObjectives(campaign) : oneObjective(campaign, campaign.objective))];
}
