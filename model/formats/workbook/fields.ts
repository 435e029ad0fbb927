// Turns the cells of an entry into the fields of an object of the instance.
import { inputError, type Path, quote, suggest } from "../../errors.js";
import { valueAt } from "../../schema-faults.js";
import type { Findings } from "./findings.js";
import type { Kind } from "./layout.js";
import { readNumber } from "./numbers.js";
import type { Cell } from "./sheet.js";
import type { Entry } from "./table.js";
import { type Notation, readClock, readMinutes, readSpan } from "./times.js";
import { Days, Vocabulary } from "./vocabulary.js";
import { ALL, OR, readList, readPairs, readWord, textOf, type Word } from "./words.js";

export type Fields = Record<string, unknown>;

/** What the sheets that have been read so far declare. */
export class Declared {
  readonly days = new Days();
  readonly roles = new Vocabulary();
  readonly centers = new Vocabulary();
  readonly caregivers = new Vocabulary();
  readonly patients = new Vocabulary();
}

const word = (cell: Cell): Word => readWord(textOf(cell));
const list = (cell: Cell): Word[] => readList(textOf(cell));

function pairs(cell: Cell, keyOf: (key: Word) => string, valueOf: (text: string) => number): Fields {
  const table = new Map<string, number>();
  for (const [key, value] of readPairs(textOf(cell))) {
    if (table.size === table.set(keyOf(key), valueOf(value)).size) {
      throw inputError("", `${quote(key.text)} is given twice`, "Keep one of the two.");
    }
  }
  return Object.fromEntries(table);
}

/** Splits "nurse/doctor" only if it is no role itself, and each part is one. */
function alternatives(role: Word, roles: Vocabulary): Word[] {
  if (role.exact || roles.find(role)) return [role];
  const parts = role.text.split(OR).map(readWord);
  return parts.every((part) => roles.find(part)) ? parts : [role];
}

const READERS: Record<Kind, (cell: Cell, notation: Notation, declared: Declared) => unknown> = {
  text: (cell) => word(cell).text,
  keyword: (cell) => word(cell).text.normalize("NFKC").toLowerCase(),
  number: (cell, { mark }) => readNumber(cell, mark),
  degrees: (cell, { mark }) => readNumber(cell, mark, true),
  minutes: readMinutes,
  clock: readClock,
  span: readSpan,
  horizon: (cell, _, { days }) => days.declare(list(cell)),
  days: (cell, _, { days }) => days.read(list(cell)),
  role: (cell, _, { roles }) => {
    const role = word(cell);
    if (role.exact || !/[,;]/.test(role.text)) return roles.learn(role);
    const remedy = "Give one, and list it in each visit that they may make. Put a role with a comma in double quotes.";
    throw inputError("", `${quote(cell)} is more than one role`, remedy);
  },
  roles: (cell, _, { roles }) => {
    const words = list(cell);
    const all = words.length === 1 && !words[0].exact && ALL.test(words[0].text) && !roles.find(words[0]);
    return all ? undefined : words.flatMap((role) => alternatives(role, roles)).map((role) => roles.learn(role));
  },
  center: (cell, _, { centers }) => centers.find(word(cell)) ?? word(cell).text,
  patient: (cell, _, { patients }) => {
    const patient = word(cell);
    const id = patients.find(patient);
    if (id !== undefined) return id;
    throw inputError("", `there is no patient ${quote(patient.text)}`, suggest(patient.text, patients.ids));
  },
  counts: (cell, { mark }, { roles }) =>
    pairs(
      cell,
      (key) => roles.learn(key),
      (text) => readNumber(text, mark),
    ),
  durations: (cell, notation, { roles, caregivers }) =>
    pairs(
      cell,
      (key) => (caregivers.ids.has(key.text) ? key.text : (roles.find(key) ?? caregivers.find(key) ?? key.text)),
      (text) => readMinutes(text, notation),
    ),
};

function setAt(fields: Fields, [key, inner]: Path, value: unknown): void {
  if (inner === undefined) fields[key] = value;
  else ((fields[key] ??= typeof inner === "number" ? [undefined, undefined] : {}) as Fields)[inner] = value;
}

/** A cell that cannot be read is reported, and its field left out. */
export function readFields(entry: Entry, declared: Declared, findings: Findings): Fields {
  const { layout, units, mark } = entry.table;
  const fields: Fields = {};
  for (const column of layout.columns) {
    const cell = entry.cell(column);
    if (cell === undefined) continue;
    const place = (): string => entry.place(column);
    const warn = (cause: string, remedy: string): void => findings.warn(place(), cause, remedy);
    const value = findings.attempt(place, () =>
      READERS[column.kind](cell, { mark, unit: units.get(column), warn }, declared),
    );
    if (value === undefined) continue;
    if (valueAt(fields, column.path) === undefined) setAt(fields, column.path, value);
    else findings.fault(place(), "the times are also given in their own columns", "Keep one of the two.");
  }
  // A span that has only its end starts with the day. An instance has no way to write the reverse.
  for (const column of layout.columns) {
    const [key, end] = column.path;
    if (end === 0 && fields[key] !== undefined && units.has(column) && entry.cell(column) === undefined)
      (fields[key] as unknown[])[0] ??= 0;
  }
  return fields;
}
