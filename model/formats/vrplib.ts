import { type Fault, InputError, quote, suggest } from "../errors.js";
import type { Instance } from "../instance/schema.js";
import { requireSize } from "../instance/size-limits.js";
import { type Line, linesOf, numbersOf } from "./lines.js";
import { type Customer, vrptwInstance } from "./vrptw.js";

const KEYS = ["NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME", "EDGE_WEIGHT_TYPE"];
const SECTIONS = [
  "NODE_COORD_SECTION",
  "DEMAND_SECTION",
  "TIME_WINDOW_SECTION",
  "SERVICE_TIME_SECTION",
  "DEPOT_SECTION",
];

export function looksLikeVrplib(head: string): boolean {
  return /^[^\S\n]*(DIMENSION[^\S\n]*:|NODE_COORD_SECTION)/im.test(head);
}

interface Parts {
  keys: Map<string, Line>;
  sections: Map<string, Line[]>;
}

function split(text: string, faults: Fault[]): Parts {
  const parts: Parts = { keys: new Map(), sections: new Map() };
  let rows: Line[] | undefined;
  for (const line of linesOf(text)) {
    const { place } = line;
    const word = /^[A-Za-z_]+/.exec(line.text)?.[0].toUpperCase();
    if (word === "EOF") break;
    if (word === undefined && rows) rows.push(line);
    else if (word === undefined || ![...KEYS, ...SECTIONS].includes(word)) {
      faults.push({
        place,
        cause: `${quote(word ?? line.text)} is unknown, or not part of the model`,
        remedy: suggest(word ?? "", [...KEYS, ...SECTIONS]),
      });
      rows = [];
    } else if (word !== "COMMENT" && (parts.keys.has(word) || parts.sections.has(word))) {
      faults.push({ place, cause: `${word} is given twice`, remedy: "Keep one of the two." });
    } else if (SECTIONS.includes(word)) parts.sections.set(word, (rows = []));
    else parts.keys.set(word, { place, text: line.text.slice(word.length).replace(/^\s*:?\s*/, "") });
  }
  return parts;
}

function* kindFaults({ keys }: Parts): Generator<Fault> {
  for (const [key, kinds] of Object.entries({ TYPE: ["VRPTW", "CVRPTW"], EDGE_WEIGHT_TYPE: ["EUC_2D"] })) {
    const line = keys.get(key);
    if (line && kinds.includes(line.text.toUpperCase())) continue;
    const cause = line ? `${key} ${quote(line.text)} is not supported` : `${key} is missing`;
    yield { place: line?.place ?? "header", cause, remedy: `Give a file with ${key} : ${kinds[0]}.` };
  }
  if (!keys.has("DIMENSION"))
    yield { place: "header", cause: "DIMENSION is missing", remedy: "Give the number of nodes." };
}

/** The values of a section by node, counting from 0. Every node must have exactly one line. */
function table(
  { sections }: Parts,
  name: string,
  columns: string[],
  size: number,
  faults: Fault[],
): { place: string; values: number[] }[] {
  const rows = Array.from({ length: size }, () => ({ place: "", values: columns.map(() => NaN) }));
  const before = faults.length;
  for (const line of sections.get(name) ?? []) {
    const [node, ...values] = numbersOf(line, ["node", ...columns], faults);
    if (rows[node - 1]?.place === "") rows[node - 1] = { place: line.place, values };
    else if (!Number.isNaN(node)) {
      faults.push({
        place: line.place,
        cause: `node ${node} is repeated or out of range`,
        remedy: `List nodes 1 to ${size} once each.`,
      });
    }
  }
  const missing = rows.findIndex((row) => row.place === "");
  if (missing >= 0 && faults.length === before) {
    faults.push({
      place: name,
      cause: `node ${missing + 1} has no line`,
      remedy: `Give ${columns.join(" and ")} for nodes 1 to ${size}.`,
    });
  }
  return rows;
}

/** Reads a VRPLIB file of type VRPTW with EUC_2D distances. The depot becomes center 0, and the other nodes visits 1 to n. */
export function parseVrplib(text: string): Instance {
  const faults: Fault[] = [];
  const parts = split(text, faults);
  const number = (key: string): number | undefined => {
    const line = parts.keys.get(key);
    return line && numbersOf(line, [key], faults)[0];
  };
  const size = number("DIMENSION") ?? NaN;
  requireSize({ patients: size - 1 }, "DIMENSION");
  const fatal = [...kindFaults(parts)];
  if (size < 1 || size % 1 > 0)
    fatal.push({ place: "DIMENSION", cause: `${size} is not allowed`, remedy: "Give the number of nodes." });
  if (fatal.length > 0 || Number.isNaN(size)) throw new InputError([...faults, ...fatal]);

  const [vehicles = Math.max(1, size - 1), capacity, service = 0] = ["VEHICLES", "CAPACITY", "SERVICE_TIME"].map(
    number,
  );
  const points = table(parts, "NODE_COORD_SECTION", ["x", "y"], size, faults);
  const windows = table(parts, "TIME_WINDOW_SECTION", ["ready time", "due time"], size, faults);
  const demands =
    capacity !== undefined || parts.sections.has("DEMAND_SECTION")
      ? table(parts, "DEMAND_SECTION", ["demand"], size, faults)
      : undefined;
  const services = parts.sections.has("SERVICE_TIME_SECTION")
    ? table(parts, "SERVICE_TIME_SECTION", ["service time"], size, faults)
    : undefined;
  const [depot = 1, ...others] = (parts.sections.get("DEPOT_SECTION") ?? [])
    .map((line) => numbersOf(line, ["depot"], faults)[0])
    .filter((node) => node !== -1);
  if (others.length > 0 || !points[depot - 1]) {
    throw new InputError([
      ...faults,
      { place: "DEPOT_SECTION", cause: "there must be one depot", remedy: "Give its node, and then -1." },
    ]);
  }

  const nodes = [depot - 1, ...[...points.keys()].filter((k) => k !== depot - 1)].map((k, id): Customer => {
    const [[x, y], [ready, due]] = [points[k].values, windows[k].values];
    return {
      place: `node ${k + 1}`,
      id: String(id),
      x,
      y,
      ready,
      due,
      demand: demands?.[k].values[0] ?? 0,
      service: services?.[k].values[0] ?? service,
    };
  });
  return vrptwInstance(
    { name: parts.keys.get("NAME")?.text, vehicles, capacity, depot: nodes[0], customers: nodes.slice(1) },
    faults,
  );
}
