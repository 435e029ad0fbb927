#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { InputError, messageOf } from "../model/errors.js";
import { VERSION } from "../model/version.js";
import { addCheck } from "./commands/check.js";
import { addCompare } from "./commands/compare.js";
import { addConvert } from "./commands/convert.js";
import { addExport } from "./commands/export.js";
import { addGenerate } from "./commands/generate.js";
import { addInit } from "./commands/init.js";
import { addReport } from "./commands/report.js";
import { addRoster } from "./commands/roster.js";
import { addSensitivity } from "./commands/sensitivity.js";
import { addSolve } from "./commands/solve.js";
import { addTune } from "./commands/tune.js";
import { addValidate } from "./commands/validate.js";
import { example } from "./flags.js";
import { EXIT, guardStreams, tell } from "./terminal.js";

function createProgram(): Command {
  const program = new Command("hhc")
    .description("Plans home health care visits, and finds the plans that best trade total time against total cost.")
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError("Add --help to see the usage.")
    .addHelpText("after", example("hhc generate SP1 --out sp1.json", "hhc solve sp1.json --out result.json"));
  for (const add of [
    addInit,
    addSolve,
    addReport,
    addRoster,
    addCheck,
    addConvert,
    addValidate,
    addExport,
    addGenerate,
    addCompare,
    addTune,
    addSensitivity,
  ])
    add(program);
  return program;
}

function exitCodeFor(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError) {
    tell(error.message);
    return EXIT.badInput;
  }
  tell(`Internal fault: ${messageOf(error)}`);
  tell(
    process.env.HHC_DEBUG && error instanceof Error
      ? `${error.stack}`
      : "This is a defect of hhc, not of the input. Set HHC_DEBUG=1 to see where it arose.",
  );
  return EXIT.internal;
}

guardStreams();
process.on("uncaughtException", (error) => process.exit(exitCodeFor(error)));
try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = exitCodeFor(error);
}
