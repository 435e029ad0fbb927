import { type Fault, InputError } from "../../model/errors.js";
import { hasTraits } from "../../model/primitives/traits.js";
import type { Problem } from "../../model/problem.js";
import { ROUTE_MODEL_NEEDS } from "../../model/routes/master.js";
import { loadBackend, type SolverName } from "../backends/backend.js";
import type { Backend } from "../backends/program.js";
import type { Formulation } from "../options.js";
import type { Extension } from "./extension.js";
import type { Answer, Oracle, Question } from "./oracle.js";

export interface Setup {
  problem: Problem;
  solver: SolverName;
  formulation: Formulation;
  /** The arc model with a user's rows. */
  extension?: Extension;
}

let oracle: Oracle | undefined;

/** Loading a solver takes longer than a small proof, so it stays for this worker's next job. One that throws ends the worker. */
const backends: Partial<Record<SolverName, Promise<Backend>>> = {};
const backendOf = (solver: SolverName): Promise<Backend> => (backends[solver] ??= loadBackend(solver));

/** Builds the model, or returns why it is refused. */
export async function prepare({ problem, solver, formulation, extension }: Setup): Promise<readonly Fault[]> {
  oracle = undefined;
  try {
    // Only one formulation is loaded, since start-up is much of the time of a small proof.
    if (formulation === "arcs")
      oracle = (await import("./arc-oracle.js")).arcOracle(problem, await backendOf(solver), extension);
    else if (hasTraits(problem, ROUTE_MODEL_NEEDS))
      oracle = (await import("./routes/oracle.js")).routeOracle(problem, await backendOf(solver));
    else oracle = await (await import("./branching/oracle.js")).branchingOracle(problem);
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.faults;
    throw error;
  }
}

export function answer({ question, deadline }: { question: Question; deadline: number }): Answer {
  if (!oracle) throw new Error("the worker lost its model");
  return oracle(question, deadline);
}

/** The names of added rows that together leave no plan. */
export async function blame({
  setup,
  deadline,
}: {
  setup: Required<Setup>;
  deadline: number;
}): Promise<string[] | undefined> {
  const { conflictingRows } = await import("./conflict.js");
  return conflictingRows(setup.problem, await backendOf(setup.solver), setup.extension, deadline);
}
