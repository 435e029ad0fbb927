import { open, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import writeFileAtomic from "write-file-atomic";
import { fileError } from "./files.js";

const ACTION = "cannot be written";

/** Whether the path is a device or a pipe, which must be written to and never replaced. */
async function isStream(path: string): Promise<boolean> {
  const found = await stat(path).catch(() => undefined);
  if (found?.isDirectory()) throw Object.assign(new Error(path), { code: "EISDIR" });
  return found !== undefined && !found.isFile();
}

/** Writes a file whole or not at all: an existing one is replaced only by a complete new one. */
export async function writeWhole(path: string, content: string | Uint8Array): Promise<void> {
  try {
    if (await isStream(path)) return await writeFile(path, content);
    const bytes = Buffer.from(content);
    await writeFileAtomic(path, bytes);
  } catch (error) {
    throw fileError(path, error, ACTION);
  }
}

/** Fails now if `writeWhole` would fail for the path's sake, so that no long run is wasted. */
export async function requireWritable(path: string): Promise<void> {
  try {
    if (await isStream(path)) return;
    const probe = join(dirname(path), `.hhc-${process.pid}`);
    await (await open(probe, "w")).close();
    await rm(probe);
  } catch (error) {
    throw fileError(path, error, ACTION);
  }
}
