// Numbers typed as text, with either decimal mark.
import { inputError, quote } from "../../errors.js";
import type { Cell } from "./sheet.js";
import { textOf } from "./words.js";

type Mark = "." | ",";
/** "bare point" is all that a comma-separated file shows: 1.250 is a decimal number, and "1,250" may be either. */
export type DecimalMark = Mark | "bare point";

const LONGEST = 60;
/** Reads as thousands in one country and as decimals in another. */
const TWO_READINGS = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const FORMS: Record<Mark, RegExp> = {
  ".": /^[+-]?((\d+|[1-9]\d{0,2}([, '’]\d{3})+)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  ",": /^[+-]?((\d+|[1-9]\d{0,2}([. '’]\d{3})+)(,\d*)?|,\d+)(e[+-]?\d+)?$/i,
};
const PLAIN = /^\d{1,15}(\.(\d{1,2}|\d{4,20}))?$/;
const MARKS = [".", ","] as const;
const UNITS = /^(\p{Sc}|eur|usd|gbp) ?| ?((\p{Sc}|eur|usd|gbp)(\/km)?|km(\/h)?|kg|°)$/giu;

/** Digits with one reading in any country, as nearly all cells of a large matrix are. */
export const isPlainNumber = (cell: Cell): boolean => typeof cell === "string" && PLAIN.test(cell);

/** With plain digits and a plain minus sign. */
export function plainDigits(text: string): string {
  return text
    .slice(0, LONGEST)
    .normalize("NFKC")
    .replace(/[\u2212\u2013\u2014]/g, "-")
    .concat(text.length > LONGEST ? "…" : "");
}

/** The decimal mark that a sheet's numbers agree on. */
export function decimalMarkOf(cells: Iterable<Cell | undefined>, separator?: string): DecimalMark | undefined {
  const seen = new Set<Mark>();
  for (const cell of cells) {
    if (typeof cell !== "string" || cell.length > LONGEST) continue;
    const [point, comma] = [FORMS["."].test(cell), FORMS[","].test(cell)];
    if (point !== comma) seen.add(point ? "." : ",");
  }
  if (seen.size === 0 && separator === ",") return "bare point";
  return seen.size === 1 ? [...seen][0] : undefined;
}

/** `small` says that the number is below 1,000, so that it has no mark for thousands. */
export function readNumber(cell: Cell, mark: DecimalMark | undefined, small = false): number {
  if (typeof cell === "number") return cell;
  if (isPlainNumber(cell)) return Number(cell);
  const text = plainDigits(textOf(cell)).replace(UNITS, "");
  let chosen = MARKS.find((candidate) => FORMS[candidate].test(text));
  if (TWO_READINGS.test(text)) {
    const own = text.includes(".") ? "." : ",";
    if (small || (mark === "bare point" && own === ".")) chosen = own;
    else chosen = mark === "bare point" ? undefined : mark;
    const [whole, decimal] = [text.replace(/[.,]/, ""), `${text}0`];
    if (!chosen) throw inputError("", `${quote(cell)} may be thousands or decimals`, `Write ${whole} or ${decimal}.`);
  }
  if (!chosen) throw inputError("", `${quote(cell)} is not a number`, "Give a number, such as 12 or 0.5.");
  return Number(chosen === "." ? text.replace(/[, '’]/g, "") : text.replace(/[. '’]/g, "").replace(",", "."));
}

/** A number as text that has one reading. */
export function writeNumber(value: number): string {
  const text = String(value);
  return TWO_READINGS.test(text) ? `${text}0` : text;
}
