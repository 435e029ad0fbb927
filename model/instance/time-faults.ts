import { type Fault, faultAt, type Path } from "../errors.js";
import { CLOCK_PATTERN, clockMinutes, fittingStep, formatClock, onGrid } from "./clock.js";
import { type Draft, type Drafts, isRecord, listOf } from "./draft.js";

function minutesOf(value: unknown): number | undefined {
  if (typeof value === "string") return CLOCK_PATTERN.test(value) ? clockMinutes(value) : undefined;
  return typeof value === "number" && value >= 0 && Number.isFinite(value) ? value : undefined;
}

const shown = (time: unknown): string => (Number.isInteger(time) ? formatClock(time as number) : String(time));

function timeFields({ vehicles, caregivers, visits }: Drafts): [Draft[], string[]][] {
  return [
    [vehicles, ["maxTourTime"]],
    [caregivers, ["shift", "maxWork"]],
    [visits, ["window", "serviceWindow", "duration", "durations", "minStay"]],
  ];
}

/** Every time that must be a multiple of the time step. Travel times need not be: they are rounded up. */
export function* givenTimes(drafts: Drafts): Generator<[Path, number]> {
  for (const [objects, keys] of timeFields(drafts)) {
    for (const { path, fields } of objects) {
      for (const key of keys) {
        const value = fields[key];
        if (value === undefined) continue;
        const parts = isRecord(value) ? Object.entries(value) : Array.isArray(value) ? [...value.entries()] : undefined;
        for (const [step, part] of parts ?? [[undefined, value]]) {
          const minutes = minutesOf(part);
          if (minutes !== undefined) yield [step === undefined ? [...path, key] : [...path, key, step], minutes];
        }
      }
    }
  }
}

/** Spans that end before they start, and times off the grid of `timeStep`. */
export function* timeFaults(drafts: Drafts): Generator<Fault> {
  for (const { path, fields } of [...drafts.caregivers, ...drafts.visits]) {
    for (const key of ["shift", "window", "serviceWindow"]) {
      const [from, to] = listOf(fields[key]);
      if ((minutesOf(from) ?? 0) <= (minutesOf(to) ?? Infinity)) continue;
      yield faultAt(
        [...path, key],
        `it ends at ${shown(to)}, before it starts at ${shown(from)}`,
        'Swap the two, or count on past midnight: 2 am of the next day is "26:00".',
      );
    }
  }
  const step = drafts.top.timeStep ?? 1;
  if (typeof step !== "number" || !(step > 0)) return;
  const times = [...givenTimes(drafts)];
  const off = times.filter(([, minutes]) => !onGrid(minutes, step));
  if (off.length === 0) return;
  const fitting = fittingStep(times.map(([, minutes]) => minutes));
  const remedy = fitting ? `Round it, or set "timeStep": ${fitting}.` : 'Round it, and set a "timeStep" that fits.';
  for (const [path, minutes] of off) yield faultAt(path, `${minutes} is not a multiple of timeStep ${step}`, remedy);
}
