import { distance } from "fastest-levenshtein";

/** The keys and positions that lead to a value in a JSON document. */
export type Path = readonly (string | number)[];

/** One thing that is wrong with an input. */
export interface Fault {
  /** Where it is, in the words of the file: a JSON path, a line, a cell or a flag. */
  place: string;
  cause: string;
  remedy: string;
  /** Where it is in the instance or result, so that a reader can translate the place for its own format. */
  path?: Path;
}

/** Nobody reads more, and a file of nothing but faults must not fill the memory. */
export const MOST_FAULTS = 1000;
const FAULTS_SHOWN = 100;

/** A count as it appears in a message. */
export const grouped = (count: number): string => count.toLocaleString("en");

function describeFaults(faults: readonly Fault[], file?: string): string {
  const lines = faults.slice(0, FAULTS_SHOWN).map((fault) => describeFault(fault, file));
  const more = faults.length - FAULTS_SHOWN;
  if (faults.length >= MOST_FAULTS) {
    lines.push(`… and at least ${MOST_FAULTS - FAULTS_SHOWN} more: the search ends at ${grouped(MOST_FAULTS)} faults.`);
  } else if (more > 0) lines.push(`… and ${more} more ${more === 1 ? "fault" : "faults"}.`);
  return lines.join("\n");
}

/** Input that cannot be used. It carries every fault that was found, up to 1,000, and its message lists the first 100. */
export class InputError extends Error {
  override readonly name = "InputError";
  readonly faults: readonly Fault[];

  constructor(
    faults: readonly Fault[],
    readonly file?: string,
  ) {
    super(describeFaults(faults, file));
    this.faults = faults.slice(0, MOST_FAULTS);
  }
}

export function inputError(place: string, cause: string, remedy: string, file?: string): InputError {
  return new InputError([{ place, cause, remedy }], file);
}

/** Runs a reader, and names the file in any input error that names none. */
export function inFile<T>(file: string | undefined, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError && error.file === undefined ? new InputError(error.faults, file) : error;
  }
}

export function describeFault({ place, cause, remedy }: Fault, file?: string): string {
  return `${[file, place, cause].filter(Boolean).join(": ")}. ${remedy}`;
}

export function faultAt(path: Path, cause: string, remedy: string): Fault {
  const steps = path.map((step) => {
    if (typeof step === "number") return `[${step}]`;
    return /^[A-Za-z_]\w*$/.test(step) ? `.${step}` : `[${quote(step)}]`;
  });
  return { place: steps.join("").replace(/^\./, "") || "top level", cause, remedy, path };
}

/** A user's value as it appears in a message: quoted, on one line and short. */
export function quote(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "object" && value !== null) return "an object";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const CHOICES_COMPARED = 500;

/** The known word that `word` most likely misspells, if any is close. */
export function nearest(word: string, known: Iterable<string>): string | undefined {
  const typed = word.slice(0, 100).toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, typed.length / 3) + 0.5;
  let compared = 0;
  for (const candidate of known) {
    if (++compared > CHOICES_COMPARED) break;
    const edits = distance(typed, candidate.slice(0, 100).toLowerCase());
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** The remedy for an unknown word: the nearest known one, or else the choices. */
export function suggest(word: string, known: Iterable<string>): string {
  const choices: string[] = [];
  for (const choice of known) if (choices.push(choice) > CHOICES_COMPARED) break;
  const guess = nearest(word, choices);
  if (guess !== undefined) return `Did you mean ${quote(guess)}?`;
  if (choices.length === 0) return "Declare it first.";
  return `Use one of ${choices.slice(0, 12).map(quote).join(", ")}${choices.length > 12 ? ", …" : "."}`;
}
