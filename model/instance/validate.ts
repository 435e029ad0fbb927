import { total } from "../collections.js";
import { type Fault, faultAt, InputError, MOST_FAULTS, quote } from "../errors.js";
import { countValues, firstFaults, schemaFaults, valueAt } from "../schema-faults.js";
import { draftsOf, isRecord, listOf } from "./draft.js";
import { referenceFaults, roleWarnings, skippedKeyFaults } from "./references.js";
import { type Instance, instanceSchema, MAX } from "./schema.js";
import { timeFaults } from "./time-faults.js";
import { isMatrix, MATRICES, travelFaults, travelWarnings } from "./travel-faults.js";

/** Forty for each visit of the largest instance. It bounds the lists that have no limit of their own. */
const MOST_VALUES = 40 * MAX.visits;

export function overLimit(kind: "patients" | "visits" | "days", count: number): Fault[] {
  if (count <= MAX[kind]) return [];
  const cause = `there are ${count.toLocaleString("en")} ${kind}, and the limit is ${MAX[kind].toLocaleString("en")}`;
  return [faultAt([kind === "days" ? "days" : "patients"], cause, "Split the instance by region or by period.")];
}

function sizeFaults(top: Record<string, unknown>): Fault[] {
  const patients = listOf(top.patients);
  const visits = total(patients, (patient) => listOf(valueAt(patient, ["visits"])).length);
  const faults = [
    ...overLimit("patients", patients.length),
    ...overLimit("visits", visits),
    ...overLimit("days", listOf(top.days).length),
  ];
  if (faults.length > 0) return faults;
  const outside = { ...top, travel: valueAt(top, ["travel", "places"]) };
  if (countValues(outside, MOST_VALUES) <= MOST_VALUES) return [];
  const cause = `outside the matrices there are more than the limit of ${MOST_VALUES.toLocaleString("en")} values`;
  return [faultAt([], cause, "Split the instance by region or by period.")];
}

/** The document with sound matrices emptied, so that the schema only walks one to describe its faults. */
function withoutSoundMatrices(top: Record<string, unknown>): Record<string, unknown> {
  if (!isRecord(top.travel)) return top;
  const travel = { ...top.travel };
  for (const key of MATRICES) if (isMatrix(travel[key])) travel[key] = [];
  return { ...top, travel };
}

/** Adds the id of the nearest enclosing object, which is easier to search for than a position in a list. */
function withOwner(fault: Fault, document: unknown): Fault {
  const path = fault.path ?? [];
  for (let depth = path.length; depth > 1; depth--) {
    const id = valueAt(document, [...path.slice(0, depth), "id"]);
    if (typeof id === "string") return { ...fault, place: `${fault.place} of ${quote(id)}` };
  }
  return fault;
}

export function instanceFaults(document: unknown): Fault[] {
  if (!isRecord(document)) return schemaFaults(instanceSchema, document);
  const tooLarge = sizeFaults(document);
  if (tooLarge.length > 0) return tooLarge;
  const misshapen = schemaFaults(instanceSchema, withoutSoundMatrices(document));
  const drafts = draftsOf(misshapen.length < MOST_FAULTS ? document : {});
  return firstFaults(
    misshapen,
    skippedKeyFaults(drafts),
    referenceFaults(drafts),
    travelFaults(drafts),
    timeFaults(drafts),
  ).map((fault) => withOwner(fault, document));
}

/** Returns the document as an instance, or throws an `InputError` with all its faults. */
export function validateInstance(document: unknown): Instance {
  const faults = instanceFaults(document);
  if (faults.length > 0) throw new InputError(faults);
  return document as Instance;
}

/** What is legal in an instance but probably not meant. */
export function instanceWarnings(instance: Instance): Fault[] {
  const drafts = draftsOf(instance);
  return [...roleWarnings(drafts), ...travelWarnings(drafts)].map((fault) => withOwner(fault, instance));
}
