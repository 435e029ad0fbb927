import { greatest } from "../../model/collections.js";
import { type ArcModel, buildArcModel } from "../../model/milp/arc-model.js";
import type { Terms } from "../../model/milp/milp.js";
import { toursOf } from "../../model/milp/plan-values.js";
import type { Problem } from "../../model/problem.js";
import type { Backend } from "../backends/backend.js";
import { dense, type Program, programOf, type ProgramRow } from "../backends/program.js";
import { checkedSolve, type Reading } from "./checked-solve.js";
import type { Oracle } from "./oracle.js";

/** The solvers' WebAssembly memory holds about this many π. */
export const MOST_ARCS_SOLVED = 150_000;

/** Scales costs to around a thousand, where the solvers' absolute tolerances neither blur nor overflow them. */
export function costUnit(largest: number): number {
  return largest > 0 ? 2 ** Math.round(Math.log2(1000 / largest)) : 1;
}

function bound({ columns, coefficients }: Terms, unit: number, most: number): ProgramRow[] {
  if (most === Infinity) return [];
  return [{ columns, coefficients: coefficients.map((value) => value * unit), lower: -Infinity, upper: most }];
}

/** Whether a user's row holds σ or B, so that the starts are the solver's to choose. */
function constrainsStarts(model: ArcModel, program: Program): boolean {
  const starts = new Set([...model.sigma.where(), ...model.B.where()].map((variable) => variable.column));
  return program.rows.slice(model.milp.rows.length).some((row) => row.columns.some((column) => starts.has(column)));
}

/** The published arc model. `extended` is its program with a user's own variables and rows after the model's. */
export function arcOracle(problem: Problem, backend: Backend, extended?: Program): Oracle {
  const model = buildArcModel(problem, { maxArcs: MOST_ARCS_SOLVED });
  const base = extended ?? programOf(model.milp);
  const [time, cost] = [model.milp.termsOf(model.time), model.milp.termsOf(model.cost)];
  const ticks = { ...time, coefficients: time.coefficients.map((minutes) => Math.round(minutes / problem.timeStep)) };
  const perCost = costUnit(greatest(cost.coefficients, (value) => value));
  const keepStarts = constrainsStarts(model, base);

  const read = (values: Float64Array): Reading => {
    const startOf = (visit: number): number =>
      Math.round((1e6 * values[model.sigma.at(problem.visits[visit].id).column]) / problem.timeStep) / 1e6;
    return {
      tours: toursOf(model, values).map((tour) => (keepStarts ? { ...tour, starts: tour.visits.map(startOf) } : tour)),
      columns: model.drives.map((drive) => drive.pi.column).filter((column) => values[column] > 0.5),
    };
  };
  return (question, deadline) => {
    const [terms, unit] = question.objective === "time" ? [ticks, 1] : [cost, perCost];
    const rows = [
      ...base.rows,
      ...bound(ticks, 1, question.maxTime + 0.25),
      ...bound(cost, perCost, question.maxCost * perCost * (1 + 1e-7) + 1e-7),
    ];
    const answer = checkedSolve(
      problem,
      backend,
      { ...base, cost: dense(terms, base.cost.length, unit), rows, unit },
      question,
      deadline,
      read,
    );
    if (answer.settled && !answer.plan && question.toBeat < Infinity)
      throw new Error("the solver calls a feasible model infeasible");
    return answer;
  };
}
