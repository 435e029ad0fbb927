import { total } from "../../model/collections.js";
import type { Problem } from "../../model/problem.js";
import type { Random } from "../../model/random.js";
import type { Budget } from "./budget.js";
import { blends, Crossover, exchange } from "./crossover.js";
import { Harvest } from "./harvest.js";
import { K } from "./knobs.js";
import { NO_ABSENCE } from "./recreate.js";
import type { Sketch } from "./sketch.js";
import type { Weights } from "../front/weighted.js";
import { Walker } from "./walker.js";

/** Temperatures, as shares of the value of the travel that one visit causes. */
const COLD = K.COLD(0.1);
const EXPLORING = K.EXPL(0.03);
const REACH = K.REACH(0.5);
const STEPS_FROM_A_PLAN = K.STEPS(40);
const SOFT = K.SOFT(0.9);
const FINE = K.FINE(4);
const RAMP = K.RAMP(0);
const FORGIVE = K.FORGIVE(0.04);
const CROSSINGS = K.CROSS(1);

/** The jobs of one search thread. */
export class Searcher {
  readonly harvest: Harvest;
  readonly walker: Walker;
  private readonly crossover: Crossover;
  private readonly leastWork: number;

  constructor(
    problem: Problem,
    capacity: number,
    private readonly random: Random,
  ) {
    this.harvest = new Harvest(capacity);
    this.walker = new Walker(problem, this.harvest, random);
    this.crossover = new Crossover(this.walker.layout);
    const { visits, leastWork } = this.walker.layout;
    this.leastWork = total(visits, (visit) => leastWork[visit]);
  }

  /** The value of the travel that one visit causes in the current plan: the scale of all temperatures. */
  private scale(): number {
    const { state, layout } = this.walker;
    const share = 1 - state.unplaced / layout.visits.length;
    const avoidable = state.tariff.value(Math.max(0, state.ticks - share * this.leastWork), state.cost);
    return Math.max(avoidable / layout.visits.length, state.tariff.timeWeight, 1e-12);
  }

  construct(weights: Weights, budget: Budget): void {
    this.walker.setWeights(weights);
    this.walker.construct(() => budget.spent(-Infinity) >= 1);
  }

  /** Simulated annealing under fixed weights, from the best plan for them, cooling from `heat`. */
  anneal(weights: Weights, heat: number, budget: Budget): void {
    const { walker, harvest, random } = this;
    const start = harvest.best(weights);
    if (!start || walker.layout.visits.length === 0) return;
    walker.setWeights(weights);
    walker.restore(start);
    walker.retune();
    walker.varyVehicles = false;
    walker.insist = true;
    let scale = this.scale();
    let forgiven = walker.iterations;
    let logged = 0;
    for (let spent; (spent = budget.spent(walker.iterations)) < 1;) {
      if (spent > 0.7 && walker.insist && harvest.plans.length === 0) {
        // No complete plan is in sight, so the rest of the time goes to making the fullest one cheap.
        walker.insist = false;
        walker.restore(harvest.best(weights) ?? start);
      }
      scale = Math.min(scale, this.scale());
      walker.setFine(spent < SOFT && harvest.plans.length > 0 ? FINE * scale * (1 + RAMP * spent) : NO_ABSENCE);
      if (walker.iterations - forgiven > 10 * walker.layout.visitCount) {
        forgiven = walker.iterations;
        walker.forgive(FORGIVE);
      }
      if (process.env.K_LOG && Math.floor(spent * 20) > logged) {
        logged++;
        process.stdout.write(
          `${spent.toFixed(2)} v ${walker.state.value.toFixed(0)} un ${walker.state.unplaced} w ${(walker.state.weight.reduce((a, b) => a + b) / walker.layout.visitCount).toFixed(2)}\n`,
        );
      }
      const temperature =
        scale *
        (spent < 0.92
          ? heat * Math.min(1, COLD / heat) ** (spent / 0.92)
          : Math.min(heat, COLD) * 0.05 ** ((spent - 0.92) / 0.08));
      for (let left = budget.batch(walker.iterations); left > 0; left--)
        walker.step(-temperature * Math.log(random.next()), 0);
    }
    const end = walker.save();
    harvest.add(end);
    if (end.unplaced > 0 || start.unplaced > 0) return;
    this.improve(end, start, weights);
    this.improve(harvest.best(weights) ?? start, end, weights);
  }

  /** Takes from another plan each part that is better under the weights. */
  improve(plan: Sketch, other: Sketch, { time, cost }: Weights): void {
    const better = this.crossover.parts(plan, other).filter((part) => time * part.time + cost * part.cost < 0);
    if (better.length > 0) this.harvest.add(exchange(plan, better));
  }

  /** Pareto local search: short walks from plans of the front, and blends of two, which fill in between the optima. */
  explore(fallback: Weights, budget: Budget): void {
    const { walker, harvest, random } = this;
    if (harvest.plans.length === 0) return this.anneal(fallback, 0.3, budget);
    if (walker.layout.visits.length === 0) return;
    const steps = STEPS_FROM_A_PLAN + walker.layout.visits.length / 4;
    walker.varyVehicles = true;
    walker.setFine(NO_ABSENCE);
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
      const scale = this.scale();
      const end = walker.iterations + steps;
      while (walker.iterations < end && budget.spent(walker.iterations) < 1) {
        for (let left = Math.min(end - walker.iterations, budget.batch(walker.iterations)); left > 0; left--) {
          walker.step(-EXPLORING * scale * Math.log(random.next()), REACH * scale);
        }
      }
      for (let left = CROSSINGS; left > 0; left--)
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
