import Papa from "papaparse";
import { storable } from "./text.js";

/** Text that a spreadsheet may run. Papa Parse's own pattern misses a formula that holds a line break. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\n])/;

/** A spreadsheet that splits at semicolons or tabs ignores our quotes, and starts a cell after these too. */
const INNER_FORMULA = /(?<=[;\t\n])(?=[ "]*[=+\-@])/g;

type Value = string | number | boolean | undefined;

/** Rows as CSV. Text that a spreadsheet would take for a formula gets an apostrophe before it. */
export function csvText(rows: readonly (readonly Value[])[], newline: "\n" | "\r\n"): string {
  const guarded = (cell: Value): Value =>
    typeof cell === "string" ? storable(cell).replace(INNER_FORMULA, "'") : cell;
  const lines = rows.map((row) => row.map(guarded));
  return Papa.unparse(lines, { escapeFormulae: FORMULA, newline }) + newline;
}
