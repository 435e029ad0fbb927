import { InputError } from "../model/errors.js";
import { arcEstimate } from "../model/milp/size.js";
import { afterSearch, proveFrom } from "./exact/exact.js";
import type { Method, Outcome, Run } from "./method.js";
import { defaultSeconds, search } from "./search/search.js";
import { now } from "./threads/clock.js";

/** Beyond this many arcs, a proof is out of reach. */
const MOST_ARCS = 1500;
/** With no time limit, a proof gets this long. */
const PROOF_SECONDS = 30;
/** The search before a proof gets this share of the time, at most. */
const SEARCH_SHARE = 0.3;

const TOO_LARGE = "The instance is too large for a proof, so auto searched.";

function saying(outcome: Outcome, note: string): Outcome {
  return { ...outcome, notes: [note, ...outcome.notes] };
}

/** Searches first, so that a proof that runs out of time costs no plan, and then proves what it can. */
async function searchThenProve(run: Run): Promise<Outcome> {
  const { problem } = run;
  const deadline = run.deadline < Infinity ? run.deadline : now() + 1000 * PROOF_SECONDS;
  const found = await search({
    ...run,
    deadline: now() + Math.min(SEARCH_SHARE * (deadline - now()), 500 * defaultSeconds(problem)),
  });
  const proved = await proveFrom({ ...run, deadline }, found.front).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
  if (!proved) return saying(found, TOO_LARGE);
  const outcome = afterSearch(found, proved);
  if (outcome.proof) return saying(outcome, "The instance is small, so auto solved it exactly.");
  return saying({ ...outcome, method: "search" }, "auto searched, and then proved what it could in the time.");
}

/** Proves the front where the instance is small, and searches otherwise. */
export const auto: Method = async (run) => {
  if (arcEstimate(run.problem) <= MOST_ARCS) return searchThenProve(run);
  return saying(await search(run), TOO_LARGE);
};
