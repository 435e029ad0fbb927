// The lines of numbers that Solomon and VRPLIB files are made of.
import { type Fault, grouped, inputError, quote } from "../errors.js";
import { LARGEST } from "../instance/schema.js";
import { MAX } from "../instance/size-limits.js";
import { lineEndsIn } from "./text.js";

export interface Line {
  place: string;
  text: string;
}

/** Each customer has a line in at most this many sections. */
const MOST_LINES = 6 * MAX.patients;

/** The lines that hold anything, trimmed. */
export function linesOf(text: string): Line[] {
  const lines: Line[] = [];
  const filled = /\S[^\n]*/g;
  for (let [number, end] = [1, 0], match; (match = filled.exec(text)); end = filled.lastIndex) {
    number += lineEndsIn(text, end, match.index);
    if (lines.push({ place: `line ${number}`, text: match[0].trimEnd() }) <= MOST_LINES) continue;
    const cause = `the file is too long for the limit of ${grouped(MAX.patients)} patients`;
    throw inputError(`line ${number}`, cause, "Split the instance.");
  }
  return lines;
}

/** The numbers of a line, one for each name. A fault gives NaN. */
export function numbersOf({ place, text }: Line, names: readonly string[], faults: Fault[]): number[] {
  const words = text.split(/\s+/, 100);
  if (words.length !== names.length) {
    faults.push({
      place,
      cause: `there ${words.length === 1 ? "is 1 value" : `are ${words.length} values`}, not ${names.length}`,
      remedy: `Give ${names.join(", ")}.`,
    });
    return names.map(() => NaN);
  }
  return words.map((word, k) => {
    if (word.length < 40 && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(word) && Math.abs(Number(word)) <= LARGEST)
      return Number(word);
    faults.push({
      place,
      cause: `the ${names[k]} ${quote(word)} is not a usable number`,
      remedy: "Write digits, with a point for decimals.",
    });
    return NaN;
  });
}
