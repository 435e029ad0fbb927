import { z } from "zod";
import { type Fault, faultAt, InputError, MOST_FAULTS, type Path, quote, suggest } from "./errors.js";
import { isRecord } from "./instance/draft.js";

const LARGEST_PIECE = 20_000;
const ITEMS_AT_ONCE = 50;

/** The value at a path of a document that has not been validated. */
export function valueAt(document: unknown, path: Path): unknown {
  let value = document;
  for (const step of path) {
    if (typeof value !== "object" || value === null) return undefined;
    value = (value as Record<string | number, unknown>)[step];
  }
  return value;
}

/** The schema without its optional wrapper. */
function unwrap(schema: z.core.$ZodType): z.core.$ZodTypes {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  return def.type === "optional" ? unwrap(def.innerType) : (schema as z.core.$ZodTypes);
}

/** The keys that the object at a path may have. */
function keysAt(root: z.core.$ZodType, path: Path): string[] {
  const { def } = unwrap(root)._zod;
  if (def.type === "array") return keysAt(def.element, path.slice(1));
  if (def.type !== "object") return [];
  return path.length === 0 ? Object.keys(def.shape) : keysAt(def.shape[path[0]], path.slice(1));
}

const KINDS: Record<string, string> = {
  array: "a list in [ ]",
  tuple: "a list in [ ]",
  object: "an object in { }",
  record: "an object in { }",
  string: "text in quotes",
  number: "a number without quotes",
  int: "a whole number",
  boolean: "true or false",
};

/** What a value should have been, for schemas that carry no wording of their own. */
function expectation(issue: z.core.$ZodRawIssue): string {
  const unit = issue.origin === "array" ? " item(s)" : issue.origin === "string" ? " character(s)" : "";
  switch (issue.code) {
    case "invalid_type":
      return KINDS[issue.expected] ?? issue.expected;
    case "invalid_value":
      return issue.values.map(quote).join(" or ");
    case "too_small":
      return `${issue.inclusive ? "at least" : "more than"} ${issue.minimum}${unit}`;
    case "too_big":
      return `at most ${issue.maximum}${unit}`;
    default:
      return "a valid value";
  }
}

/** The faults of a value that lies at `base` in its document. */
function faultsOf(schema: z.core.$ZodType, document: unknown, base: Path): Fault[] {
  const issues = z.safeParse(schema, document, { error: expectation, jitless: true }).error?.issues ?? [];
  return issues.flatMap((issue) => {
    const inner = issue.path as Path;
    const path = [...base, ...inner];
    if (issue.code === "unrecognized_keys") {
      const known = keysAt(schema, inner);
      const keys = issue.keys.slice(0, MOST_FAULTS);
      return keys.map((key) => faultAt([...path, key], `unknown key ${quote(key)}`, suggest(key, known)));
    }
    const value = valueAt(document, inner);
    if (value === undefined) return faultAt(path, "this is required and missing", `Give ${issue.message}.`);
    const orNothing = value === null && typeof path.at(-1) === "string" ? ", or leave out a key that has no value" : "";
    return faultAt(path, `${quote(value)} is not allowed here`, `Give ${issue.message}${orNothing}.`);
  });
}

/** How many values a document holds. Counting stops once past `limit`, or at a depth that no schema has. */
export function countValues(document: unknown, limit: number, depth = 16): number {
  if (typeof document !== "object" || document === null || depth === 0) return 1;
  let count = 1;
  for (const value of Array.isArray(document) ? (document as unknown[]) : Object.values(document)) {
    if ((count += countValues(value, limit - count, depth - 1)) > limit) break;
  }
  return count;
}

const isLarge = (value: unknown): boolean => countValues(value, LARGEST_PIECE) > LARGEST_PIECE;

/** The schema collects all faults before it tells any, so a large value is shown to it a piece at a time. */
function* faultsInPieces(schema: z.core.$ZodType, value: unknown, path: Path): Generator<Fault> {
  const { def } = unwrap(schema)._zod;
  const large = isLarge(value);
  if (large && def.type === "array" && Array.isArray(value)) {
    const list = z.array(def.element);
    for (let from = 0; from < value.length; from += ITEMS_AT_ONCE) {
      const items: unknown[] = value.slice(from, from + ITEMS_AT_ONCE);
      if (!isLarge(items) && z.safeParse(list, items).success) continue;
      for (const [k, item] of items.entries()) yield* faultsInPieces(def.element, item, [...path, from + k]);
    }
  } else if (large && def.type === "record" && isRecord(value)) {
    for (const key in value) yield* faultsInPieces(def.valueType, value[key], [...path, key]);
  } else if (large && def.type === "object" && isRecord(value)) {
    const keys = Object.fromEntries(Object.keys(def.shape).map((key) => [key, z.unknown().optional()]));
    if (def.catchall?._zod.def.type === "never") yield* faultsOf(z.strictObject(keys), value, path);
    for (const key in def.shape) yield* faultsInPieces(def.shape[key], value[key], [...path, key]);
  } else yield* faultsOf(schema, value, path);
}

/** The faults of several checks, up to the number at which the search for more ends. */
export function firstFaults(...checks: Iterable<Fault>[]): Fault[] {
  const faults: Fault[] = [];
  for (const check of checks) for (const fault of check) if (faults.push(fault) >= MOST_FAULTS) return faults;
  return faults;
}

/** The ways in which a document departs from a schema, each with its place, cause and remedy. */
export function schemaFaults(schema: z.ZodType, document: unknown): Fault[] {
  return firstFaults(faultsInPieces(schema, document, []));
}

/** Throws an `InputError` unless the document, which lies at `path`, fits the schema. */
export function requireShape(schema: z.ZodType, document: unknown, path: Path = []): void {
  const faults = firstFaults(faultsInPieces(schema, document, path));
  if (faults.length > 0) throw new InputError(faults);
}
