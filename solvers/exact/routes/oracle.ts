import { greatest, groupBy, least } from "../../../model/collections.js";
import { arcsThatFitMemory } from "../../../model/milp/size.js";
import type { Problem } from "../../../model/problem.js";
import { type Column, listRoutes } from "../../../model/routes/list.js";
import { Master } from "../../../model/routes/master.js";
import type { Backend } from "../../backends/backend.js";
import { costUnit } from "../../backends/program.js";
import type { Oracle } from "../oracle.js";
import { type Certificate, ColumnTable } from "./column-table.js";
import { BY_TIME, type Effort, Hunt } from "./hunt.js";
import { Sifter } from "./sifter.js";
import { Stock } from "./stock.js";

/** The most routes that one thread lists. A route takes a third of the memory of an arc. */
const MOST_ROUTES = 1_500_000;
const QUICK: Effort = { fewColumns: 1200, fewLooks: 2e7 };
/** The share of a quick walk that is tried with the last question's prices, before an LP gives better ones. */
const WITH_OLD_PRICES = 0.01;

/** Route costs span orders of magnitude under a penalty, so they are scaled by those of the cheapest routes. */
function costScale(columns: readonly Column[]): number {
  const cheapest = [...groupBy(columns, (column) => column.visits[0]).values()].map((own) =>
    least(own, (column) => column.cost),
  );
  return costUnit(greatest(cheapest, (cost) => cost) || greatest(columns, (column) => column.cost));
}

/** The set-partitioning model: the LP first, and then a walk or MIPs over the routes whose reduced cost can matter. */
export function routeOracle(problem: Problem, backend: Backend, effort = QUICK): Oracle {
  const master = new Master(problem);
  const table = new ColumnTable(master, listRoutes(master, Math.min(MOST_ROUTES, 3 * arcsThatFitMemory())));
  const sifter = new Sifter(table, backend);
  const stock = new Stock(master);
  const perCost = costScale(table.columns);
  /** What the LP says of time alone. It rules out routes under every limit on time. */
  let ofTime: Certificate | undefined;
  /** The certificates of the last question. They hold for every question, and are sharp for those near it. */
  let certificates: Certificate[] = [];

  return (question, deadline) => {
    const hunt = new Hunt({ ...effort, stock, backend, perCost }, question, deadline);
    if (certificates.length > 0 && hunt.walk(table, certificates, WITH_OLD_PRICES))
      return { settled: true, plan: hunt.plan };
    const ofCost = (maxTime: number): Certificate =>
      sifter.solve({ time: 0, cost: perCost }, maxTime, deadline).certificate;
    certificates = [(ofTime ??= sifter.solve(BY_TIME, Infinity, deadline).certificate)];
    if (question.objective === "cost") certificates.unshift(ofCost(question.maxTime));
    else if (question.maxCost < Infinity) certificates.push(ofCost(question.toBeat - 1));
    const settled = hunt.run(table, certificates);
    return { settled, plan: hunt.plan };
  };
}
