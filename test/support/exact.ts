import { expect } from "vitest";
import type { Instance } from "../../index.js";
import { compile, type Problem } from "../../model/problem.js";
import { type Backend, loadBackend, type SolverName } from "../../solvers/backends/backend.js";
import { Ledger } from "../../solvers/exact/ledger.js";
import type { Oracle } from "../../solvers/exact/oracle.js";
import { sweep } from "../../solvers/exact/sweep.js";

const backends: Partial<Record<SolverName, Promise<Backend>>> = {};

/** The complete front from a formulation, on this thread, since starting a worker takes longer than a tiny solve. */
export async function frontOf(
  instance: Instance,
  solver: SolverName,
  create: (problem: Problem, backend: Backend) => Oracle | Promise<Oracle>,
) {
  const problem = compile(instance);
  const oracle = await create(problem, await (backends[solver] ??= loadBackend(solver)));
  const ledger = new Ledger(problem.timeStep);
  const { failures } = await sweep(
    ledger,
    Infinity,
    [async (question) => oracle(question, Infinity)],
    new AbortController().signal,
  );
  expect(failures).toEqual([]);
  expect(ledger.complete).toBe(true);
  return ledger.entries.map((entry) => entry.plan);
}
