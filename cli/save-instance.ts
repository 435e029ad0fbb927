import { total } from "../model/collections.js";
import { formOf, writeInstance } from "../model/formats/write-instance.js";
import type { Instance } from "../model/instance/schema.js";
import { finishWriting } from "./interrupt.js";
import { requireOutputFolder, requireOutputs } from "./outputs.js";
import { print } from "./terminal.js";
import { counted } from "./text.js";

export const OUT_HELP = "a .json file, an .xlsx workbook, or a folder for CSV files";

/** Fails before any work if `saveInstance` would fail for the path's sake, or would replace an input. */
export async function requireInstanceOutput(out: string, inputs: readonly string[] = []): Promise<void> {
  const folder = out !== "" && (await formOf(out)) === "folder";
  await (folder ? requireOutputFolder(out, inputs) : requireOutputs([out], inputs));
}

/** Writes an instance, and says what it holds. */
export async function saveInstance(out: string, instance: Instance): Promise<void> {
  await finishWriting(() => writeInstance(out, instance));
  const { patients, days } = instance;
  const visits = total(patients, (patient) => patient.visits.length);
  print(
    `Wrote ${out}: ${counted(patients.length, "patient")}, ${counted(visits, "visit")}, ${counted(days.length, "day")}.`,
  );
}
