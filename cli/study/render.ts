import type { Failure } from "../../solvers/study/job.js";
import { csvText } from "../csv.js";
import { PAGE_FILE, STUDY_FILE } from "./folder.js";
import { pageOf, type Provenance } from "./page.js";
import { type Cell, type Report, type Table, tableOf } from "./report.js";

/** Numbers keep 12 digits, which drops the noise of their sums. */
function csvOf({ header, rows }: Table): string {
  const rounded = (cell: Cell): Cell => (typeof cell === "number" ? Number(cell.toPrecision(12)) : cell);
  return csvText([header, ...rows.map((row) => row.map(rounded))], "\n");
}

/** The content of a study's files, by name. */
export function render(report: Report, failures: readonly Failure[], provenance: Provenance): Map<string, string> {
  const note = "No mean includes these. Only the status infeasible is a proof that no plan exists.";
  const about = { name: "failures", title: "Runs that gave no plan", note };
  const failed = tableOf(about, failures, ["instance", "method", "seed", "status", "reason"]);
  const sections = [...report.sections, { heading: "Failures", tables: [failed], figures: [] }];
  return new Map([
    ...sections.flatMap(({ tables }) => tables.map((table) => [`${table.name}.csv`, csvOf(table)] as const)),
    ...sections.flatMap(({ figures }) => figures.map(({ name, svg }) => [`${name}.svg`, svg] as const)),
    ...Object.entries(report.files ?? {}),
    [STUDY_FILE, `${JSON.stringify(provenance, undefined, 2)}\n`],
    [PAGE_FILE, pageOf(report.title, sections, provenance)],
  ]);
}
