import { InvalidArgumentError } from "commander";
import { inputError } from "../../model/errors.js";
import type { Shard } from "../../solvers/study/runner.js";

export function parseShard(text: string): Shard {
  const [index, count] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text.trim()) ?? []).slice(1).map(Number);
  if (!(index >= 1 && index <= count)) throw new InvalidArgumentError("Give I/N with I from 1 to N, such as 2/8.");
  return { index, count };
}

/** The share of a task in a Slurm job array, whatever the array's first index and step. */
export function slurmShard(env: NodeJS.ProcessEnv): Shard | undefined {
  if (!env.SLURM_ARRAY_TASK_ID) return undefined;
  const read = (name: string): number => Number(env[`SLURM_ARRAY_TASK_${name}`] || NaN);
  const [id, count, min, max] = ["ID", "COUNT", "MIN", "MAX"].map(read);
  const step = read("STEP") || 1;
  const index = (id - min) / step + 1;
  const gapless = Number.isNaN(max) || Math.floor((max - min) / step) + 1 === count;
  if (gapless && Number.isInteger(index) && index >= 1 && index <= count) return { index, count };
  throw inputError(
    "SLURM_ARRAY_TASK_ID",
    "the array's variables do not describe an evenly spaced range",
    "Submit a range, such as --array=1-8, or give --shard I/N.",
  );
}
