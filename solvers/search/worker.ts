import type { Problem } from "../../model/problem.js";
import { Random } from "../../model/random.js";
import type { StopFlag } from "../threads/clock.js";
import { type Allowance, Budget } from "./budget.js";
import { Searcher } from "./searcher.js";
import type { Sketch } from "./sketch.js";
import type { Weights } from "../front/weighted.js";

export interface Setup {
  problem: Problem;
  seed: number;
  thread: number;
  /** The most plans to keep. */
  capacity: number;
  stop: StopFlag;
}

export interface Job {
  kind: "construct" | "repair" | "anneal" | "recenter" | "reroute" | "restart" | "reheat" | "explore";
  weights: Weights;
  /** How hot an annealing starts. At 1 it forgets the plan that it starts from. */
  heat: number;
  /** The budget goes to the assigner instead, as far as that suits the instance. */
  assign?: boolean;
}

export interface Task {
  /** Comes with a thread's first task. */
  setup?: Setup;
  /** What other threads have found since this one last heard. */
  news: Sketch[];
  job: Job;
  allowance: Allowance;
}

export interface Report {
  news: Sketch[];
  iterations: number;
}

let state: { searcher: Searcher; stop: StopFlag } | undefined;

export function work({ setup, news, job, allowance }: Task): Report {
  if (setup)
    state = {
      searcher: new Searcher(setup.problem, setup.capacity, new Random(setup.seed, setup.thread)),
      stop: setup.stop,
    };
  if (!state) throw new Error("the worker lost its state");
  const { searcher, stop } = state;
  const { harvest, walker } = searcher;
  const own = harvest.best(job.weights);
  for (const sketch of news) harvest.add(sketch);
  const known = new Set(harvest.all());
  const best = harvest.best(job.weights);
  if (own && best && own !== best && own.unplaced === 0) searcher.improve(best, own, job.weights);

  const first = walker.iterations;
  const budget = new Budget(allowance, first, stop);
  if (job.assign) searcher.assign(job.weights, budget);
  if (job.kind === "construct") searcher.construct(job.weights, budget);
  else if (job.kind === "repair") searcher.repair(job.weights, budget);
  else if (job.kind === "anneal") searcher.anneal(job.weights, job.heat, budget);
  else if (job.kind === "recenter" || job.kind === "reroute")
    searcher.annealNarrowly(job.weights, job.heat, budget, job.kind === "reroute");
  else if (job.kind === "explore") searcher.explore(job.weights, budget);
  else searcher.reheat(job.weights, job.heat, budget, job.kind === "restart");
  return { news: harvest.all().filter((sketch) => !known.has(sketch)), iterations: walker.iterations - first };
}
