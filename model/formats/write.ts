import { randomUUID } from "node:crypto";
import { open, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileError } from "./files.js";

const ACTION = "cannot be written";

/** Whether the path is a device or a pipe, which must be written to and never replaced. */
async function isStream(path: string): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  if (found?.isDirectory()) throw Object.assign(new Error(path), { code: "EISDIR" });
  return found !== undefined && !found.isFile();
}

const temporaryBeside = (path: string): string => join(dirname(path), `.hhc-${randomUUID()}`);

/**
 * Writes a temporary file and renames it. The package write-file-atomic does not serve here: it takes a write
 * that a full disk cuts short for a whole one.
 */
async function replace(path: string, content: string | Uint8Array): Promise<void> {
  const [old, temporary] = [await stat(path).catch(() => undefined), temporaryBeside(path)];
  const file = await open(temporary, "wx", old?.mode);
  try {
    await file.writeFile(content);
    await file.sync();
    await file.close();
    await rename(temporary, path);
  } finally {
    await file.close();
    await rm(temporary, { force: true });
  }
}

/** Writes a file whole or not at all: an existing one is replaced only by a complete new one. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  try {
    if (await isStream(path)) return await writeFile(path, content);
    await replace(await realpath(path).catch(() => path), content);
  } catch (error) {
    throw fileError(path, error, ACTION);
  }
}

/** Fails now if `writeWhole` would fail for the path's sake, so that no long run is wasted. */
export async function requireWritable(path: string): Promise<void> {
  try {
    if (await isStream(path)) return;
    const probe = temporaryBeside(path);
    await (await open(probe, "w")).close();
    await rm(probe);
  } catch (error) {
    throw fileError(path, error, ACTION);
  }
}
