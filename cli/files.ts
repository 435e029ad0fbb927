import { readdir, stat } from "node:fs/promises";
import { join, resolve } from "node:path";
import { describeFault, inputError } from "../model/errors.js";
import { readInstance } from "../model/formats/read.js";
import { requireWritable } from "../model/formats/write.js";
import type { Instance } from "../model/instance/schema.js";
import { tell } from "./terminal.js";

export interface InputFlags {
  encoding?: string;
}

/** Reads an instance, and shows its warnings. */
export function loadInstance(path: string, { encoding }: InputFlags): Promise<Instance> {
  return readInstance(path, { encoding, onWarning: (warning) => tell(`warning: ${describeFault(warning, path)}`) });
}

/** One text for all paths of one file, through links too. */
async function identity(path: string): Promise<string> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found?.isFile() ? `${found.dev}:${found.ino}` : resolve(path);
}

/** An input's own path and, if it is a folder of CSV files, theirs. */
async function filesOf(input: string): Promise<string[]> {
  const names = await readdir(input).catch(() => []);
  return [input, ...names.filter((name) => /\.csv$/i.test(name)).map((name) => join(input, name))];
}

/** Fails before any work if an output cannot be written, or would replace an input or another output. */
export async function requireOutputs(
  outputs: readonly (string | undefined)[],
  inputs: readonly string[] = [],
): Promise<void> {
  const files = (await Promise.all(inputs.map(filesOf))).flat();
  const taken = new Set(await Promise.all(files.map(identity)));
  for (const path of outputs) {
    if (path === undefined) continue;
    const file = await identity(path);
    if (taken.has(file))
      throw inputError("", "this output would replace another file of the same command", "Choose another name.", path);
    taken.add(file);
    await requireWritable(path);
  }
}
