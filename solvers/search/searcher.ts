import { total } from "../../model/collections.js";
import { distanceBetween } from "../../model/instance/travel.js";
import type { Problem } from "../../model/problem.js";
import type { Random } from "../../model/random.js";
import type { Budget } from "./budget.js";
import { blends, Crossover, exchange } from "./crossover.js";
import { Harvest } from "./harvest.js";
import { NO_ABSENCE } from "./recreate.js";
import type { Sketch } from "./sketch.js";
import type { Weights } from "../front/weighted.js";
import { Assigner } from "./units/assigner.js";
import { Walker } from "./walker.js";

// Temperatures and fines are multiples of the value of the travel that one visit causes.
const EXPLORING = 0.03;
/** While exploring, a plan this much worse than the current one may still be non-dominated. */
const REACH = 0.5;
const STEPS_FROM_A_PLAN = 40;
/** A visit may stay unplaced for this fine, until this share of an annealing is spent. */
const FINE = 4;
const LENIENT_UNTIL = 0.9;
/** The weights of visits sink by this share after every ten iterations a visit. */
const FORGIVEN = 0.04;
/** An area has about this many patients, and gets this many iterations a visit. */
const AREA = 16;
const AREA_DEPTH = 300;
const AREA_HEAT = 0.7;
/** A quick annealing has this many iterations times the square of the visits. */
const QUICK_DEPTH = 2.5;
/** Brief annealings, of this many iterations a visit and of these heats, come before the assigner and after its plans. */
const BRIEF_DEPTH = 30;
const WARMING = 0.3;
const SETTLING = 0.02;

/**
 * Plans take their shape between these two temperatures, which rise with the visits on a route. To forget its start, an
 * annealing must also be hot enough to move all visits of a patient at once. A last quench follows.
 */
function temperatureAt(spent: number, heat: number, routeLength: number, visitsPerMove: number): number {
  const hot = heat * Math.max(1.5, routeLength / 3, 0.55 * heat * visitsPerMove);
  const cold = Math.min(hot, 0.1 * Math.max(1, Math.sqrt(routeLength / 6)));
  return spent < 0.92 ? hot * (cold / hot) ** (spent / 0.92) : cold * 0.05 ** ((spent - 0.92) / 0.08);
}

/** The jobs of one search thread. */
export class Searcher {
  readonly harvest: Harvest;
  readonly walker: Walker;
  private readonly crossover: Crossover;
  private readonly leastWork: number;
  private assigner?: Assigner;
  private narrowing = false;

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

  /** Places what the first plan left out, and stops as soon as a plan is complete. */
  repair(weights: Weights, budget: Budget): void {
    const { walker, harvest } = this;
    walker.setWeights(weights);
    if (harvest.partial) walker.restore(harvest.partial);
    while (walker.state.unplaced > 0 && budget.spent(walker.iterations) < 1) {
      for (let left = budget.batch(walker.iterations); left > 0; left--) walker.step(0, 0);
    }
    harvest.add(walker.save());
  }

  /** Simulated annealing under fixed weights, by default from the best plan for them. It returns its last plan, if that is complete. */
  anneal(weights: Weights, heat: number, budget: Budget, start = this.harvest.best(weights)): Sketch | undefined {
    const { walker, harvest, random } = this;
    if (!start || walker.layout.visits.length === 0) return start;
    walker.setWeights(weights);
    walker.restore(start);
    walker.retune();
    walker.varyVehicles = false;
    walker.insist = true;
    let scale = this.scale();
    const routeLength = (walker.layout.visits.length - start.unplaced) / Math.max(1, start.routes.length);
    let forgiven = walker.iterations;
    let nextNarrowing = walker.iterations;
    for (let spent; (spent = budget.spent(walker.iterations)) < 1;) {
      if (spent > 0.7 && walker.insist && harvest.plans.length === 0) {
        // No complete plan is in sight, so the rest of the time goes to making the fullest one cheap.
        walker.insist = false;
        walker.restore(harvest.best(weights) ?? start);
      }
      scale = Math.min(scale, this.scale());
      walker.fine = spent < LENIENT_UNTIL && harvest.plans.length > 0 ? FINE * scale : NO_ABSENCE;
      if (walker.iterations - forgiven > 10 * walker.layout.visitCount) {
        forgiven = walker.iterations;
        walker.forgive(FORGIVEN);
      }
      if (this.narrowing && walker.state.unplaced === 0 && walker.iterations >= nextNarrowing) {
        nextNarrowing = walker.iterations + walker.layout.visitCount;
        walker.garage.narrow();
      }
      const temperature = scale * temperatureAt(spent, heat, routeLength, walker.layout.visitsPerMove);
      for (let left = budget.batch(walker.iterations); left > 0; left--)
        walker.step(-temperature * Math.log(random.next()), 0);
    }
    const end = walker.save();
    harvest.add(end);
    if (end.unplaced > 0 || start.unplaced > 0) return undefined;
    this.improve(harvest.best(weights) ?? start, end, weights);
    return end;
  }

