import { join } from "node:path";
import Papa from "papaparse";
import { writeWhole } from "../../model/formats/write.js";
import type { Failure } from "../../solvers/study/job.js";
import { requireOutputs } from "../files.js";
import { FORMULA, INNER_FORMULA } from "../roster/csv.js";
import { pageOf, type Provenance } from "./page.js";
import { type Cell, type Report, type Table, tableOf } from "./report.js";

/** Text that a spreadsheet would take for a formula gets an apostrophe before it. Numbers keep 12 digits. */
export function csvOf({ header, rows }: Table): string {
  const plain = (cell: Cell): Cell => {
    if (typeof cell === "string") return cell.replace(INNER_FORMULA, "'");
    return typeof cell === "number" ? Number(cell.toPrecision(12)) : cell;
  };
  const lines = [header, ...rows.map((row) => row.map(plain))];
  return `${Papa.unparse(lines, { escapeFormulae: FORMULA, newline: "\n" })}\n`;
}

/** Writes a study's files at the top of its folder, and returns the path of the page. */
export async function writeReport(
  folder: string,
  report: Report,
  failures: readonly Failure[],
  provenance: Provenance,
  inputs: readonly string[],
): Promise<string> {
  const note = "No mean includes these. Only the status infeasible is a proof that no plan exists.";
  const about = { name: "failures", title: "Runs that gave no plan", note };
  const failed = tableOf(about, failures, ["instance", "method", "seed", "status", "reason"]);
  const sections = [...report.sections, { heading: "Failures", tables: [failed], figures: [] }];
  const files = [
    ...sections.flatMap(({ tables }) => tables.map((table) => [`${table.name}.csv`, csvOf(table)])),
    ...sections.flatMap(({ figures }) => figures.map(({ name, svg }) => [`${name}.svg`, svg])),
    ...Object.entries(report.files ?? {}),
    ["study.json", `${JSON.stringify(provenance, undefined, 2)}\n`],
    ["index.html", pageOf(report.title, sections, provenance)],
  ].map(([name, content]) => ({ path: join(folder, name), content }));
  const paths = files.map(({ path }) => path);
  await requireOutputs(paths, inputs);
  for (const { path, content } of files) await writeWhole(path, content);
  return paths[paths.length - 1];
}
