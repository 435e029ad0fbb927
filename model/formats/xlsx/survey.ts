// Counts what a part holds by its bytes, many times faster than it can be parsed, so that a refusal is quick.
import { inputError } from "../../errors.js";
import { MOST_CELLS, pastLimit } from "../workbook/sheet.js";

/** An XML document of a workbook. */
export interface Part {
  bytes: Buffer;
  /** Blank cells that are stored for their format count too. */
  cells: number;
  /** Its rows that plainly hold a value. */
  filledRows: number;
}

export const LAST_ROW = 2 ** 20;
const MOST_TEXTS = 2_000_000;
/** Marks are tags, attributes and entities. A cell with a formula has about a dozen. */
const MARKS_PER_ITEM = 20;
/** Long tags and texts take time too. */
const BYTES_PER_MARK = 32;
/** For styles, filters, links and the like. */
const SPARE_MARKS = 4_000_000;
const STRETCH = 2 ** 16;

const LESS = 0x3c;
const GREATER = 0x3e;
const EQUALS = 0x3d;
const AMPERSAND = 0x26;
const COLON = 0x3a;
const SLASH = 0x2f;
const SPACE = 0x20;

/** The last four letters of a name as a number. */
const codeOf = (name: string): number => Buffer.from(name).reduce((code, byte) => (code << 8) | byte, 0);
const CELL = codeOf("c");
const TEXT = codeOf("si");
const VALUE = codeOf("v");
const INLINE_TEXT = codeOf("t");
const ROW = codeOf("row");

interface Tally {
  marks: number;
  cells: number;
  texts: number;
  rows: number;
  filledRows: number;
  lastFilled: number;
}

/** Counts from one offset to about another, and returns where it stopped. */
function count(bytes: Buffer, from: number, to: number, tally: Tally): number {
  let at = from;
  for (; at < to; at++) {
    const byte = bytes[at];
    if (byte > EQUALS) continue;
    if (byte === EQUALS || byte === AMPERSAND) tally.marks++;
    if (byte !== LESS) continue;
    tally.marks++;
    let name = 0;
    while (++at < bytes.length) {
      const letter = bytes[at];
      // UTF-16 has a zero beside each letter.
      if (letter === 0) continue;
      if (letter <= SPACE || letter === SLASH || letter === GREATER) break;
      name = letter === COLON ? 0 : (name << 8) | letter;
    }
    if (name === CELL) tally.cells++;
    else if (name === TEXT) tally.texts++;
    else if (name === ROW) tally.rows++;
    else if ((name === VALUE || name === INLINE_TEXT) && tally.lastFilled < tally.rows) {
      if (bytes[at] !== GREATER || bytes[at + 1] === LESS || bytes[at + 1] <= SPACE) continue;
      tally.lastFilled = tally.rows;
      tally.filledRows++;
    }
  }
  return at;
}

/** Refuses a part with too many cells or texts, or with far more data than these and its rows account for. */
export function surveyPart(bytes: Buffer): Part {
  const tally: Tally = { marks: 0, cells: 0, texts: 0, rows: 0, filledRows: 0, lastFilled: 0 };
  for (let at = 0; at < bytes.length;) {
    at = count(bytes, at, Math.min(bytes.length, at + STRETCH), tally);
    if (tally.cells > MOST_CELLS) throw pastLimit("", "cells", MOST_CELLS);
    if (tally.texts > MOST_TEXTS) throw pastLimit("", "different texts", MOST_TEXTS);
    const items = tally.cells + tally.texts + Math.min(tally.rows, LAST_ROW);
    if (tally.marks + at / BYTES_PER_MARK <= SPARE_MARKS + MARKS_PER_ITEM * items) continue;
    const cause = "the workbook holds far more data than its cells account for";
    throw inputError("", cause, "Paste the values alone into a new workbook, or save its sheets as CSV files.");
  }
  return { bytes, cells: tally.cells, filledRows: tally.filledRows };
}
