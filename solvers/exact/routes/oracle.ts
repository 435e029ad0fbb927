import { greatest, groupBy, least, total } from "../../../model/collections.js";
import { staffRoutes } from "../../../model/plan/crews.js";
import type { Problem } from "../../../model/problem.js";
import { cheaper } from "../../../model/rules/objectives.js";
import { listRoutes } from "../../../model/routes/list.js";
import { Master } from "../../../model/routes/master.js";
import type { Backend } from "../../backends/backend.js";
import { costUnit } from "../../backends/program.js";
import type { Candidate } from "../../method.js";
import { now } from "../../threads/clock.js";
import { checkedSolve, limitRows } from "../checked-solve.js";
import type { Answer, Oracle, Question } from "../oracle.js";
import { type Certificate, ColumnTable } from "./column-table.js";
import { masterProgram } from "./programs.js";
import { Sifter } from "./sifter.js";

/** The most routes that one thread lists, and the most that go into one MIP. */
export const MOST_ROUTES = 1_500_000;
const MOST_MIP_COLUMNS = 150_000;
/** A first MIP on this many columns a row finds a good plan, whose value then rules out most of the others. */
const FIRST_COLUMNS_PER_ROW = Number(process.env.K_FIRST ?? 25);
const GROWTH = 4;

/** Route costs span orders of magnitude under a penalty, so they are scaled by those of the cheapest routes. */
function costScale({ columns }: ColumnTable): number {
  const cheapest = [...groupBy(columns, (column) => column.visits[0]).values()].map((own) =>
    least(own, (column) => column.cost),
  );
  return costUnit(greatest(cheapest, (cost) => cost) || greatest(columns, (column) => column.cost));
}

class RouteSolver {
  private readonly table: ColumnTable;
  private readonly sifter: Sifter;
  private readonly perCost: number;
  /** What the LP says of time alone. It rules out routes under every limit on time. */
  private ofTime?: Certificate;

  constructor(
    private readonly problem: Problem,
    private readonly backend: Backend,
    mostRoutes: number,
  ) {
    const master = new Master(problem);
    this.table = new ColumnTable(master, listRoutes(master, mostRoutes));
    this.sifter = new Sifter(this.table, backend);
    this.perCost = costScale(this.table);
  }

  answer(question: Question, deadline: number): Answer {
    const { columns } = this.table;
    const forTime = question.objective === "time";
    const ofTime = (this.ofTime ??= this.sifter.solve({ time: 1, cost: 0 }, Infinity, deadline));
    const ofCost =
      !forTime || question.maxCost < Infinity
        ? this.sifter.solve({ time: 0, cost: this.perCost }, forTime ? question.toBeat - 1 : question.maxTime, deadline)
        : undefined;
    const guide = forTime ? ofTime : (ofCost ?? ofTime);
    let plan: Candidate | undefined;
    let { toBeat } = question;
    for (let size = FIRST_COLUMNS_PER_ROW * this.table.master.rows.length; ; size *= GROWTH) {
      // A better plan has at most these ticks and this cost, so each certificate leaves only so much room for a route's excess.
      const [maxTime, maxCost] = forTime
        ? [Math.min(question.maxTime, toBeat - 1), question.maxCost]
        : [question.maxTime, Math.min(question.maxCost, toBeat)];
      const [timeRoom, costRoom] = [
        roomIn(ofTime, maxTime, maxCost),
        ofCost ? roomIn(ofCost, maxTime, maxCost) : Infinity,
      ];
      if (timeRoom < 0 || costRoom < 0) return { settled: true, plan };
      let open: number[] = [];
      for (let j = 0; j < columns.length; j++)
        if (ofTime.excess[j] <= timeRoom && (ofCost?.excess[j] ?? 0) <= costRoom) open.push(j);
      if (forTime && maxCost === Infinity) open = this.fastestOf(open);
      const whole = open.length <= 2 * size;
      if (!whole) open = open.sort((a, b) => guide.excess[a] - guide.excess[b]).slice(0, size);
      if (open.length > MOST_MIP_COLUMNS) return { settled: false, plan };

      const found = this.solveOver(open, { ...question, toBeat }, deadline);
      const value = found.plan && (forTime ? Math.round(found.plan.time / this.problem.timeStep) : found.plan.cost);
      if (value !== undefined && cheaper(value, toBeat)) [plan, toBeat] = [found.plan, value];
      if (whole || now() >= deadline) return { settled: whole && found.settled, plan };
    }
  }

  /** Where cost does not matter, one route is enough for each crew, set of visits and scarce vehicle. */
  private fastestOf(open: number[]): number[] {
    const { columns } = this.table;
    const scarce = (vehicle: number): number => (this.problem.limits.count[vehicle] < Infinity ? vehicle : -1);
    const alike = groupBy(open, (j) =>
      [columns[j].crew, scarce(columns[j].vehicle), ...columns[j].visits.toSorted()].join(),
    );
    return [...alike.values()].map((same) =>
      same.reduce((best, j) => (columns[j].ticks < columns[best].ticks ? j : best)),
    );
  }

  private solveOver(open: number[], question: Question, deadline: number): Answer {
    const { table, perCost } = this;
    const { master, columns } = table;
    const forTime = question.objective === "time";
    const [ticks, costs] = [open.map((j) => columns[j].ticks), open.map((j) => perCost * columns[j].cost)];
    const routes = open.map((j, k) => ({ ...table.entriesOf(j), cost: forTime ? ticks[k] : costs[k] }));
    const program = masterProgram(
      master,
      [...routes, ...master.choices.map((choice) => ({ ...choice, cost: 0 }))],
      true,
    );
    program.rows.push(
      ...limitRows(
        question,
        { columns: [...open.keys()], coefficients: ticks },
        { columns: [...open.keys()], coefficients: costs },
        perCost,
      ),
    );
    const cutoff = forTime ? question.toBeat - 0.5 : perCost * question.toBeat * (1 - 1e-9);
    return checkedSolve(
      this.problem,
      this.backend,
      { ...program, cutoff, unit: forTime ? 1 : perCost },
      question,
      deadline,
      (values) => {
        const used = [...open.keys()].filter((k) => values[k] > 0.5);
        return {
          columns: used,
          tours: staffRoutes(
            master.crews,
            used.map((k) => columns[open[k]]),
          ),
        };
      },
    );
  }
}

/** How much excess a route can have in a plan within these bounds. The margin covers rounding noise. */
function roomIn({ prices: { weights }, bound }: Certificate, maxTime: number, maxCost: number): number {
  const most = total(
    [
      [weights.time, maxTime],
      [weights.cost, maxCost],
    ],
    ([weight, limit]) => (weight > 0 ? weight * limit : 0),
  );
  return most - bound + 1e-8 * Math.abs(bound) + 1e-6;
}

/** The set-partitioning model: the LP first, and then a MIP on the routes whose reduced cost can matter. */
export function routeOracle(problem: Problem, backend: Backend, mostRoutes = MOST_ROUTES): Oracle {
  const solver = new RouteSolver(problem, backend, mostRoutes);
  return (question, deadline) => solver.answer(question, deadline);
}
