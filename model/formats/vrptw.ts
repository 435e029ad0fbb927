// What the Solomon and VRPLIB readers share: lines of numbers, and the instance that they stand for.
import { type Fault, grouped, InputError, inputError, quote } from "../errors.js";
import { type Instance, INSTANCE_FORMAT, LARGEST } from "../instance/schema.js";
import { onGrid } from "../instance/clock.js";
import { MAX, requireSize } from "../instance/size-limits.js";
import { validateInstance } from "../instance/validate.js";
import { requireMatrixMemory } from "./memory.js";
import { lineEndsIn } from "./text.js";

export interface Line {
  place: string;
  text: string;
}

export interface Customer {
  /** Its line in the file. */
  place: string;
  id: string;
  x: number;
  y: number;
  demand: number;
  ready: number;
  due: number;
  service: number;
}

interface Vrptw {
  name?: string;
  vehicles: number;
  capacity?: number;
  depot: Customer;
  customers: Customer[];
}

const TIME_STEP = 0.1;
const ROLE = "nurse";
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

function* customerFaults({ depot, customers }: Vrptw): Generator<Fault> {
  const seen = new Set<string>();
  for (const customer of [depot, ...customers]) {
    const { place, id, demand, ready, due, service } = customer;
    if (Number.isNaN(demand + ready + due + service)) continue;
    if (seen.has(id)) yield { place, cause: `customer ${id} is listed twice`, remedy: "Give each its own number." };
    seen.add(id);
    if (Math.min(demand, ready, service) < 0)
      yield { place, cause: "a demand or a time is negative", remedy: "Give 0 or more." };
    else if (ready > due)
      yield { place, cause: `the window closes at ${due}, before it opens at ${ready}`, remedy: "Swap the two." };
    else if (![ready, due, service].every((time) => onGrid(time, TIME_STEP))) {
      yield { place, cause: "a time has more than one decimal", remedy: `Round it to a multiple of ${TIME_STEP}.` };
    }
    if (customer !== depot && service === 0)
      yield { place, cause: "the service time is 0", remedy: "Give a time above 0: every visit takes work." };
  }
}

/** Distances truncated to one decimal, as in the published optima. */
function truncatedDistances(nodes: Customer[]): number[][] {
  requireMatrixMemory(nodes.length);
  return nodes.map((from) => {
    const row: number[] = [];
    for (const to of nodes)
      row.push(Math.floor(10 * Math.sqrt((from.x - to.x) ** 2 + (from.y - to.y) ** 2) + 1e-9) / 10);
    return row;
  });
}

/** The instance of a vehicle routing problem with time windows. It throws the reader's faults together with its own. */
export function vrptwInstance(vrptw: Vrptw, readerFaults: Fault[]): Instance {
  const { name, vehicles, capacity, depot, customers } = vrptw;
  requireSize({ patients: customers.length }, "");
  const faults = [...readerFaults, ...customerFaults(vrptw)];
  if (!Number.isNaN(vehicles) && !(Number.isInteger(vehicles) && vehicles >= 1 && vehicles <= MAX.visits)) {
    faults.push({
      place: "vehicles",
      cause: `${vehicles} is not allowed`,
      remedy: `Give a whole number from 1 to ${MAX.visits}.`,
    });
  }
  if (faults.length > 0) throw new InputError(faults);
  const matrix = truncatedDistances([depot, ...customers]);
  const instance: Instance = {
    format: INSTANCE_FORMAT,
    ...(name ? { name } : {}),
    timeStep: TIME_STEP,
    days: ["d1"],
    travel: { metric: "matrix", places: [depot, ...customers].map(({ id }) => id), distance: matrix, time: matrix },
    centers: [{ id: depot.id, x: depot.x, y: depot.y }],
    vehicles: [{ id: "v", costPerDistance: 1, ...(capacity === undefined ? {} : { capacity }) }],
    caregivers: Array.from({ length: vehicles }, (_, k) => ({
      id: `c${k + 1}`,
      role: ROLE,
      center: depot.id,
      shift: [depot.ready, depot.due],
    })),
    patients: customers.map(({ id, x, y, demand, ready, due, service }) => ({
      id,
      x,
      y,
      visits: [{ id, day: "d1", roles: [ROLE], window: [ready, due], duration: service, load: demand }],
    })),
  };
  return validateInstance(instance);
}
