import { total } from "../model/collections.js";
import { writeInstance } from "../model/formats/write-instance.js";
import type { Instance } from "../model/instance/schema.js";
import { print } from "./terminal.js";
import { counted } from "./text.js";

export const OUT_HELP = "a .json file, an .xlsx workbook, or a folder for CSV files";

/** Writes an instance, and says what it holds. */
export async function saveInstance(out: string, instance: Instance): Promise<void> {
  await writeInstance(out, instance);
  const { patients, days } = instance;
  const visits = total(patients, (patient) => patient.visits.length);
  print(
    `Wrote ${out}: ${counted(patients.length, "patient")}, ${counted(visits, "visit")}, ${counted(days.length, "day")}.`,
  );
}
