import Papa from "papaparse";
import { wallClock } from "../../model/plan/wall-clock.js";
import { type Cell, COLUMNS, storable } from "./columns.js";
import { isoDate } from "./dates.js";
import type { Roster } from "./roster.js";

/** Text that a spreadsheet may run. Papa Parse's own pattern misses a formula that holds a line break. */
export const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\n])/;

/** A spreadsheet that splits at semicolons or tabs ignores our quotes, and starts a cell after these too. */
export const INNER_FORMULA = /(?<=[;\t\n])(?=[ "]*[=+\-@])/g;

/** Without it, Excel reads the file in the local code page. */
const BYTE_ORDER_MARK = "\uFEFF";

function plain(cell: Cell): string | number | undefined {
  if (typeof cell === "string") return storable(cell).replace(INNER_FORMULA, "'");
  if (cell instanceof Date) return isoDate(cell);
  return typeof cell === "object" ? wallClock(cell.clock) : cell;
}

/** One table with the same columns for every instance. Every row names its plan, and unserved visits come first. */
export function rosterCsv({ plan, partial, steps, unserved }: Roster): string {
  const rows = [
    ["Plan", ...COLUMNS.map(({ header }) => header)],
    ...[...unserved, ...steps].map((step) => [
      partial ? "PARTIAL" : plan,
      ...COLUMNS.map((column) => plain(column.cell(step))),
    ]),
  ];
  return `${BYTE_ORDER_MARK}${Papa.unparse(rows, { escapeFormulae: FORMULA })}\r\n`;
}
