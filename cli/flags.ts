// Flags that several commands share, and the parsers of their values.
import { InvalidArgumentError, Option } from "commander";
import { InputError } from "../model/errors.js";
import { SOLVERS } from "../solvers/backends/backend.js";
import { FORMULATIONS } from "../solvers/options.js";

export function number(text: string): number {
  if (text.trim() === "" || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError("Give a number, with a point for decimals.");
  return Number(text);
}

export function list(text: string): string[] {
  return text.split(",").map((item) => item.trim());
}

export function numbers(text: string): number[] {
  return list(text).map(number);
}

export function example(...lines: string[]): string {
  return `\nExample:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

export const INSTANCE_HELP = "the instance: JSON, an .xlsx workbook, a folder of CSV files, Solomon, VRPLIB or UHHC";

export const flags = {
  solver: (): Option => new Option("--solver <name>", "the MILP solver of an exact run").choices(SOLVERS),
  formulation: (): Option => new Option("--formulation <name>", "the MILP of an exact run").choices(FORMULATIONS),
  timeLimit: (): Option => new Option("--time-limit <seconds>", "wall time for the whole command").argParser(number),
  iterations: (): Option =>
    new Option("--iterations <n>", "a heuristic's budget, which makes a run repeatable").argParser(number),
  threads: (): Option => new Option("--threads <n>", "worker threads (default: every core)").argParser(number),
  seed: (): Option => new Option("--seed <n>", "the seed of all random choices (default: 1)").argParser(number),
  encoding: (): Option => new Option("--encoding <name>", "the code page of input that is neither UTF-8 nor UTF-16"),
  json: (): Option => new Option("--json", "print JSON in place of the summary"),
};

/** Runs a check of library options, and names each faulty one by its flag. */
export function asFlags<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const flagOf = (key: string): string => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    throw new InputError(
      error.faults.map((fault) =>
        fault.path?.length === 1 ? { ...fault, place: flagOf(String(fault.path[0])) } : fault,
      ),
    );
  }
}
