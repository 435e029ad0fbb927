// Ids and names in cells: alone, in lists, and in pairs with a value. Text in double quotes is taken to the letter.
import { inputError, quote } from "../../errors.js";
import { type Cell, tidy } from "./sheet.js";

export interface Word {
  text: string;
  /** It was quoted, so it is no keyword and no other spelling is tried. */
  exact: boolean;
}

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const ITEM = new RegExp(String.raw` *${QUOTED} *(?=[,;\n]|$)|[^,;\n]+`, "g");
/** A comma before a digit is a decimal comma, unless another pair starts there. */
const PAIR = new RegExp(
  String.raw`(${QUOTED} *|[^:=,;\n]+)[:=]([^,;\n]+(?:,\d[^,;\n:=]*(?=[,;\n]|$))?)(?:[,;\n][,;\s]*|$)`,
  "gy",
);

export const NONE = "none";
export const ALL = /^(all|any|daily|every day)$/i;
/** What parts "nurse/doctor" and "nurse or doctor". */
export const OR = /\/| or /i;
export const TOTAL = /^(grand )?(totals?|sum):?$/i;

/** What a cell shows. One without a usable value throws its cause. */
export function textOf(cell: Cell): string {
  if (typeof cell !== "object") return String(cell);
  if ("cause" in cell) throw inputError("", cell.cause, cell.remedy);
  throw inputError("", "this is a time cell, and no time belongs here", "Format the cell as text, and type it again.");
}

export function readWord(typed: string): Word {
  const text = typed.trim();
  // Exports write ="007" to keep the zeros.
  const quoted = /^=?(".*")$/.exec(text)?.[1];
  try {
    if (quoted) return { text: JSON.parse(quoted) as string, exact: true };
  } catch {
    // Then the quotes are part of the text, as in "Bill" or "Will".
  }
  return { text, exact: false };
}

export function readList(text: string): Word[] {
  if (text.toLowerCase() === NONE) return [];
  return (text.match(ITEM) ?? []).filter((item) => item.trim()).map(readWord);
}

export function readPairs(text: string): [key: Word, value: string][] {
  if (text.toLowerCase() === NONE) return [];
  const pairs = [...text.matchAll(PAIR)];
  if (pairs.map(([whole]) => whole).join("") !== text) {
    throw inputError("", `${quote(text)} is not a list of pairs`, "Write it like doctor: 1, nurse: 2.");
  }
  return pairs.map(([, key, value]) => [readWord(key), value.trim()]);
}

/** What a reader would take for something else, or a file would not keep. */
const FRAGILE = /^$|^=?"|_x[\da-f]{1,4}_|[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/iu;

export function quoteWord(text: string): string {
  const escaped = tidy(text) === text.trim() ? /_(?=x)|[\x7f-\x9f\u2028\u2029\ufffe\uffff]/gi : /_(?=x)|[^ -~]/gi;
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text)
    .replace(/[\u00a0\u2007\u202f\ufeff]/g, escape)
    .replace(escaped, escape);
}

/** Whether a text needs quotes to be read back as it is, when it fills a cell. */
export function isFragile(text: string): boolean {
  return FRAGILE.test(text) || TOTAL.test(text) || tidy(text) !== text;
}

/** Whether it needs them in a list or a pair. */
export function isFragileItem(text: string): boolean {
  return isFragile(text) || /[,;:=]/.test(text) || OR.test(text) || ALL.test(text) || text.toLowerCase() === NONE;
}
