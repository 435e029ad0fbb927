// The arguments and flags that compare, tune and sensitivity share.
import { type Command, InvalidArgumentError, Option } from "commander";
import { FLEETS, type GenerateOptions } from "../../model/generate.js";
import type { Shard } from "../../solvers/study/runner.js";
import type { InputFlags } from "../files.js";
import { flags, list, number } from "../flags.js";
import { keyFlags, type ParameterFlags } from "./parameters.js";
import { parseShard } from "./shard.js";

export interface StudyFlags extends InputFlags, ParameterFlags {
  out: string;
  runs: number;
  seed: number;
  iterations?: number;
  evaluations?: number;
  timeLimit?: number;
  threads?: number;
  shard?: Shard;
  fleet?: GenerateOptions["fleet"];
  instanceSeed?: number;
}

/** A parser of names with commas between them. A flag that is repeated adds to the list. */
export function namesAmong<T extends string>(choices: readonly T[]): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => {
    const named = list(text) as T[];
    if (!named.every((name) => choices.includes(name)))
      throw new InvalidArgumentError(`Allowed choices are ${choices.join(", ")}.`);
    return [...new Set([...earlier, ...named])];
  };
}

export function notNegative(text: string): number {
  if (number(text) < 0) throw new InvalidArgumentError("Give 0 or more.");
  return number(text);
}

export function addStudyFlags(command: Command, runs: number): Command {
  return command
    .argument("<instances...>", "instance files, or sizes of the paper's Table 2 to generate, such as SP1")
    .requiredOption("--out <folder>", "where tables, figures and finished runs go; a study resumes from there")
    .option("--runs <n>", "runs of each method and case", number, runs)
    .option("--seed <n>", "the first run's seed; each later run takes the next", number, 1)
    .addOption(flags.iterations())
    .addOption(keyFlags.evaluations())
    .option("--time-limit <seconds>", "wall time for each run", number)
    .addOption(keyFlags.param())
    .addOption(keyFlags.params())
    .option("--threads <n>", "runs at once (default: every core)", number)
    .option("--shard <I/N>", "do one share of the runs, and write no tables (default: by Slurm's array)", parseShard)
    .addOption(new Option("--fleet <kind>", "the vehicles of generated instances (default: paper)").choices(FLEETS))
    .option("--instance-seed <n>", "the seed of generated instances (default: 1)", number)
    .addOption(flags.encoding());
}