  /**
   * A quicker annealing for large units, with only the vehicle types that stay in use. If it keeps the patients' centers,
   * nearly every unit of its last plan can be taken over on its own.
   */
  annealNarrowly(weights: Weights, heat: number, budget: Budget, keepCenters: boolean): void {
    const { ruin, garage } = this.walker;
    this.narrowing = this.harvest.plans.length > 0;
    ruin.keepCenters = keepCenters && this.narrowing;
    this.anneal(weights, heat, budget);
    this.narrowing = ruin.keepCenters = false;
    garage.widen();
  }

  /**
   * Short annealings of one area after another, so that a lucky area is not lost to an unlucky one. They mend the best
   * plan or, if `afresh`, a new one from a quick annealing of the whole.
   */
  reheat(weights: Weights, heat: number, budget: Budget, afresh: boolean): void {
    const { walker, random } = this;
    const { visits, visitsOf, place, problem } = walker.layout;
    if (this.harvest.plans.length === 0) return void this.anneal(weights, heat, budget);
    let plan =
      (afresh && this.anneal(weights, heat, budget.part(walker.iterations, QUICK_DEPTH * visits.length ** 2))) ||
      this.harvest.best(weights);
    while (plan && visits.length > 0 && budget.spent(walker.iterations) < 1) {
      const middle = place[random.pick(visits)];
      const away = problem.patients.map((patient) => distanceBetween(problem.travel, middle, patient.place));
      const area = [...away.keys()]
        .filter((patient) => visitsOf[patient].length > 0)
        .sort((a, b) => away[a] - away[b])
        .slice(0, AREA / 2 + random.below(AREA));
      walker.seeds = Int32Array.from(area.flatMap((patient) => [...visitsOf[patient]]));
      const end = this.anneal(
        weights,
        AREA_HEAT * heat,
        budget.part(walker.iterations, AREA_DEPTH * walker.seeds.length),
        plan,
      );
      if (end) plan = this.improve(plan, end, weights);
    }
    walker.seeds = visits;
  }

  /** Anneals centers and roles again and again, if that suits the instance. Otherwise it leaves the budget unspent. */
  assign(weights: Weights, budget: Budget): void {
    const { walker, harvest } = this;
    const assigner = (this.assigner ??= new Assigner(walker.layout, walker.state.tariff, walker.garage, this.random));
    const suitable = (): Sketch | undefined => {
      const best = harvest.best(weights);
      return best && assigner.suits(best) ? best : undefined;
    };
    const briefly = (heat: number, plan: Sketch): void =>
      void this.anneal(weights, heat, budget.part(walker.iterations, BRIEF_DEPTH * walker.layout.visits.length), plan);
    // A raw plan would make the scale, and so every temperature, too high.
    const raw = suitable();
    if (raw) briefly(WARMING, raw);
    const start = suitable();
    if (!start) return;
    walker.restore(start);
    const spent = (): number =>
      budget.spent((walker.iterations += Math.min(assigner.meter.collect(), budget.left(walker.iterations))));
    for (const plan of assigner.plansFrom(start, this.scale(), spent)) {
      this.improve(harvest.best(weights) ?? start, plan, weights);
      harvest.add(plan);
      briefly(SETTLING, plan);
    }
  }

  /** Takes from another plan each part that is better under the weights. */
  improve(plan: Sketch, other: Sketch, { time, cost }: Weights): Sketch {
    const better = this.crossover.parts(plan, other).filter((part) => time * part.time + cost * part.cost < 0);
    const improved = better.length > 0 ? exchange(plan, better) : plan;
    this.harvest.add(improved);
    return improved;
  }

  /** Pareto local search: short walks from plans of the front, and blends of two, which fill in between the optima. */
  explore(fallback: Weights, budget: Budget): void {
    const { walker, harvest, random } = this;
    if (harvest.plans.length === 0) return void this.anneal(fallback, 1, budget);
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
      const scale = this.scale();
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
