import { type Fault, faultAt, type Path, quote, suggest } from "../errors.js";
import { firstFaults, schemaFaults } from "../schema-faults.js";
import { type Draft, type Drafts, isRecord, listOf, textsOf } from "./draft.js";
import { instanceSchema } from "./schema.js";

/** A value of an instance and its place. */
type Entry = [path: Path, value: unknown];

const field = (drafts: Draft[], key: string): Entry[] =>
  drafts.map(({ path, fields }) => [[...path, key], fields[key]]);

const items = (entries: Entry[]): Entry[] =>
  entries.flatMap(([path, list]) => listOf(list).map((item, k): Entry => [[...path, k], item]));

const keys = (entries: Entry[]): Entry[] =>
  entries.flatMap(([path, table]) => (isRecord(table) ? Object.keys(table) : []).map((k): Entry => [[...path, k], k]));

const valuesOf = (entries: Entry[]): Set<string> => new Set(textsOf(entries.map(([, value]) => value)));

export function* repeats(entries: Entry[], kind: string): Generator<Fault> {
  const seen = new Set<string>();
  for (const [path, id] of entries) {
    if (typeof id !== "string") continue;
    if (seen.has(id)) yield faultAt(path, `${quote(id)} is used twice among ${kind}`, "Give each its own id.");
    seen.add(id);
  }
}

function* strangers(entries: Entry[], known: Set<string>, kind: string): Generator<Fault> {
  const remedies = new Map<string, string>();
  for (const [path, id] of entries) {
    if (typeof id !== "string" || id === "" || known.has(id)) continue;
    const remedy = remedies.get(id) ?? suggest(id, known);
    remedies.set(id, remedy);
    yield faultAt(path, `there is no ${kind} ${quote(id)}`, remedy);
  }
}

/** Ids that are used twice, and references to ids that do not exist. */
export function* referenceFaults({ top, centers, places, vehicles, caregivers, visits }: Drafts): Generator<Fault> {
  const days = items([[["days"], top.days]]);
  yield* repeats(days, "the days");
  yield* repeats(field(places, "id"), "centers, laboratories and patients");
  yield* repeats(field(vehicles, "id"), "the vehicles");
  yield* repeats(field(caregivers, "id"), "the caregivers");
  yield* repeats(field(visits, "id"), "the visits");
  if (centers.length > 0) yield* strangers(field(caregivers, "center"), valuesOf(field(centers, "id")), "center");
  if (days.length > 0) {
    yield* strangers([...items(field(caregivers, "days")), ...field(visits, "day")], valuesOf(days), "day");
  }
  const workers = [...field(caregivers, "role"), ...items(field(visits, "roles")), ...field(caregivers, "id")];
  yield* strangers(keys(field(visits, "durations")), valuesOf(workers), "role or caregiver");
}

/** The schema passes over the key `__proto__`, which is an id like any other here. */
export function* skippedKeyFaults({ patients, visits }: Drafts): Generator<Fault> {
  const { element: patient } = instanceSchema.shape.patients;
  for (const [entries, table] of [
    [field(patients, "minVisits"), patient.shape.minVisits],
    [field(visits, "durations"), patient.shape.visits.element.shape.durations],
  ] as const) {
    for (const [path, value] of entries) {
      if (!isRecord(value) || !Object.hasOwn(value, "__proto__")) continue;
      for (const { cause, remedy } of schemaFaults(table.unwrap().valueType, value.__proto__)) {
        yield faultAt([...path, "__proto__"], cause, remedy);
      }
    }
  }
}

/** Roles that no caregiver has. They are legal, since staff may be missing, but are often misspelt. */
export function roleWarnings({ vehicles, caregivers, patients, visits }: Drafts): Fault[] {
  const uses = [
    ...items(field(visits, "roles")),
    ...items(field(vehicles, "roles")),
    ...keys(field(patients, "minVisits")),
  ];
  const firstUses = new Map(uses.toReversed().map((entry) => [entry[1], entry]));
  return firstFaults(
    strangers([...firstUses.values()], valuesOf(field(caregivers, "role")), "caregiver with the role"),
  );
}
