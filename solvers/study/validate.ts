import { InputError, inputError } from "../../model/errors.js";
import type { Instance } from "../../model/instance/schema.js";
import { describeViolation } from "../../model/plan/check.js";
import { checkResult, requireOwnInstance } from "../../model/plan/check-result.js";
import type { StoredResult } from "../../model/plan/result.js";
import { HEURISTICS, type HeuristicName, type MethodName, settle, type SolveOptions } from "../options.js";
import { solve } from "../solve.js";
import { now, secondsUntil } from "../threads/clock.js";
import { type Assessment, assessor } from "./assess.js";

export interface ValidateOptions extends Pick<
  SolveOptions,
  "solver" | "formulation" | "timeLimit" | "iterations" | "threads" | "seed" | "signal" | "onProgress"
> {
  /** The heuristics to validate. The default is all of them. */
  methods?: readonly HeuristicName[];
  /** A stored result to use in place of solving exactly. */
  against?: StoredResult;
}

export interface Validation {
  /** No plan breaks the model or beats a proof. */
  passed: boolean;
  reference: StoredResult;
  methods: (Assessment & { seconds: number })[];
}

/** With no time limit, the exact front gets this long. */
const REFERENCE_SECONDS = 120;
/** With one, it gets this share. */
const REFERENCE_SHARE = 0.6;

function requireSound(instance: Instance, reference: StoredResult): void {
  requireOwnInstance(instance, reference);
  const [violation] = checkResult(instance, reference);
  if (violation)
    throw inputError(
      `plan ${violation.plan}`,
      `the reference is faulty: ${describeViolation(violation)}`,
      "Solve the instance again.",
    );
}

/** Runs heuristics and sets their fronts beside the exact one or, where that is not to be had, beside bounds. */
export async function validate(instance: Instance, options: ValidateOptions = {}): Promise<Validation> {
  const { methods = HEURISTICS, against, solver, formulation, timeLimit, iterations, ...shared } = options;
  for (const method of methods) settle({ ...shared, method, solver, formulation, timeLimit, iterations });
  const deadline = now() + 1000 * (timeLimit ?? Infinity);
  const share = (fraction: number): number | undefined =>
    timeLimit && Math.max(0.05, fraction * secondsUntil(deadline));
  if (against) requireSound(instance, against);
  const assess = assessor(instance);
  const referenceBy = (method: MethodName): Promise<StoredResult> =>
    solve(instance, {
      ...shared,
      method,
      solver,
      formulation,
      bounds: true,
      timeLimit: share(REFERENCE_SHARE) ?? REFERENCE_SECONDS,
    });
  // Where no model fits, the bounds are the proof, and a search gives the plans that they start from.
  const exactOrBounds = (): Promise<StoredResult> =>
    referenceBy("exact").catch((error: unknown) => {
      if (error instanceof InputError) return referenceBy("search");
      throw error;
    });
  const reference: StoredResult = options.against ?? (await exactOrBounds());

  const assessments: Validation["methods"] = [];
  for (const [k, method] of methods.entries()) {
    if (shared.signal?.aborted) break;
    const points = reference.complete ? "all" : undefined;
    const result = await solve(instance, {
      ...shared,
      method,
      points,
      iterations,
      timeLimit: share(0.9 / (methods.length - k)),
    });
    assessments.push({ ...assess(result, reference), seconds: result.seconds });
  }
  const passed = assessments.length === methods.length && assessments.every(({ failures }) => failures.length === 0);
  return { passed, reference, methods: assessments };
}
