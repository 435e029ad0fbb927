import { range } from "../../model/collections.js";
import { InputError } from "../../model/errors.js";
import { type Candidate, type Outcome, pointsWanted, type Run } from "../method.js";
import { now, until } from "../threads/clock.js";
import { Thread } from "../threads/thread.js";
import { agendaFor, type Goal } from "./agenda.js";
import { Ledger } from "./ledger.js";
import type { Lane } from "./oracle.js";
import { sweep, type SweepReport } from "./sweep.js";
import type * as worker from "./worker.js";

/** Solvers are asked to stop this long before their workers are ended, so that they hand over their best plan. */
const HANDOVER_MILLISECONDS = 250;
/** Each lane holds a whole model and a solver. */
const MOST_LANES = 16;

export function goalOf({ settings }: Run): Goal {
  return settings.objective === "both" ? pointsWanted(settings, true) : settings.objective;
}

/** What the ledger proves about the goal, and nothing more. */
export function outcomeOf(ledger: Ledger, goal: Goal, { solves, failures }: SweepReport): Outcome {
  const agenda = agendaFor(ledger, goal);
  const reached = agenda.questions.length === 0 && !ledger.refuted;
  const whole = ledger.complete && agenda.entries.length === ledger.entries.length;
  const notes = [...new Set(failures)].map(
    (failure) => `A solve failed, and what it would have proved is left open: ${failure}.`,
  );
  if (ledger.refuted)
    notes.push(
      "The solver claimed an optimum that another plan beats, so no plan is marked as proven. Try another --solver.",
    );
  // Cut short, it still prefers the points that it was proving to others that thinning might choose.
  const onGrid =
    typeof goal === "number" &&
    agenda.entries.length === goal &&
    agenda.entries.some((entry) => ledger.isProven(entry));
  const entries = reached || onGrid ? agenda.entries : ledger.entries;
  return {
    method: "exact",
    front: entries.map((entry) => ({ ...entry.plan, proven: ledger.isProven(entry) })),
    proof: !reached ? undefined : entries.length === 0 ? "infeasible" : whole ? "complete" : "asked",
    notes,
    effort: { solves },
  };
}

/** Runs the ε-constraint method on worker threads, from some known plans. A model that is refused throws. */
export async function prove(run: Run, setup: worker.Setup, known: readonly Candidate[] = []): Promise<Outcome> {
  const ledger = new Ledger(run.problem.timeStep);
  for (const plan of known) ledger.addPlan(plan);
  const goal = goalOf(run);
  const threads = range(typeof goal === "number" ? Math.min(run.settings.threads, MOST_LANES) : 1).map(
    () => new Thread<typeof worker>("exact/worker"),
  );
  const refusal = new AbortController();
  const deadline = run.deadline - HANDOVER_MILLISECONDS;

  const lanes = threads.map((thread): Lane => async (question, signal) => {
    const faults = thread.fresh ? await thread.call("prepare", setup, signal) : [];
    if (faults.length > 0) refusal.abort(new InputError(faults));
    return now() < deadline ? thread.call("answer", { question, deadline }, signal) : { settled: false };
  });
  const report = (): void =>
    run.report(
      "exact",
      ledger.entries.map((entry) => entry.plan),
    );
  const ticker = setInterval(report, 500);
  try {
    const swept = await until(run.deadline, AbortSignal.any([run.signal, refusal.signal]), (signal) =>
      sweep(ledger, goal, lanes, signal, report),
    );
    refusal.signal.throwIfAborted();
    const outcome = outcomeOf(ledger, goal, swept);
    if (!outcome.proof && now() >= deadline) outcome.notes.push("The time limit came before the proof was done.");
    return outcome;
  } finally {
    clearInterval(ticker);
    await Promise.all(threads.map((thread) => thread.close()));
  }
}
