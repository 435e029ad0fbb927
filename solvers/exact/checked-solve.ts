import type { Terms } from "../../model/milp/milp.js";
import { evaluate } from "../../model/plan/check.js";
import type { Tour } from "../../model/plan/plan.js";
import type { Problem } from "../../model/problem.js";
import { cheaper } from "../../model/rules/objectives.js";
import type { Backend } from "../backends/backend.js";
import type { Program, ProgramRow } from "../backends/program.js";
import { secondsUntil } from "../threads/clock.js";
import { SOLVER_TOLERANCE } from "./ledger.js";
import type { Answer, Question } from "./oracle.js";

/** How a formulation reads a solution. */
export interface Reading {
  tours: Tour[];
  /** The binary columns at 1 that make up these tours. */
  columns: number[];
}

const MOST_CUTS = 50;

/** The ε-constraints, on ticks and on cost times `perCost`. Their slack keeps a plan on the bound feasible to a solver. */
export function limitRows({ maxTime, maxCost }: Question, ticks: Terms, cost: Terms, perCost: number): ProgramRow[] {
  const rows = [
    { ...ticks, lower: -Infinity, upper: maxTime + 0.25 },
    { ...cost, lower: -Infinity, upper: perCost * maxCost * (1 + 1e-7) + 1e-7 },
  ];
  return rows.filter(({ upper }) => upper < Infinity);
}

/** The row that forbids setting all these binary columns at once. */
function noGood(columns: number[]): ProgramRow {
  return { columns, coefficients: columns.map(() => 1), lower: -Infinity, upper: columns.length - 1 };
}

/**
 * Solves a program that stands for a question, and trusts nothing but the routes: they are checked and priced anew.
 * A solver's tolerances can let through routes that break a rule or a bound. Those are cut off, and it solves again.
 * `unit` is what one tick or one unit of cost counts in the program's objective.
 */
export function checkedSolve(
  problem: Problem,
  backend: Backend,
  program: Program & { unit: number },
  question: Question,
  deadline: number,
  read: (values: Float64Array) => Reading,
): Answer {
  const rows = [...program.rows];
  for (let cuts = 0; cuts < MOST_CUTS; cuts++) {
    const { status, values } = backend({ ...program, rows }, secondsUntil(deadline));
    if (!values) return { settled: status === "infeasible" };
    const { tours, columns } = read(values);
    const { time, cost, violations } = evaluate(problem, tours);
    const ticks = Math.round(time / problem.timeStep);
    if (violations.length > 0 || ticks > question.maxTime || cheaper(question.maxCost, cost)) {
      if (status !== "optimal") return { settled: false };
      rows.push(noGood(columns));
      continue;
    }
    // The solver's proof is about its own objective value, so the plan's real one must be no worse.
    const claimed =
      program.cost.reduce((sum, coefficient, column) => sum + coefficient * values[column], 0) / program.unit;
    const confirmed =
      question.objective === "time" ? ticks < claimed + 0.999 : cost <= claimed + 10 * SOLVER_TOLERANCE * cost + 1e-9;
    return { settled: status === "optimal" && confirmed, plan: { time, cost, tours } };
  }
  throw new Error("the solver keeps returning plans that break the model");
}
