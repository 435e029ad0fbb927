import { type Fault, InputError, inputError } from "../errors.js";
import type { Instance } from "../instance/schema.js";
import { linesOf, numbersOf } from "./lines.js";
import { type Customer, vrptwInstance } from "./vrptw.js";

const COLUMNS = ["number", "x", "y", "demand", "ready time", "due date", "service time"];

export function looksLikeSolomon(head: string): boolean {
  return /^[^\S\n]*VEHICLES?[^\S\n]*$/im.test(head) || /^[^\S\n]*CUST\s*NO\b/im.test(head);
}

/** Reads the text format of M. Solomon's benchmark: a name, a VEHICLE block and a CUSTOMER table, depot first. */
export function parseSolomon(text: string): Instance {
  const lines = linesOf(text);
  const isData = (k: number): boolean => /^[+-]?\.?\d/.test(lines[k].text);
  const block = lines.findIndex((line) => /^VEHICLES?$/i.test(line.text));
  const table = lines.findLastIndex((line) => /^CUST/i.test(line.text));
  const fleet = lines.find((_, k) => block >= 0 && k > block && k < table && isData(k));
  if (!fleet || table === lines.length - 1) {
    const remedy =
      "A Solomon file has VEHICLE, a line with their number and capacity, CUSTOMER, and a line for each customer.";
    throw inputError(
      lines[Math.max(0, block)].place,
      `the ${fleet ? "CUSTOMER table" : "VEHICLE block or the CUSTOMER table"} is missing`,
      remedy,
    );
  }
  const faults: Fault[] = [];
  const [vehicles, capacity] = numbersOf(fleet, ["number of vehicles", "capacity"], faults);
  const [depot, ...customers] = lines.slice(table + 1).map((line): Customer => {
    const [number, x, y, demand, ready, due, service] = numbersOf(line, COLUMNS, faults);
    return { place: line.place, id: String(number), x, y, demand, ready, due, service };
  });
  if (depot.id !== "0" && depot.id !== "NaN") {
    throw new InputError([
      ...faults,
      { place: depot.place, cause: "the first line is not the depot", remedy: "Start the table with customer 0." },
    ]);
  }
  return vrptwInstance(
    { name: block > 0 ? lines[block - 1].text : undefined, vehicles, capacity, depot, customers },
    faults,
  );
}
