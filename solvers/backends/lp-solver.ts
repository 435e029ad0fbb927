import { createRequire } from "node:module";
import { greatest } from "../../model/collections.js";
import type { Backend } from "./backend.js";
import type { Program } from "./program.js";

interface LpSolverModel {
  optimize: string;
  opType: "min";
  constraints: Record<string, { min?: number; max?: number }>;
  variables: Record<string, Record<string, number>>;
  ints: Record<string, 1>;
  unrestricted: Record<string, 1>;
  options: { presolve: boolean; exitOnCycles: boolean };
}

interface LpSolver {
  Solve(model: LpSolverModel): { feasible: boolean; bounded: boolean } & Record<string, unknown>;
  lastSolvedModel: { messages: string[] };
}

function modelOf({ cost, lower, upper, integer, rows }: Program): LpSolverModel {
  const model: LpSolverModel = {
    optimize: "objective",
    opType: "min",
    constraints: {},
    variables: {},
    ints: {},
    unrestricted: {},
    options: { presolve: false, exitOnCycles: true },
  };
  const constrain = (name: string, min: number, max: number): void => {
    model.constraints[name] = { ...(min > -Infinity ? { min } : {}), ...(max < Infinity ? { max } : {}) };
  };
  cost.forEach((objective, column) => {
    const name = `x${column}`;
    model.variables[name] = { objective };
    if (integer[column]) model.ints[name] = 1;
    if (lower[column] < 0) model.unrestricted[name] = 1;
    const least = lower[column] === 0 ? -Infinity : lower[column];
    if (least === -Infinity && upper[column] === Infinity) return;
    constrain(`b${column}`, least, upper[column]);
    model.variables[name][`b${column}`] = 1;
  });
  rows.forEach((row, r) => {
    if (row.columns.length === 0) return;
    // It does not scale rows itself, and cycles for ever on unscaled ones.
    const scale = greatest(row.coefficients, Math.abs);
    constrain(`r${r}`, row.lower / scale, row.upper / scale);
    row.columns.forEach((column, k) => (model.variables[`x${column}`][`r${r}`] = row.coefficients[k] / scale));
  });
  return model;
}

/** It gets no time limit, because it reports a time-out as it does an optimum. Its worker is ended instead. */
export function load(): Backend {
  const loaded = createRequire(import.meta.url)("javascript-lp-solver") as LpSolver & { default?: LpSolver };
  const solver = loaded.default ?? loaded;
  return (program) => {
    const result = solver.Solve(modelOf(program));
    // It gives up on a cycle with a message, and then calls the model, or one of its branches, infeasible.
    if (solver.lastSolvedModel.messages.length > 0) return { status: "stopped" };
    if (!result.feasible) return { status: "infeasible" };
    if (!result.bounded) return { status: "stopped" };
    return { status: "optimal", values: program.cost.map((_, column) => Number(result[`x${column}`] ?? 0)) };
  };
}
