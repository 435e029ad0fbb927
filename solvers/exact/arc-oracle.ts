import { greatest } from "../../model/collections.js";
import { type ArcModel, buildArcModel } from "../../model/milp/arc-model.js";
import { toursOf } from "../../model/milp/plan-values.js";
import type { Problem } from "../../model/problem.js";
import type { Backend } from "../backends/backend.js";
import { costUnit, dense, type Program, programOf } from "../backends/program.js";
import { checkedSolve, limitRows, type Reading } from "./checked-solve.js";
import type { Oracle } from "./oracle.js";

/** The solvers' WebAssembly memory holds about this many π. */
const MOST_ARCS_SOLVED = 150_000;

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
  const scaledCost = { ...cost, coefficients: cost.coefficients.map((value) => perCost * value) };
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
    const rows = [...base.rows, ...limitRows(question, ticks, scaledCost, perCost)];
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
