import { distanceBetween } from "../../model/instance/travel.js";
import type { Problem } from "../../model/problem.js";
import type { Random } from "../../model/random.js";
import type { Weights } from "../front/weighted.js";
import { Annealer } from "./annealer.js";
import type { Budget } from "./budget.js";
import { Crossover } from "./crossover.js";
import { Explorer } from "./explorer.js";
import { Harvest } from "./harvest.js";
import { type Job, SETTLING_HEAT } from "./job.js";
import type { Sketch } from "./sketch.js";
import { Assigner } from "./units/assigner.js";
import { Units } from "./units/units.js";
import { Walker } from "./walker.js";

/** An area has about this many patients, and gets this many iterations a visit. */
const AREA = 16;
const AREA_DEPTH = 300;
const AREA_HEAT = 0.7;
/** A quick annealing has this many iterations times the square of the visits. */
const QUICK_DEPTH = 2.5;
/** Brief annealings, of this many iterations a visit, come before the assigner and after its plans. */
const BRIEF_DEPTH = 30;
const WARMING_HEAT = 0.3;

/** The jobs of one search thread. */
export class Searcher {
  readonly harvest: Harvest;
  readonly walker: Walker;
  private readonly annealer: Annealer;
  private readonly explorer: Explorer;
  /** Both are built on first use, since many searches need neither. */
  private units?: Units;
  private assigner?: Assigner;

  constructor(
    problem: Problem,
    capacity: number,
    private readonly random: Random,
  ) {
    const harvest = (this.harvest = new Harvest(capacity));
    const walker = (this.walker = new Walker(problem, harvest, random));
    const crossover = new Crossover(walker.layout);
    this.annealer = new Annealer(walker, harvest, crossover, random);
    this.explorer = new Explorer(walker, harvest, crossover, this.annealer, random);
  }

  /** Takes in other threads' plans, and crosses the best with its own. It returns the plans that it held before crossing. */
  hear(news: readonly Sketch[], weights: Weights): Set<Sketch> {
    const { harvest } = this;
    const own = harvest.best(weights);
    for (const sketch of news) harvest.add(sketch);
    const known = new Set(harvest.all());
    const best = harvest.best(weights);
    if (own && best && own !== best && own.unplaced === 0) this.annealer.improve(best, own, weights);
    return known;
  }

  run({ kind, weights, heat, assign }: Job, budget: Budget): void {
    if (assign) this.assign(weights, budget);
    switch (kind) {
      case "construct":
        return this.construct(weights, budget);
      case "repair":
        return this.repair(weights, budget);
      case "anneal":
        return void this.annealer.run(weights, heat, budget);
      case "recenter":
      case "reroute":
        return this.annealNarrowly(weights, heat, budget, kind === "reroute");
      case "restart":
      case "reheat":
        return this.reheat(weights, heat, budget, kind === "restart");
      case "explore":
        return this.explorer.run(weights, budget);
    }
  }

  private construct(weights: Weights, budget: Budget): void {
    this.walker.setWeights(weights);
    this.walker.construct(() => budget.spent(-Infinity) >= 1);
  }

  /** Places what the first plan left out, and stops as soon as a plan is complete. */
  private repair(weights: Weights, budget: Budget): void {
    const { walker, harvest } = this;
    walker.setWeights(weights);
    if (harvest.partial) walker.restore(harvest.partial);
    while (walker.state.unplaced > 0 && budget.spent(walker.iterations) < 1) {
      for (let left = budget.batch(walker.iterations); left > 0; left--) walker.step(0, 0);
    }
    harvest.add(walker.save());
  }

  /**
   * A quicker annealing for large units, with only the vehicle types that stay in use. If it keeps the patients' centers,
   * nearly every unit of its last plan can be taken over on its own.
   */
  private annealNarrowly(weights: Weights, heat: number, budget: Budget, keepCenters: boolean): void {
    const { ruin, garage } = this.walker;
    const narrow = this.harvest.plans.length > 0;
    ruin.keepCenters = keepCenters && narrow;
    this.annealer.run(weights, heat, budget, { narrow });
    ruin.keepCenters = false;
    garage.widen();
  }

  /**
   * Short annealings of one area after another, so that a lucky area is not lost to an unlucky one. They mend the best
   * plan or, if `afresh`, a new one from a quick annealing of the whole.
   */
  private reheat(weights: Weights, heat: number, budget: Budget, afresh: boolean): void {
    const { walker, annealer, random } = this;
    const { visits, visitsOf, place, problem } = walker.layout;
    if (this.harvest.plans.length === 0) return void annealer.run(weights, heat, budget);
    let plan =
      (afresh && annealer.run(weights, heat, budget.part(walker.iterations, QUICK_DEPTH * visits.length ** 2))) ||
      this.harvest.best(weights);
    while (plan && visits.length > 0 && budget.spent(walker.iterations) < 1) {
      const middle = place[random.pick(visits)];
      const away = problem.patients.map((patient) => distanceBetween(problem.travel, middle, patient.place));
      const area = [...away.keys()]
        .filter((patient) => visitsOf[patient].length > 0)
        .sort((a, b) => away[a] - away[b])
        .slice(0, AREA / 2 + random.below(AREA));
      walker.seeds = Int32Array.from(area.flatMap((patient) => [...visitsOf[patient]]));
      const end = annealer.run(
        weights,
        AREA_HEAT * heat,
        budget.part(walker.iterations, AREA_DEPTH * walker.seeds.length),
        { start: plan },
      );
      if (end) plan = annealer.improve(plan, end, weights);
    }
    walker.seeds = visits;
  }

  /** Anneals centers and roles again and again, if that suits the instance. Otherwise it leaves the budget unspent. */
  private assign(weights: Weights, budget: Budget): void {
    const { walker, harvest, annealer } = this;
    const units = (this.units ??= new Units(walker.layout));
    const briefly = (heat: number, start: Sketch): void =>
      void annealer.run(weights, heat, budget.part(walker.iterations, BRIEF_DEPTH * walker.layout.visits.length), {
        start,
      });
    const raw = harvest.best(weights);
    if (!raw || this.assigner?.overrun || !Assigner.suits(walker.layout, units, raw)) return;
    // A raw plan would make the scale, and so every temperature, too high. Warming may give it too large a unit.
    briefly(WARMING_HEAT, raw);
    const start = harvest.best(weights) ?? raw;
    if (!Assigner.suits(walker.layout, units, start)) return;
    const assigner = (this.assigner ??= new Assigner(
      walker.layout,
      units,
      walker.state.tariff,
      walker.garage,
      this.random,
    ));
    walker.restore(start);
    const spent = (): number =>
      budget.spent((walker.iterations += Math.min(assigner.meter.collect(), budget.left(walker.iterations))));
    for (const plan of assigner.plansFrom(start, annealer.scale(), spent)) {
      annealer.improve(harvest.best(weights) ?? start, plan, weights);
      harvest.add(plan);
      briefly(SETTLING_HEAT, plan);
    }
  }
}
