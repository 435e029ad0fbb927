import { groupBy, total } from "../../../model/collections.js";
import type { Random } from "../../../model/random.js";
import type { Garage } from "../garage.js";
import type { Layout } from "../layout.js";
import type { Sketch } from "../sketch.js";
import type { Tariff } from "../tariff.js";
import { Allotment } from "./allotment.js";
import { Fines } from "./fines.js";
import { Meter, Overrun } from "./meter.js";
import { Mover } from "./mover.js";
import { LONGEST_ROUTE, Sequencer } from "./sequencer.js";
import { Splitter } from "./splitter.js";
import { LARGEST_UNIT, type Units } from "./units.js";

/** Temperatures and the lowest fine are multiples of the value of the travel that one visit causes. */
const COLD = 0.035;
const LOWEST_FINE = 0.5;
/** The best first temperature differs from case to case, so each annealing draws one between these. */
const WARM = 0.08;
const HOT = 0.22;
/** One annealing has this many stages, and a stage this many moves a visit. */
const STAGES = 400;
const MOVES_PER_VISIT = 0.8;
/** After each stage the fine of a missed visit rises, and any other sinks with this chance. */
const FORGIVEN = 0.008;
/** From this share of an annealing on, fines only rise, and faster; and from this one on, it is quenched. */
const STRICT_FROM = 0.9;
const QUENCH_FROM = 0.97;
/** A move that finds all its values cached takes about this many steps. */
const STEPS_PER_MOVE = 40;
/** Where moves take more iterations than this on average, the units are too hard to split, and the walker does better. */
const DEAREST_MOVE = 10;
/** Unlike crews multiply the states of a split. */
const MOST_CREWS = 4;

/**
 * Anneals the choice of centers and roles alone, and gives each unit its best routes. Where routes are short and staff
 * is scarce, a patient's move only pays once several routes are rearranged, which reinsertion seldom finds.
 */
export class Assigner {
  readonly meter = new Meter();
  /** The units have proved too hard to split. */
  overrun = false;
  private readonly fines: Fines;
  private readonly splitter: Splitter;
  private readonly allotment: Allotment;
  private readonly mover: Mover;

  constructor(
    private readonly layout: Layout,
    units: Units,
    tariff: Tariff,
    garage: Garage,
    private readonly random: Random,
  ) {
    const fines = (this.fines = new Fines(layout));
    this.splitter = new Splitter(layout, units, fines, new Sequencer(layout, tariff, garage, this.meter), this.meter);
    this.allotment = new Allotment(layout, units, fines, this.splitter);
    this.mover = new Mover(layout, units, this.allotment, random);
  }

  /** Whether a plan is complete, and has choices of center, and units that are independent and small enough to split. */
  static suits(layout: Layout, units: Units, plan: Sketch): boolean {
    const byUnit = groupBy(plan.routes, ({ crew }) => units.ofCrew[crew]);
    return (
      plan.unplaced === 0 &&
      !layout.fleetLimited &&
      layout.visits.some((visit) => layout.centersOf(layout.patient[visit]).length > 1) &&
      units.crews.every((crews) => crews.length <= MOST_CREWS) &&
      plan.routes.every(({ visits }) => visits.length < LONGEST_ROUTE) &&
      [...byUnit.values()].every((routes) => total(routes, ({ visits }) => visits.length) < LARGEST_UNIT)
    );
  }

  /**
   * The best plan of one annealing after another, under the tariff's weights, until `spent` reaches 1. It ends early
   * on an overrun.
   */
  *plansFrom(start: Sketch, scale: number, spent: () => number): Generator<Sketch> {
    try {
      this.meter.allow();
      this.splitter.forget(this.random);
      this.fines.reset(LOWEST_FINE * scale, this.random);
      this.allotment.load(start);
      // The first fines are just high enough to hold the start together.
      while (this.shiftFines(this.allotment.missed(), 1));
      for (let from; (from = spent()) < 1;) {
        const plan = this.anneal(scale, () => (spent() - from) / (1 - from));
        if (plan) yield plan;
      }
    } catch (error) {
      if (!(error instanceof Overrun)) throw error;
      this.overrun = true;
    }
  }

  /** It cools faster than its stages if the budget requires. */
  private anneal(scale: number, spent: () => number): Sketch | undefined {
    const { layout, allotment, mover, meter, random } = this;
    const hot = WARM * (HOT / WARM) ** random.next();
    let best: Sketch | undefined;
    let least = Infinity;
    for (let stage = 0, done; (done = Math.max(stage / STAGES, spent())) < 1; stage++) {
      const temperature = scale * hot * (COLD / hot) ** done * (done < QUENCH_FROM ? 1 : 0.2);
      const moves = Math.ceil(MOVES_PER_VISIT * layout.visits.length);
      meter.allow(DEAREST_MOVE * moves);
      meter.add(STEPS_PER_MOVE * moves);
      for (let left = moves; left > 0; left--) mover.step(-temperature * Math.log(random.next()));
      const missed = allotment.missed();
      if (missed.length === 0 && allotment.value < least) [best, least] = [allotment.save(), allotment.value];
      this.shiftFines(missed, done < STRICT_FROM ? 1 : 2);
      if (done < STRICT_FROM)
        this.shiftFines(
          layout.visits.filter(() => random.next() < FORGIVEN),
          -1,
        );
    }
    return best;
  }

  /** Returns whether any fine changed. */
  private shiftFines(visits: Iterable<number>, by: number): boolean {
    const changed = [...visits].filter((visit) => this.fines.shift(visit, by));
    for (const unit of new Set(changed.map((visit) => this.allotment.unit[visit]))) this.allotment.reprice(unit);
    return changed.length > 0;
  }
}
