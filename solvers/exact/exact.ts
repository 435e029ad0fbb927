import { InputError } from "../../model/errors.js";
import type { Candidate, Method, Outcome, Run } from "../method.js";
import type { Formulation } from "../options.js";
import { search, withPartialPlan } from "../search/search.js";
import { now } from "../threads/clock.js";
import { prove } from "./prove.js";

/** Up to this many visits, glpk.js is done before HiGHS has started up, and a search would save nothing. */
const FEW_VISITS = 14;
/** The search that gives a sweep its start gets this long for each pair of visits, and at most this share of the time. */
const MILLISECONDS_PER_PAIR = 0.6;
const SEARCH_SHARE = 0.2;
const LONGEST_SEARCH = 30_000;

/** Proves from some known plans, on the formulation and solver of the settings or else on the fastest. */
export async function proveFrom(run: Run, known: readonly Candidate[]): Promise<Outcome> {
  const { problem, settings } = run;
  const on = async (formulation: Formulation): Promise<Outcome> => {
    const solver =
      settings.solver ?? (formulation === "routes" && problem.visits.length > FEW_VISITS ? "highs" : "glpk");
    return { ...(await prove(run, { problem, solver, formulation }, known)), chosen: { solver, formulation } };
  };
  if (settings.formulation) return on(settings.formulation);
  return on("routes").catch((refusal: unknown) => {
    if (!(refusal instanceof InputError)) throw refusal;
    // Long routes through a few visits are too many to list, and yet make few arcs.
    return on("arcs").catch((error: unknown) =>
      Promise.reject(
        error instanceof InputError ? new InputError([...refusal.faults, ...error.faults]) : (error as Error),
      ),
    );
  });
}

/** Adds what a search did to the outcome of the proof that started from it. */
export function afterSearch(found: Outcome, proved: Outcome): Outcome {
  return {
    ...found,
    ...proved,
    notes: [...found.notes, ...proved.notes],
    effort: { ...found.effort, ...proved.effort },
  };
}

export const exact: Method = async (run) => {
  const { problem, settings } = run;
  if (settings.formulation === "arcs" || problem.visits.length <= FEW_VISITS)
    return withPartialPlan(run, await proveFrom(run, []));
  const milliseconds = Math.min(
    MILLISECONDS_PER_PAIR * problem.visits.length ** 2,
    SEARCH_SHARE * (run.deadline - now()),
    LONGEST_SEARCH,
  );
  const found = await search({ ...run, deadline: now() + milliseconds });
  return afterSearch(found, await proveFrom(run, found.front));
};
