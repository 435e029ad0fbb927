import type { Instance } from "../../model/instance/schema.js";
import { buildArcModel } from "../../model/milp/arc-model.js";
import type { Model } from "../../model/milp/public-model.js";
import type { Result } from "../../model/plan/result.js";
import { compile } from "../../model/problem.js";
import { programOf } from "../backends/program.js";
import type { SolveOptions } from "../options.js";
import { runMethod } from "../run.js";
import { prove } from "./prove.js";

export type SolveModelOptions = Pick<
  SolveOptions,
  "objective" | "solver" | "points" | "timeLimit" | "threads" | "signal" | "onProgress"
>;

/** Builds the published arc model. One that is too large for memory throws an `InputError`. */
export function buildModel(instance: Instance): Model {
  return { ...buildArcModel(compile(instance)), instance: structuredClone(instance) };
}

/** Solves a model from `buildModel`, with the rows that were added to it. What the result proves holds under them. */
export function solveModel(model: Model, options: SolveModelOptions = {}): Promise<Result> {
  const { solver = "glpk" } = options;
  return runMethod(model.instance, { ...options, method: "exact", formulation: "arcs", solver }, async (run) => {
    const outcome = await prove(run, {
      problem: run.problem,
      solver,
      formulation: "arcs",
      extended: programOf(model.milp),
    });
    return {
      ...outcome,
      notes: [...outcome.notes, "Status and proofs hold for the model as it was given, with any rows added to it."],
    };
  });
}
