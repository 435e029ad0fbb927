import { findNodeAtLocation, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { type Fault, InputError, inputError, quote } from "../errors.js";
import { positionOf } from "./text.js";

const DEEPEST = 32;
/** Each list or object costs heap, so a file of nothing else could exhaust it. An instance at every limit has a fifth of this. */
const MOST_CONTAINERS = 3_000_000;
const MOST_VALUES = 40_000_000;
const MOST_TEXTS = 10_000_000;
const MOST_KEYS = 1_000_000;
/** Lines are looked up in a syntax tree, which is too costly for a larger text. */
const LARGEST_LOCATED = 8 * 2 ** 20;
const MOST_SYNTAX_FAULTS = 10;

function lineAt(text: string, offset: number): string {
  const { line, column } = positionOf(text, offset);
  return `line ${line}, column ${column}`;
}

/** The offset just after the string that starts at `start`. */
function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let slashes = 0;
    while (text[end - 1 - slashes] === "\\") slashes++;
    if (slashes % 2 === 0) return end + 1;
  }
  return text.length;
}

/**
 * Finds what `JSON.parse` would let through: repeated keys, of which it keeps the last in silence, and
 * structures that are too deep or too many to hold. One pass, with no tree.
 */
function screen(text: string): Fault[] {
  const faults: Fault[] = [];
  const open: (Set<string> | undefined)[] = [];
  const refuse = (at: number, cause: string): InputError =>
    inputError(lineAt(text, at), cause, "Check that this is the right file, or split the instance.");
  let [containers, values, texts, from, to] = [0, 0, 0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    switch (text[at]) {
      case '"':
        if (++texts > MOST_TEXTS)
          throw refuse(at, `the file has more than the limit of ${MOST_TEXTS.toLocaleString("en")} keys and texts`);
        from = at;
        to = endOfString(text, at);
        at = to - 1;
        break;
      case ",":
        if (++values > MOST_VALUES)
          throw refuse(at, `the file has more than the limit of ${MOST_VALUES.toLocaleString("en")} values`);
        break;
      case ":": {
        const [keys, key] = [open.at(-1), text.slice(from + 1, to - 1)];
        if (keys?.has(key) && faults.length < MOST_SYNTAX_FAULTS) {
          faults.push({
            place: lineAt(text, from),
            cause: `the key ${quote(key)} is given twice`,
            remedy: "Keep one of the two.",
          });
        }
        if ((keys?.add(key).size ?? 0) > MOST_KEYS)
          throw refuse(at, `an object has more than the limit of ${MOST_KEYS.toLocaleString("en")} keys`);
        break;
      }
      case "{":
      case "[":
        if (open.push(text[at] === "{" ? new Set() : undefined) > DEEPEST)
          throw refuse(at, `the nesting is deeper than the limit of ${DEEPEST} levels`);
        if (++containers > MOST_CONTAINERS)
          throw refuse(
            at,
            `the file has more than the limit of ${MOST_CONTAINERS.toLocaleString("en")} lists and objects`,
          );
        break;
      case "}":
      case "]":
        open.pop();
    }
  }
  return faults;
}

const SYNTAX: Record<string, [cause: string, remedy: string]> = {
  InvalidSymbol: [
    "this is not a JSON value",
    'Put text in straight double quotes ("), and write decimals with a point.',
  ],
  PropertyNameExpected: ["a key in double quotes is expected", "Add the key, or remove the comma before this."],
  ValueExpected: ["a value is expected", "Add the value, or remove the comma before this."],
  CommaExpected: ["a comma is expected", "Add it before this."],
  ColonExpected: ["a colon is expected", "Add it after the key."],
  CloseBraceExpected: ["a closing } is missing", "Add it, or check whether the file was cut short."],
  CloseBracketExpected: ["a closing ] is missing", "Add it, or check whether the file was cut short."],
  EndOfFileExpected: ["there is text after the end of the document", "Remove it."],
  InvalidCommentToken: ["JSON has no comments", "Remove the comment."],
  UnexpectedEndOfString: ["the text has no closing quote", "Add it on the same line."],
};

function syntaxFaults(text: string, error: SyntaxError): Fault[] {
  const errors: ParseError[] = [];
  try {
    if (text.length <= LARGEST_LOCATED) parseTree(text, errors, { disallowComments: true });
  } catch {
    // Broken quotes can hide nesting from `screen`. The message of JSON.parse then stands.
  }
  const byPlace = new Map<string, Fault>();
  for (const { error: code, offset } of errors.slice(0, MOST_SYNTAX_FAULTS)) {
    const [cause, remedy] = SYNTAX[printParseErrorCode(code)] ?? [
      "this is not valid JSON",
      "Correct the number or text here.",
    ];
    const place = lineAt(text, offset);
    if (!byPlace.has(place)) byPlace.set(place, { place, cause, remedy });
  }
  if (byPlace.size > 0) return [...byPlace.values()];
  const place = lineAt(text, Number(/position (\d+)/.exec(error.message)?.[1] ?? text.length));
  return [{ place, cause: `this is not valid JSON (${quote(error.message)})`, remedy: "Correct the syntax." }];
}

/** Adds its line and column to each fault that has a path. A missing key is located at its object. */
function located(text: string, faults: readonly Fault[]): Fault[] {
  const tree = text.length <= LARGEST_LOCATED ? parseTree(text) : undefined;
  return faults.map((fault, k) => {
    const { path } = fault;
    if (!tree || !path || k > 200) return fault;
    const node = findNodeAtLocation(tree, [...path]) ?? findNodeAtLocation(tree, path.slice(0, -1));
    return node ? { ...fault, place: `${lineAt(text, node.offset)}, ${fault.place}` } : fault;
  });
}

/** Parses JSON and hands it to `interpret`. Faults of both come out together, with their lines. */
export function readJson<T>(text: string, interpret: (document: unknown) => T): T {
  const faults = screen(text);
  let document: unknown;
  try {
    document = JSON.parse(text);
  } catch (error) {
    throw new InputError(syntaxFaults(text, error as SyntaxError));
  }
  try {
    const value = interpret(document);
    if (faults.length === 0) return value;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError([...faults, ...located(text, error.faults)]);
  }
  throw new InputError(faults);
}

/** JSON with one line for each item of a top-level list: compact, and still easy to read and compare. */
export function formatJson(document: object): string {
  const lines = Object.entries(document)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]: [string, unknown]) => {
      const list = Array.isArray(value) && typeof value[0] === "object";
      const text = list
        ? `[\n${value.map((item) => `    ${JSON.stringify(item)}`).join(",\n")}\n  ]`
        : JSON.stringify(value);
      return `  ${JSON.stringify(key)}: ${text}`;
    });
  return `{\n${lines.join(",\n")}\n}\n`;
}
