import { greatest, groupBy, least } from "../../../model/collections.js";
import { arcsThatFitMemory } from "../../../model/milp/size.js";
import { staffRoutes } from "../../../model/plan/crews.js";
import type { Problem } from "../../../model/problem.js";
import { type Column, listRoutes } from "../../../model/routes/list.js";
import { Master } from "../../../model/routes/master.js";
import { cheaper } from "../../../model/rules/objectives.js";
import type { Backend } from "../../backends/backend.js";
import { costUnit } from "../../backends/program.js";
import type { Candidate } from "../../method.js";
import { now } from "../../threads/clock.js";
import { checkedSolve, limitRows } from "../checked-solve.js";
import type { Answer, Oracle, Question } from "../oracle.js";
import { type Certificate, ColumnTable } from "./column-table.js";
import { cutDown, fastestOf, survivors } from "./narrow.js";
import { masterProgram } from "./programs.js";
import { Sifter } from "./sifter.js";

/** The most routes that one thread lists, and the most that go into one MIP. */
const MOST_ROUTES = 1_500_000;
const MOST_MIP_COLUMNS = 150_000;
/** A MIP on this many columns is quick. With more, cuts come first, and then a MIP on the likeliest finds a better plan to beat. */
const FEW_COLUMNS = 1200;
const GROWTH = 4;
const BY_TIME = { time: 1, cost: 0 };

/** Route costs span orders of magnitude under a penalty, so they are scaled by those of the cheapest routes. */
function costScale(columns: readonly Column[]): number {
  const cheapest = [...groupBy(columns, (column) => column.visits[0]).values()].map((own) =>
    least(own, (column) => column.cost),
  );
  return costUnit(greatest(cheapest, (cost) => cost) || greatest(columns, (column) => column.cost));
}

class RouteSolver {
  private readonly master: Master;
  private readonly table: ColumnTable;
  private readonly sifter: Sifter;
  private readonly perCost: number;
  /** What the LP says of time alone. It rules out routes under every limit on time. */
  private ofTime?: Certificate;

  constructor(
    private readonly problem: Problem,
    private readonly backend: Backend,
    private readonly fewColumns: number,
  ) {
    this.master = new Master(problem);
    this.table = new ColumnTable(this.master, listRoutes(this.master, Math.min(MOST_ROUTES, 3 * arcsThatFitMemory())));
    this.sifter = new Sifter(this.table, backend);
    this.perCost = costScale(this.table.columns);
  }

  answer(question: Question, deadline: number): Answer {
    const { master, sifter, backend, fewColumns } = this;
    const forTime = question.objective === "time";
    const byCost = { time: 0, cost: this.perCost };
    const certificates = [(this.ofTime ??= sifter.solve(BY_TIME, Infinity, deadline).certificate)];
    if (!forTime) certificates.unshift(sifter.solve(byCost, question.maxTime, deadline).certificate);
    else if (question.maxCost < Infinity)
      certificates.push(sifter.solve(byCost, question.toBeat - 1, deadline).certificate);

    let plan: Candidate | undefined;
    let { toBeat } = question;
    // A tiny model is swept with no search before it, so a first, tinier MIP supplies the plan to beat.
    const tiny = this.table.columns.length <= fewColumns;
    for (let size = tiny ? Math.min(fewColumns, master.rows.length) : fewColumns; ; size *= GROWTH) {
      const box = forTime
        ? { ...question, maxTime: Math.min(question.maxTime, toBeat - 1) }
        : { ...question, maxCost: Math.min(question.maxCost, toBeat) };
      let open = survivors(this.table, certificates, box);
      if (open && forTime && box.maxCost === Infinity) open = fastestOf(master, open);
      const cuttable = open && open.length > fewColumns && toBeat < Infinity;
      const likely =
        open &&
        (cuttable
          ? cutDown(master, open, forTime ? BY_TIME : byCost, box, fewColumns / 2, backend, deadline)
          : new ColumnTable(master, open));
      if (!likely) return { settled: true, plan };
      const whole = likely.columns.length <= 2 * size;
      const table = whole ? likely : likely.head(size);
      if (table.columns.length > MOST_MIP_COLUMNS) return { settled: false, plan };

      const found = this.solveOver(table, { ...question, toBeat }, deadline);
      const value = found.plan && (forTime ? Math.round(found.plan.time / this.problem.timeStep) : found.plan.cost);
      if (value !== undefined && cheaper(value, toBeat)) [plan, toBeat] = [found.plan, value];
      if (whole || now() >= deadline) return { settled: whole && found.settled, plan };
    }
  }

  private solveOver(table: ColumnTable, question: Question, deadline: number): Answer {
    const { master, perCost } = this;
    const { columns } = table;
    const all = [...columns.keys()];
    const forTime = question.objective === "time";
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
    const cutoff = forTime ? question.toBeat - 0.5 : perCost * question.toBeat * (1 - 1e-9);
    return checkedSolve(
      this.problem,
      this.backend,
      { ...program, cutoff, unit: forTime ? 1 : perCost },
      question,
      deadline,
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
  }
}

/** The set-partitioning model: the LP first, and then a MIP on the routes whose reduced cost can matter. */
export function routeOracle(problem: Problem, backend: Backend, fewColumns = FEW_COLUMNS): Oracle {
  const solver = new RouteSolver(problem, backend, fewColumns);
  return (question, deadline) => solver.answer(question, deadline);
}
