import { randomUUID } from "node:crypto";
import { constants, rmSync } from "node:fs";
import { access, mkdir, open, realpath, rename, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileError } from "./files.js";

type Content = string | Uint8Array;

const ACTION = "cannot be written";

/** The temporary files that exist now. */
const pending = new Set<string>();

function removeAll(paths: Iterable<string>): void {
  for (const path of paths) rmSync(path, { force: true });
}

const removePending = (): void => removeAll(pending);

/** Runs `work` with a temporary name beside each path. No file of such a name outlasts it, even if the process exits. */
async function withTemporaries(paths: readonly string[], work: (names: string[]) => Promise<void>): Promise<void> {
  const names = paths.map((path) => join(dirname(path), `.hhc-${randomUUID()}`));
  if (pending.size === 0) process.on("exit", removePending);
  for (const name of names) pending.add(name);
  try {
    await work(names);
  } finally {
    for (const name of names) pending.delete(name);
    if (pending.size === 0) process.off("exit", removePending);
    removeAll(names);
  }
}

interface Target {
  path: string;
  /** That of the file which is there. */
  mode?: number;
}

/** The file that a path stands for, through links. There is none for a device or a pipe, which must never be replaced. */
async function targetOf(path: string): Promise<Target | undefined> {
  const found = await stat(path).catch(() => undefined);
  if (!found) return { path };
  if (found.isDirectory()) throw Object.assign(new Error(path), { code: "EISDIR" });
  // A rename would replace a read-only file too.
  await access(path, constants.W_OK);
  return found.isFile() ? { path: await realpath(path), mode: found.mode } : undefined;
}

/**
 * Writes temporary files, and then renames them. The package write-file-atomic does not serve here: it takes a write
 * that a full disk cuts short for a whole one.
 */
async function replace(files: readonly (readonly [path: string, content: Content])[]): Promise<void> {
  const staged: (Target & { content: Content })[] = [];
  for (const [path, content] of files) {
    const target = await targetOf(path);
    if (target) staged.push({ ...target, content });
    else await writeFile(path, content);
  }
  const targets = staged.map(({ path }) => path);
  await withTemporaries(targets, async (names) => {
    for (const [k, { content, mode }] of staged.entries())
      await writeFile(names[k], content, { flag: "wx", mode, flush: true });
    for (const [k, target] of targets.entries()) await rename(names[k], target);
  });
}

function blame(path: string): (error: unknown) => never {
  return (error) => {
    throw fileError(path, error, ACTION);
  };
}

/** Writes a file whole or not at all: an existing one is replaced only by a complete new one. */
export function writeWhole(path: string, content: Content): Promise<void> {
  return replace([[path, content]]).catch(blame(path));
}

/** Writes files by name. None is replaced until all are complete, so a full disk cannot mix old and new. */
export function writeTogether(folder: string, files: ReadonlyMap<string, Content>): Promise<void> {
  return replace([...files].map(([name, content]) => [join(folder, name), content])).catch(blame(folder));
}

/** Makes a folder with its parents, and returns the first one that it had to make. */
export function makeFolder(folder: string): Promise<string | undefined> {
  return mkdir(folder, { recursive: true }).catch(blame(folder));
}

async function probe(path: string): Promise<void> {
  const target = await targetOf(path);
  if (target) await withTemporaries([target.path], async ([name]) => (await open(name, "wx")).close());
}

/** Fails now if `writeWhole` would fail for the path's sake, so that no long run is wasted. */
export function requireWritable(path: string): Promise<void> {
  return probe(path).catch(blame(path));
}
