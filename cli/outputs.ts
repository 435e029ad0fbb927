// What is checked of an output's path before any work starts.
import { readdir, stat } from "node:fs/promises";
import { dirname, extname, join, resolve } from "node:path";
import { InputError, inputError, quote } from "../model/errors.js";
import { fileError } from "../model/formats/files.js";
import { requireWritable } from "../model/formats/write.js";

const UNWRITABLE = "cannot be written";

/** Endings by which other programs choose how to open a file. */
const KNOWN_ENDINGS = [".json", ".html", ".xlsx", ".xls", ".csv", ".ics", ".pdf", ".lp", ".mps"];

/** Refuses a name that promises another format than the one that is written. Any other name will do. */
export function requireEnding(flag: string, path: string | undefined, ending: string): void {
  const given = extname(path ?? "").toLowerCase();
  if (given !== ending && KNOWN_ENDINGS.includes(given))
    throw inputError(flag, `the ending ${quote(given)} is not that of what is written`, `End it in ${ending}.`);
}

/** One text for all paths of one file or folder, through links too. */
async function identity(path: string): Promise<string> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  return found?.isFile() || found?.isDirectory() ? `${found.dev}:${found.ino}` : resolve(path);
}

/** An input's own path and, if it is a folder of CSV files, theirs. */
async function filesOf(input: string): Promise<string[]> {
  const names = await readdir(input).catch(() => []);
  return [input, ...names.filter((name) => /\.csv$/i.test(name)).map((name) => join(input, name))];
}

/** Whether there is anything at an output's path. It fails for a path at which there can be nothing. */
async function isPresent(path: string): Promise<boolean> {
  if (path === "") throw inputError("", "the path of an output is empty", "Give it a name.");
  try {
    await stat(path);
    return true;
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT") return false;
    if (code === "ENAMETOOLONG") throw inputError(UNWRITABLE, "the name is too long", "Shorten it.", path);
    throw fileError(path, error, UNWRITABLE);
  }
}

/** Fails if a file cannot be written, or would replace an input or another output. */
export async function requireOutputs(
  outputs: readonly (string | undefined)[],
  inputs: readonly string[] = [],
): Promise<void> {
  const files = (await Promise.all(inputs.map(filesOf))).flat();
  const taken = new Set(await Promise.all(files.map(identity)));
  for (const path of outputs) {
    if (path === undefined) continue;
    if (!(await isPresent(path)) && /[\\/]$/.test(path))
      throw inputError(UNWRITABLE, "this names a folder, not a file", "Add the name of a file.", path);
    const file = await identity(path);
    if (taken.has(file))
      throw inputError("", "this output would replace another file of the same command", "Choose another name.", path);
    taken.add(file);
    await requireWritable(path);
  }
}

/** Fails if a folder can be neither written in nor made, or is an input. */
export async function requireOutputFolder(folder: string, inputs: readonly string[]): Promise<void> {
  let nearest = folder;
  while (!(await isPresent(nearest)) && nearest !== dirname(nearest)) nearest = dirname(nearest);
  if ((await Promise.all(inputs.map(identity))).includes(await identity(folder)))
    throw inputError("", "this output would replace the input", "Choose another name.", folder);
  await requireWritable(join(nearest, ".hhc-probe")).catch((error: unknown) => {
    throw error instanceof InputError ? new InputError(error.faults, folder) : error;
  });
}
