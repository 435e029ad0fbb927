import { join } from "node:path";
import { writeWhole } from "../../model/formats/write.js";
import type { Failure } from "../../solvers/study/job.js";
import { csvText } from "../csv.js";
import { requireOutputs } from "../outputs.js";
import { pageOf, type Provenance } from "./page.js";
import { type Cell, type Report, type Table, tableOf } from "./report.js";

/** Numbers keep 12 digits, which drops the noise of their sums. */
function csvOf({ header, rows }: Table): string {
  const rounded = (cell: Cell): Cell => (typeof cell === "number" ? Number(cell.toPrecision(12)) : cell);
  return csvText([header, ...rows.map((row) => row.map(rounded))], "\n");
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
