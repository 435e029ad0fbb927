import { type Command, Option } from "commander";
import { formatJson } from "../../model/formats/json.js";
import { writeWhole } from "../../model/formats/write.js";
import { METHODS, OBJECTIVE_CHOICES, settle, type SolveOptions } from "../../solvers/options.js";
import { runMethod } from "../../solvers/run.js";
import { chosenMethod } from "../../solvers/solve.js";
import { type InputFlags, loadInstance, requireOutputs } from "../files.js";
import { addRunFlags, asFlags, example, INSTANCE_HELP, type ParameterFlags } from "../flags.js";
import { parametersFor } from "../parameters.js";
import { withProgress } from "../progress.js";
import { summary } from "../summary.js";
import { EXIT, interruption, print } from "../terminal.js";
import { number, numbers } from "../values.js";

interface Flags extends SolveOptions, InputFlags, ParameterFlags {
  out?: string;
  report?: string;
  json?: boolean;
}

async function run(path: string, { out, report, json, encoding, param, params, ...options }: Flags): Promise<void> {
  const { method = "auto" } = options;
  [options.parameters] = Object.values(await parametersFor([method], { param, params }));
  asFlags(() => settle(options));
  await requireOutputs([out, report], params === undefined ? [path] : [path, params]);
  const instance = await loadInstance(path, { encoding });
  const signal = interruption();
  // The time limit counts from the start of the process.
  const result = await withProgress((onProgress) =>
    runMethod(instance, { ...options, signal, onProgress }, chosenMethod, performance.timeOrigin),
  );
  if (result.front.length === 0) process.exitCode = EXIT.failed;
  const text = out !== undefined || json ? formatJson(result) : "";
  try {
    if (out !== undefined) await writeWhole(out, text);
    if (report !== undefined) {
      const { reportHtml } = await import("../report/html.js");
      await writeWhole(report, await reportHtml(instance, result));
    }
  } finally {
    // Printed even if the file cannot be written, so that the run is not lost.
    if (json) process.stdout.write(text);
    else print(summary(result));
  }
}

export function addSolve(program: Command): void {
  const command = program
    .command("solve")
    .description("find the plans that best trade time against cost")
    .argument("<instance>", INSTANCE_HELP)
    .addOption(new Option("--method <name>", "how to solve (default: auto)").choices(METHODS))
    .addOption(
      new Option("--objective <name>", "a front, or one plan of least time or cost (default: both)").choices(
        OBJECTIVE_CHOICES,
      ),
    )
    .option("--points <n|all>", "the most plans (default: all for exact or a complete front, else 100)", (text) =>
      text === "all" ? text : number(text),
    )
    .option("--bounds", "also prove how far from optimal the front can be")
    .option("--rates <r,r,...>", "the rates for the bounds, in cost a minute (default: five across the front)", numbers)
    .option("--out <result.json>", "write the result to this file")
    .option("--report <page.html>", "write a page that shows the plans, as hhc report does");
  addRunFlags(command)
    .addHelpText("after", example("hhc solve week.json --time-limit 10 --out result.json"))
    .action(run);
}
