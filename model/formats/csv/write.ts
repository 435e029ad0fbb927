import { mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { join, parse } from "node:path";
import Papa from "papaparse";
import { inputError } from "../../errors.js";
import type { Instance } from "../../instance/schema.js";
import { fileError } from "../files.js";
import { recogniseSheets } from "../workbook/choose-sheets.js";
import { toPages } from "../workbook/to-pages.js";
import { sheetFiles } from "./read.js";

/** Text that a spreadsheet program would run as a formula, or would change as it does 007 and 1e3. */
function isUnsafe(text: string): boolean {
  return (
    /(^|;) *[=+\-@＝＋－＠]/.test(text) || (/^[\d.]+(e[+-]?\d+)?$/i.test(text) && !/^(0|[1-9]\d{0,10})$/.test(text))
  );
}

/** Refuses a folder with a sheet that would stay, and so be read as part of the new instance. */
async function requireNoLeftovers(folder: string, written: string[]): Promise<void> {
  const others = (await sheetFiles(folder)).filter((file) => !written.includes(file));
  const known = recogniseSheets([...others, ...written].map((file) => parse(file).name));
  const left = others.find((_, k) => known[k]);
  if (left)
    throw inputError(left, "it would be read as part of this instance", "Remove it, or use a new folder.", folder);
}

/** Writes a CSV file for each sheet. No file of the folder is replaced until all are complete. */
export async function writeCsvFolder(folder: string, instance: Instance): Promise<void> {
  const files = new Map(toPages(instance, isUnsafe).map(({ name, rows }) => [`${name.toLowerCase()}.csv`, rows]));
  let leftover: string | undefined;
  try {
    leftover = await mkdir(folder, { recursive: true });
    await requireNoLeftovers(folder, [...files.keys()]);
    const staging = await mkdtemp(join(folder, ".hhc-"));
    leftover ??= staging;
    for (const [file, rows] of files) {
      // Excel needs the byte-order mark to see UTF-8. Quotes keep a cell whole where it parts cells at semicolons.
      const quotes = (cell: unknown): boolean => typeof cell === "string" && cell.includes(";");
      await writeFile(join(staging, file), `\uFEFF${Papa.unparse(rows, { quotes })}\r\n`, { flush: true });
    }
    for (const file of files.keys()) await rename(join(staging, file), join(folder, file));
    leftover = staging;
  } catch (error) {
    throw fileError(folder, error, "cannot be written");
  } finally {
    if (leftover) await rm(leftover, { recursive: true, force: true });
  }
}
