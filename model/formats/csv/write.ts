import { rm } from "node:fs/promises";
import { parse } from "node:path";
import Papa from "papaparse";
import { inputError } from "../../errors.js";
import type { Instance } from "../../instance/schema.js";
import { recogniseSheets } from "../workbook/choose-sheets.js";
import type { Page } from "../workbook/sheet.js";
import { toPages } from "../workbook/to-pages.js";
import { makeFolder, writeTogether } from "../write.js";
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

/** Excel needs the byte-order mark to see UTF-8. Quotes keep a cell whole where it parts cells at semicolons. */
function csvOf(rows: Page["rows"]): Buffer {
  const quotes = (cell: unknown): boolean => typeof cell === "string" && cell.includes(";");
  return Buffer.from(`\uFEFF${Papa.unparse(rows, { quotes })}\r\n`);
}

/** Writes a CSV file for each sheet. No file of the folder is replaced until all are complete. */
export async function writeCsvFolder(folder: string, instance: Instance): Promise<void> {
  const files = new Map(
    toPages(instance, isUnsafe).map(({ name, rows }) => [`${name.toLowerCase()}.csv`, csvOf(rows)]),
  );
  const made = await makeFolder(folder);
  try {
    await requireNoLeftovers(folder, [...files.keys()]);
    await writeTogether(folder, files);
  } catch (error) {
    if (made) await rm(made, { recursive: true, force: true });
    throw error;
  }
}
