import ExcelJS from "exceljs";
import { greatest, groupBy } from "../../model/collections.js";
import { DAY_MINUTES, splitClock, wallClock } from "../../model/plan/wall-clock.js";
import { labelOf, storable } from "../text.js";
import { type Cell, COLUMNS } from "./columns.js";
import type { Roster, Step } from "./roster.js";

const HEADER_ROW = 3;
const WIDEST = 60;
const BOLD = { name: "Calibri", size: 11, bold: true };
const LINE_POINTS = 15;
/** In inches. */
const MARGINS = { left: 0.4, right: 0.4, top: 0.5, bottom: 0.5, header: 0.2, footer: 0.2 };
/** Excel's limits, with room for a number after a sheet's name. */
const [NAME_LENGTH, CELL_LENGTH] = [25, 32_767];

/** Spreadsheets read `_x0041_` as "A" unless its first character is itself written that way. */
function literal(text: string): string {
  return storable(text.slice(0, CELL_LENGTH)).replace(/_(?=x[\da-f]{4}_)/gi, "_x005F_");
}

function fill(target: ExcelJS.Cell, cell: Cell): void {
  if (typeof cell === "string") {
    // The text format keeps "=A1" from turning into a formula when someone edits the cell.
    [target.value, target.numFmt] = [literal(cell), "@"];
  } else if (cell instanceof Date) {
    [target.value, target.numFmt] = [cell, "yyyy-mm-dd"];
  } else if (typeof cell === "object") {
    const { days, seconds } = splitClock(cell.clock);
    target.value = days + seconds / (60 * DAY_MINUTES);
    target.numFmt = `hh:mm${seconds % 60 ? ":ss" : ""}${days > 0 ? `" (+${days})"` : ""}`;
  } else target.value = cell;
  target.alignment = { vertical: "top", horizontal: "left", wrapText: widthOf(cell) > WIDEST };
}

function widthOf(cell: Cell): number {
  if (cell instanceof Date) return "yyyy-mm-dd".length;
  return (typeof cell === "object" ? wallClock(cell.clock) : String(cell ?? "")).length;
}

/** A name that Excel accepts and that the workbook does not have yet. */
function sheetName(book: ExcelJS.Workbook, wanted: string): string {
  const stem = storable(wanted.slice(0, NAME_LENGTH)).replace(/[\\/?*:[\]'\t\n]|_(?=x[\da-f]{4}_)/gi, "-");
  const taken = new Set(["history", ...book.worksheets.map((sheet) => sheet.name.toLowerCase())]);
  let name = stem;
  for (let k = 2; taken.has(name.toLowerCase()); k++) name = `${stem} ${k}`;
  return name;
}

function addSheet(book: ExcelJS.Workbook, roster: Roster, name: string, title: string, steps: readonly Step[]): void {
  const sheet = book.addWorksheet(sheetName(book, name), {
    views: [{ state: "frozen", ySplit: HEADER_ROW }],
    pageSetup: {
      margins: MARGINS,
      orientation: "landscape",
      fitToPage: true,
      fitToHeight: 0,
      printTitlesRow: `1:${HEADER_ROW}`,
    },
  });
  sheet.addRow([literal([title, roster.instance].filter(Boolean).join(" · "))]).font = { ...BOLD, size: 14 };
  sheet.addRow([roster.heading]).font = roster.partial ? { ...BOLD, color: { argb: "FFB3261E" } } : BOLD;
  if (steps.length === 0) return void sheet.addRow(["No visits."]);

  // Fewer columns print larger. The title of one caregiver's sheet says who it is for.
  const { caregiver } = steps[0];
  const personal = caregiver && steps.every((step) => step.caregiver === caregiver);
  const columns = COLUMNS.filter(({ header }) => !(personal && header === "Caregiver name")).filter((column) =>
    steps.some((step) => column.cell(step) !== undefined),
  );
  sheet.addRow(columns.map(({ header }) => header)).eachCell((cell) => {
    cell.font = BOLD;
    cell.alignment = { horizontal: "left" };
    cell.fill = { type: "pattern", pattern: "solid", fgColor: { argb: "FFE3EEF0" } };
  });
  for (const step of steps) {
    const row = sheet.addRow([]);
    // Not every spreadsheet grows a row to fit wrapped text.
    const lines = Math.ceil(greatest(columns, (column) => widthOf(column.cell(step))) / WIDEST);
    if (lines > 1) row.height = LINE_POINTS * Math.min(20, lines + 1);
    for (const [k, column] of columns.entries()) {
      fill(row.getCell(k + 1), column.cell(step));
      if (step.kind === "depart") row.getCell(k + 1).border = { top: { style: "thin" } };
    }
  }
  for (const [k, column] of columns.entries()) {
    const widest = greatest(steps, (step) => widthOf(column.cell(step)));
    // The header needs room for its filter button.
    sheet.getColumn(k + 1).width = 2 + Math.min(WIDEST, Math.max(column.header.length + 2, widest));
  }
  sheet.autoFilter = { from: { row: HEADER_ROW, column: 1 }, to: { row: sheet.rowCount, column: columns.length } };
}

/** The unserved visits if there are any, then all routes, then a sheet for each caregiver if there are several. */
export async function rosterWorkbook(roster: Roster): Promise<Uint8Array> {
  const book = new ExcelJS.Workbook();
  if (roster.unserved.length > 0) addSheet(book, roster, "Unserved", "Unserved visits", roster.unserved);
  const byCaregiver = groupBy(roster.steps, (step) => step.caregiver);
  const only = byCaregiver.size === 1 ? roster.steps[0].caregiver : undefined;
  addSheet(book, roster, "Roster", only ? labelOf(only) : "Roster", roster.steps);
  for (const [caregiver, steps] of byCaregiver.size > 1 ? byCaregiver : [])
    if (caregiver) addSheet(book, roster, caregiver.name || caregiver.id, labelOf(caregiver), steps);
  return new Uint8Array(await book.xlsx.writeBuffer());
}
