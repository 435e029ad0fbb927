import { hashInstance } from "../model/instance/hash.js";
import type { Instance } from "../model/instance/schema.js";
import { type Result, RESULT_FORMAT } from "../model/plan/result.js";
import { compile } from "../model/problem.js";
import { VERSION } from "../model/version.js";
import { conclude } from "./conclude.js";
import type { Method, Run } from "./method.js";
import { settle, type SolveOptions } from "./options.js";
import { now } from "./threads/clock.js";

/** Runs a method on an instance: instance → method → front → check → result. `started` is when the time limit began. */
export async function runMethod(
  instance: Instance,
  options: SolveOptions,
  method: Method,
  started = now(),
): Promise<Result> {
  const settings = settle(options);
  const problem = compile(instance);
  const instanceHash = hashInstance(instance);
  const deadline = started + 1000 * (settings.timeLimit ?? Infinity);
  const seconds = (): number => Math.round(now() - started) / 1000;
  const signal = options.signal ?? new AbortController().signal;
  const report: Run["report"] = (method, front, own = deadline) => {
    const end = deadline < Infinity ? deadline : own;
    const secondsLeft = end < Infinity ? Math.max(0, end - now()) / 1000 : undefined;
    options.onProgress?.({
      method,
      seconds: seconds(),
      secondsLeft,
      plans: front.length,
      time: front[0]?.time,
      cost: front.at(-1)?.cost,
    });
  };

  const outcome = await method({ problem, settings, deadline, signal, report });
  const { notes, ...conclusion } = conclude(problem, settings, outcome);
  return {
    format: RESULT_FORMAT,
    instance: problem.name,
    instanceHash,
    method: outcome.method,
    ...conclusion,
    ...(outcome.bounds ? { bounds: outcome.bounds } : {}),
    notes: signal.aborted && conclusion.status !== "optimal" ? [...notes, "The run was interrupted."] : notes,
    version: VERSION,
    options: { ...settings, ...outcome.chosen },
    seed: settings.seed,
    seconds: seconds(),
    effort: outcome.effort,
    ...(outcome.convergence ? { convergence: outcome.convergence } : {}),
  };
}
