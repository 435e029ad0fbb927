import { type Command, InvalidArgumentError } from "commander";
import { InputError } from "../../model/errors.js";
import { formatJson } from "../../model/formats/json.js";
import { readResult } from "../../model/formats/read.js";
import { HEURISTICS, type HeuristicName, settle } from "../../solvers/options.js";
import { validate, type ValidateOptions, type Validation } from "../../solvers/study/validate.js";
import { type InputFlags, loadInstance } from "../files.js";
import { asFlags, example, flags, INSTANCE_HELP, list } from "../flags.js";
import { withProgress } from "../progress.js";
import { frontTable, verdict } from "../summary.js";
import { EXIT, interruption, print } from "../terminal.js";
import { fixed, percent, table } from "../text.js";

interface Flags extends Omit<ValidateOptions, "methods" | "against">, InputFlags {
  method?: HeuristicName[];
  against?: string;
  json?: boolean;
}

function addMethods(text: string, earlier: HeuristicName[] = []): HeuristicName[] {
  const named = list(text).map((name) => HEURISTICS.find((heuristic) => heuristic === name));
  if (named.includes(undefined)) throw new InvalidArgumentError(`Allowed choices are ${HEURISTICS.join(", ")}.`);
  return [...new Set([...earlier, ...(named as HeuristicName[])])];
}

function describe({ passed, reference, methods }: Validation): string {
  const rows = methods.map((m) => [
    m.method,
    m.plans,
    `${m.found}/${reference.front.length}`,
    fixed(m.hypervolumeRatio, 4),
    fixed(m.igdPlus, 4),
    fixed(m.epsilon, 4),
    percent(m.gap),
    fixed(m.seconds, 1),
  ]);
  const failures = methods.flatMap(({ method, failures }) => failures.map((failure) => `${method}, ${failure}`));
  const hasProof =
    reference.status === "infeasible" || reference.front.some((plan) => plan.proven) || reference.bounds?.length;
  const tests = [
    methods.every((m) => m.rowsChecked) ? "a row of the MILP" : "a rule (the MILP is too large to test its rows)",
    ...(hasProof ? ["a proof"] : []),
  ];
  return [
    ...(reference.front.length > 0 ? ["Reference front", frontTable(reference), ""] : []),
    verdict(reference),
    ...(reference.complete || reference.front.length === 0
      ? []
      : ["The reference is not known to be the whole front, so a heuristic may do better than it."]),
    "",
    table(["method", "plans", "found", "hypervolume ratio", "IGD+", "epsilon", "certified gap", "seconds"], rows),
    "",
    ...failures,
    passed
      ? `Passed: no plan contradicts ${tests.join(" or ")}.`
      : failures.length > 0
        ? "Failed."
        : "Interrupted before every method had run.",
  ].join("\n");
}

async function run(path: string, { method, against, json, encoding, ...options }: Flags): Promise<void> {
  asFlags(() => settle(options));
  const instance = await loadInstance(path, { encoding });
  const stored = against === undefined ? undefined : await readResult(against, { encoding });
  const signal = interruption();
  const validation = await withProgress((onProgress) =>
    validate(instance, { ...options, methods: method, against: stored, signal, onProgress }),
  ).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(error.faults, against ?? path) : error;
  });
  if (!validation.passed) process.exitCode = EXIT.failed;
  const front = validation.reference.front.map(({ time, cost, proven }) => ({ time, cost, proven }));
  const { status, complete, bounds } = validation.reference;
  if (json) process.stdout.write(formatJson({ ...validation, reference: { status, complete, front, bounds } }));
  else print(describe(validation));
}

export function addValidate(program: Command): void {
  program
    .command("validate")
    .description("set heuristics' fronts beside the exact one")
    .argument("<instance>", INSTANCE_HELP)
    .option("--method <names...>", `the heuristics (default: ${HEURISTICS.join(", ")})`, addMethods)
    .option("--against <result.json>", "use a stored result as the reference")
    .addOption(flags.solver())
    .addOption(flags.formulation())
    .addOption(flags.timeLimit())
    .addOption(flags.iterations())
    .addOption(flags.threads())
    .addOption(flags.seed())
    .addOption(flags.json())
    .addOption(flags.encoding())
    .addHelpText("after", example("hhc validate sp1.json --method search"))
    .action(run);
}
