import { total } from "../../../model/collections.js";
import type { Problem } from "../../../model/problem.js";
import { graphsOf } from "../../../model/routes/graph.js";
import type { Column } from "../../../model/routes/list.js";
import { Master } from "../../../model/routes/master.js";
import type { Weights } from "../../front/weighted.js";
import { now } from "../../threads/clock.js";
import { Cuts } from "../routes/cuts.js";
import { Prices } from "../routes/prices.js";
import { Ascent } from "./ascent.js";
import { Pool } from "./pool.js";
import { Pricer } from "./pricing.js";

/** The labels that pricing keeps at a node, stage by stage. Only the last is exhaustive, and gives a bound. */
const WIDTHS = [6, 30, Infinity];
/** A stage ends when this many rounds of pricing gain less than this fraction. */
const PATIENCE = 8;
const LEAST_GAIN = 3e-4;
const CUTS_PER_VISIT = 2;
const STEPS_A_ROUND = 200;

interface Request {
  weights: Weights;
  /** The first is the best known. */
  plans: readonly Column[][];
  deadline: number;
  /** Rather than give no bound, one exhaustive pricing may go on until then. */
  latest: number;
  /** Hears of each bound that is better than the last. */
  onBound: (bound: number) => void;
}

/** One bound in the making. */
interface Job extends Request {
  ascent: Ascent;
  /** The value of the best known plan. */
  ceiling: number;
  began: number;
  rounds: number;
  bound: number;
}

/** Lower bounds by column generation: routes are found as the prices call for them, and never all listed. */
export class ColumnGenerator {
  readonly master: Master;
  private readonly pricers: { pricer: Pricer; visits: number[]; rows: number[][] }[];
  private readonly cuts: Cuts;
  private readonly pool: Pool;

  constructor(problem: Problem) {
    const master = (this.master = new Master(problem));
    this.pricers = master.crews
      .flatMap((crew) => graphsOf(master, crew))
      .map((graph) => {
        const visits = graph.nodes.map((node) => node.visit);
        return {
          pricer: new Pricer(problem, graph),
          visits,
          rows: visits.map((visit) => master.rowsOfVisit(graph.crew, visit)),
        };
      });
    this.cuts = new Cuts(master, CUTS_PER_VISIT);
    this.pool = new Pool(master, this.cuts);
  }

  /** Adds the best routes at the job's prices to the pool. An exhaustive search also gives a bound. */
  private price(job: Job, width: number, deadline: number): void {
    const duals = job.ascent.prices;
    const prices = new Prices(this.master, duals, job.weights);
    const floors = new Float64Array(this.master.crews.length);
    const found: Column[] = [];
    let exhaustive = true;
    for (const { pricer, visits, rows } of this.pricers) {
      const { crew, vehicle } = pricer.graph;
      const toll = prices.toll(crew, vehicle);
      const terms = {
        earnings: rows.map((own) => prices.earned(own)),
        surcharges: this.cuts.surcharges(visits, duals),
        weights: job.weights,
      };
      const offer = pricer.price(terms, -toll, width, deadline);
      floors[crew.index] = Math.min(floors[crew.index], offer.least + toll);
      found.push(...offer.columns);
      exhaustive &&= offer.exhaustive;
    }
    this.pool.add(found);
    const bound = exhaustive ? prices.bound(floors) + this.cuts.constant(duals) : -Infinity;
    if (bound > job.bound) job.onBound((job.bound = bound));
  }

  /** Until there is a bound, the last quarter of the time is kept for one exhaustive pricing. */
  private goesOn({ bound, ceiling, began, deadline }: Job): boolean {
    return bound < ceiling * (1 - 1e-7) && now() < (bound > -Infinity ? deadline : 0.25 * began + 0.75 * deadline);
  }

  /** Climbs and prices in turn, until that gains little. */
  private stage(job: Job, width: number): void {
    const { ascent, ceiling } = job;
    const values: number[] = [];
    while (
      this.goesOn(job) &&
      (values.length <= PATIENCE ||
        values[values.length - 1] - values[values.length - 1 - PATIENCE] > LEAST_GAIN * ceiling)
    ) {
      // The first pool is small, and a long climb on it leads astray.
      if (values.length > 0) ascent.climb(Math.min(STEPS_A_ROUND, 5 + 2 * job.rounds++));
      this.price(job, width, job.deadline);
      ascent.refresh();
      values.push(Math.max(ascent.value, values.at(-1) ?? -Infinity));
    }
  }

  /** Raises a bound on `weights · (ticks, cost)` until that gains little, or until the deadline. */
  bound(request: Request): void {
    const { pool, cuts } = this;
    const { weights, plans } = request;
    const valueOf = ({ ticks, cost }: Column): number => weights.time * ticks + weights.cost * cost;
    const ceiling = total(plans[0], valueOf);
    pool.setWeights(weights);
    pool.add(plans.flat());
    // At first each visit earns most of its share of the route that makes it.
    const prices = new Float64Array(cuts.rows.length);
    for (const route of plans[0])
      for (const visit of route.visits) prices[visit] = (0.8 * valueOf(route)) / route.visits.length;
    const job: Job = {
      ...request,
      ascent: new Ascent(pool, cuts.rows, prices, ceiling),
      ceiling,
      began: now(),
      rounds: 0,
      bound: -Infinity,
    };
    for (const width of WIDTHS) {
      this.stage(job, width);
      job.ascent.steady();
    }
    if (job.bound === -Infinity) this.price(job, Infinity, job.latest);

    for (let stalls = 0; stalls < 2 && job.bound > -Infinity && this.goesOn(job);) {
      const before = job.bound;
      const added = cuts.separate(
        pool.mixture(() => job.ascent.climb(3 * STEPS_A_ROUND)),
        prices,
      );
      if (added === 0) break;
      pool.recount();
      job.ascent.restart();
      this.stage(job, Infinity);
      stalls = job.bound - before < LEAST_GAIN * ceiling ? stalls + 1 : 0;
    }
  }
}
