import { total } from "../../../model/collections.js";
import type { Problem } from "../../../model/problem.js";
import { graphsOf } from "../../../model/routes/graph.js";
import type { Column } from "../../../model/routes/list.js";
import { Master } from "../../../model/routes/master.js";
import type { Weights } from "../../front/weighted.js";
import { now } from "../../threads/clock.js";
import { Prices } from "../routes/prices.js";
import { Ascent } from "./ascent.js";
import { Pool } from "./pool.js";
import { Pricer } from "./pricing.js";

/** The labels that pricing keeps at a node, stage by stage. Only the last is exhaustive, and gives a bound. */
const WIDTHS = JSON.parse(process.env.K_WIDTHS ?? "[6, 30, 1e999]") as number[];
/** A stage ends when this many rounds gain less than this fraction. */
const PATIENCE = Number(process.env.K_PAT ?? 10);
const LEAST_GAIN = Number(process.env.K_GAIN ?? 3e-4);
const STEPS_A_ROUND = Number(process.env.K_ROUND ?? 150);

/** Lower bounds by column generation: routes are found as the prices call for them, and never all listed. */
export class ColumnGenerator {
  readonly master: Master;
  private readonly pricers: { pricer: Pricer; rows: number[][] }[];
  private readonly pool: Pool;
  /** How long the last exhaustive pricing took. */
  private exactMilliseconds = 0;

  constructor(problem: Problem) {
    const master = (this.master = new Master(problem));
    const graphs = master.crews.flatMap((crew) => graphsOf(master, crew));
    this.pricers = graphs.map((graph) => ({
      pricer: new Pricer(problem, graph),
      rows: graph.nodes.map(({ visit }) => master.rowsOfVisit(graph.crew, visit)),
    }));
    this.pool = new Pool(master);
  }

  /** Adds the best routes at these prices to the pool. It returns a bound if the search was exhaustive, else −Infinity. */
  private price(duals: Float64Array, weights: Weights, width: number, deadline: number): number {
    const began = now();
    const prices = new Prices(this.master, duals, weights);
    const floors = new Float64Array(this.master.crews.length);
    const found: Column[] = [];
    let exhaustive = true;
    for (const { pricer, rows } of this.pricers) {
      const { crew, vehicle } = pricer.graph;
      const toll = prices.toll(crew, vehicle);
      const offer = pricer.price(
        rows.map((own) => prices.earned(own)),
        weights,
        -toll,
        width,
        deadline,
      );
      floors[crew.index] = Math.min(floors[crew.index], offer.least + toll);
      found.push(...offer.columns);
      exhaustive &&= offer.exhaustive;
    }
    this.pool.add(found);
    if (width === Infinity) this.exactMilliseconds = now() - began;
    return exhaustive ? prices.bound(floors) : -Infinity;
  }

  /** The best bound on `weights · (ticks, cost)` by the deadline, or −Infinity. The first plan is the best known. */
  bound(weights: Weights, plans: readonly Column[][], deadline: number): number {
    const { pool, master } = this;
    const valueOf = ({ ticks, cost }: Column): number => weights.time * ticks + weights.cost * cost;
    const ceiling = total(plans[0], valueOf);
    pool.setWeights(weights);
    pool.add(plans.flat());
    // At first each visit earns most of its share of the route that makes it.
    const prices = new Float64Array(master.rows.length);
    for (const route of plans[0])
      for (const visit of route.visits) prices[visit] = (0.8 * valueOf(route)) / route.visits.length;
    const ascent = new Ascent(pool, master.rows, prices, ceiling);

    // The end is kept for one exhaustive pricing, so that a run that is cut short still gives a bound.
    const began = now();
    const lastCall = (): number =>
      deadline - Math.min(0.5 * (deadline - began), 2 * this.exactMilliseconds || 0.25 * (deadline - began));
    let [bound, rounds] = [-Infinity, 0];
    for (const width of WIDTHS) {
      const values: number[] = [];
      while (
        now() < lastCall() &&
        !((values.at(-1) ?? 0) - (values.at(-1 - PATIENCE) ?? -Infinity) < LEAST_GAIN * ceiling)
      ) {
        const t = now();
        if (values.length > 0) ascent.climb(Math.min(STEPS_A_ROUND, 5 + rounds++));
        const t1 = now();
        bound = Math.max(bound, this.price(prices, weights, width, deadline));
        if (bound >= ceiling * (1 - 1e-7)) return bound;
        const pv = ascent.value;
        ascent.refresh();
        values.push(Math.max(ascent.value, values.at(-1) ?? -Infinity));
        if (process.env.K_LOG)
          process.stdout.write(
            `${(now() - began) | 0} w${width} pool ${(pv / ceiling).toFixed(4)} L ${(ascent.value / ceiling).toFixed(4)} climb ${(t1 - t) | 0} price ${(now() - t1) | 0} step ${(ascent as unknown as { step: number }).step.toPrecision(2)}\n`,
          );
      }
      ascent.steady();
    }
    return bound > -Infinity ? bound : this.price(prices, weights, Infinity, deadline);
  }
}
