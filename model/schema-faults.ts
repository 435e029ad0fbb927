import type { z } from "zod";
import { type Fault, faultAt, type Path, quote, suggest } from "./errors.js";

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

/** Every way in which a document departs from a schema, each with its place, cause and remedy. */
export function schemaFaults(schema: z.ZodType, document: unknown): Fault[] {
  const issues = schema.safeParse(document, { error: expectation, jitless: true }).error?.issues ?? [];
  return issues.flatMap((issue) => {
    const path = issue.path as Path;
    if (issue.code === "unrecognized_keys") {
      const known = keysAt(schema, path);
      return issue.keys.map((key) => faultAt([...path, key], `unknown key ${quote(key)}`, suggest(key, known)));
    }
    const value = valueAt(document, path);
    if (value === undefined) return faultAt(path, "this is required and missing", `Give ${issue.message}.`);
    return faultAt(path, `${quote(value)} is not allowed here`, `Give ${issue.message}.`);
  });
}
