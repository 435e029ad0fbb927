import { total } from "../../../model/collections.js";
import { describeViolation, evaluate } from "../../../model/plan/check.js";
import { staffRoutes } from "../../../model/plan/crews.js";
import type { Column } from "../../../model/routes/list.js";
import { cheaper } from "../../../model/rules/objectives.js";
import type { Backend } from "../../backends/backend.js";
import type { Weights } from "../../front/weighted.js";
import type { Candidate } from "../../method.js";
import { now } from "../../threads/clock.js";
import { checkedSolve, limitRows } from "../checked-solve.js";
import type { Question } from "../oracle.js";
import { splitByCenter } from "./branch.js";
import type { Certificate, ColumnTable } from "./column-table.js";
import { type Collector, walkCovers } from "./covers.js";
import { type Box, cutDown, fastestOf, survivors } from "./narrow.js";
import { masterProgram } from "./programs.js";
import { Sifter } from "./sifter.js";
import type { Stock } from "./stock.js";

/** How much of each kind of work is quick. */
export interface Effort {
  /** The columns of a MIP. */
  fewColumns: number;
  /** The looks at a route in a walk through the covers. */
  fewLooks: number;
}

export interface Means extends Effort {
  stock: Stock;
  backend: Backend;
  /** The factor that scales costs for the solver. */
  perCost: number;
}

export const BY_TIME: Weights = { time: 1, cost: 0 };

const MOST_MIP_COLUMNS = 150_000;
const GROWTH = 4;
/** A question that needs branching is a hard one, and a walk in one of its branches gets this share of the effort. */
const WALK_IN_BRANCH = 0.2;

/** Looks for a plan that beats a question's best. Each step returns whether it proved that the columns hold no better one. */
export class Hunt implements Collector {
  /** The best plan that it has found. */
  plan?: Candidate;
  private toBeat: number;
  private readonly forTime: boolean;

  constructor(
    private readonly means: Means,
    private readonly question: Question,
    private readonly deadline: number,
  ) {
    this.toBeat = question.toBeat;
    this.forTime = question.objective === "time";
  }

  get box(): Box {
    const { maxTime, maxCost } = this.question;
    return this.forTime
      ? { maxTime: Math.min(maxTime, this.toBeat - 1), maxCost }
      : { maxTime, maxCost: Math.min(maxCost, this.toBeat) };
  }

  private get weights(): Weights {
    return this.forTime ? BY_TIME : { time: 0, cost: this.means.perCost };
  }

  /** Takes these routes for the best plan, if they answer the question better. They must make a plan. */
  offer(routes: readonly Column[]): void {
    const { problem, crews } = this.means.stock.master;
    const price = total(routes, (route) => route.cost);
    const value = this.forTime ? total(routes, (route) => route.ticks) : price;
    if (!cheaper(value, this.toBeat) || cheaper(this.question.maxCost, price)) return;
    const tours = staffRoutes(crews, routes);
    const { time, cost, violations } = evaluate(problem, tours);
    if (violations.length > 0) throw new Error(`a cover of the visits breaks ${describeViolation(violations[0])}`);
    [this.plan, this.toBeat] = [{ time, cost, tours }, value];
  }

  /** Tries to settle the question with no solver, in a share of the effort that is quick. */
  walk(table: ColumnTable, certificates: readonly Certificate[], share = 1): boolean {
    return walkCovers(table, certificates, this.means.stock, this, share * this.means.fewLooks);
  }

  /** Settles the question over all routes, given what their LPs say. */
  run(table: ColumnTable, certificates: readonly Certificate[]): boolean {
    const { backend, fewColumns } = this.means;
    if (this.walk(table, certificates)) return true;
    for (let size = fewColumns; ; size *= GROWTH) {
      let open = survivors(table, certificates, this.box);
      if (!open) return true;
      if (this.box.maxCost === Infinity && this.forTime) open = fastestOf(table.master, open);
      if (size > fewColumns && this.toBeat < Infinity && open.length > fewColumns) {
        const cut = cutDown(table.master, open, this.weights, this.box, fewColumns / 2, backend, this.deadline);
        return !cut || this.branch(cut);
      }
      if (open.length <= 2 * size) return this.solveOver(table.only(open));
      this.solveOver(table.only(open.slice(0, size)));
      if (now() >= this.deadline) return false;
    }
  }

  /**
   * Branches on patients' centers. They are all that ties the days together, so a few such choices close most of the
   * LP's gap, where a solver that branches on single routes gets nowhere.
   */
  private branch(table: ColumnTable): boolean {
    const { backend, fewColumns } = this.means;
    const { maxTime } = this.question;
    const sifter = new Sifter(table, backend, 4 * table.master.rows.length);
    const { certificate, mixture } = sifter.solve(this.weights, this.forTime ? Infinity : maxTime, this.deadline);
    const certificates =
      maxTime < Infinity ? [certificate, sifter.solve(BY_TIME, Infinity, this.deadline).certificate] : [certificate];
    if (this.walk(table, certificates, WALK_IN_BRANCH)) return true;
    for (let size = fewColumns; now() < this.deadline; size *= GROWTH) {
      const open = survivors(table, certificates, this.box);
      if (!open) return true;
      const halves = open.length > 0.75 * fewColumns ? splitByCenter(table.master, open, mixture) : undefined;
      if (halves) return halves.map((half) => this.branch(table.only(half))).every(Boolean);
      if (open.length <= 2 * size) return this.solveOver(table.only(open));
      this.solveOver(table.only(open.slice(0, size)));
    }
    return false;
  }

  private solveOver(table: ColumnTable): boolean {
    const { forTime, question, toBeat } = this;
    const { backend, perCost } = this.means;
    const { columns, master } = table;
    if (columns.length > MOST_MIP_COLUMNS)
      throw new Error(`${columns.length.toLocaleString("en")} routes are too many for one MIP`);
    const all = [...columns.keys()];
    const [ticks, costs] = [columns.map((column) => column.ticks), columns.map((column) => perCost * column.cost)];
    const routes = all.map((j) => ({ ...table.entriesOf(j), cost: forTime ? ticks[j] : costs[j] }));
    const program = masterProgram(
      table.rows,
      [...routes, ...master.choices.map((choice) => ({ ...choice, cost: 0 }))],
      true,
    );
    program.rows.push(
      ...limitRows(question, { columns: all, coefficients: ticks }, { columns: all, coefficients: costs }, perCost),
    );
    const cutoff = forTime ? toBeat - 0.5 : perCost * toBeat * (1 - 1e-9);
    const { plan, settled } = checkedSolve(
      master.problem,
      backend,
      { ...program, cutoff, unit: forTime ? 1 : perCost },
      question,
      this.deadline,
      (values) => {
        const used = all.filter((j) => values[j] > 0.5);
        return {
          columns: used,
          tours: staffRoutes(
            master.crews,
            used.map((j) => columns[j]),
          ),
        };
      },
    );
    const value = !plan ? Infinity : forTime ? Math.round(plan.time / master.problem.timeStep) : plan.cost;
    if (cheaper(value, toBeat)) [this.plan, this.toBeat] = [plan, value];
    return settled;
  }
}
