// The columns of a roster, which the workbook and the CSV file share.
import type { Step } from "./roster.js";

/** A time of day, in minutes. Each format writes it in its own way. */
interface ClockCell {
  clock: number;
}

export type Cell = string | number | Date | ClockCell | undefined;

export interface Column {
  header: string;
  cell(step: Step): Cell;
}

const clock = (minutes?: number): Cell => (minutes === undefined ? undefined : { clock: minutes });
const rounded = (value?: number): Cell => (value === undefined ? undefined : Math.round(100 * value) / 100);

export const COLUMNS: readonly Column[] = Object.entries<Column["cell"]>({
  Day: (step) => step.day,
  Date: (step) => step.date,
  Caregiver: (step) => step.caregiver?.id,
  "Caregiver name": (step) => step.caregiver?.name,
  Vehicle: (step) => step.vehicle?.id,
  Step: (step) => (step.kind === "unserved" ? "UNSERVED" : step.kind),
  Place: (step) => step.place.id,
  "Place name": (step) => step.place.name,
  Visit: (step) => step.visit?.id,
  "Visit name": (step) => step.visit?.name,
  Arrive: (step) => clock(step.arrive),
  Start: (step) => clock(step.start),
  Leave: (step) => clock(step.leave),
  "Travel (min)": (step) => rounded(step.travel),
  "Wait (min)": ({ start, arrive = 0 }) => rounded(start === undefined ? undefined : start - arrive),
  "Care (min)": (step) => rounded(step.care),
  Distance: (step) => rounded(step.distance),
  Lat: (step) => step.place.lat,
  Lon: (step) => step.place.lon,
  Reason: (step) => step.why,
}).map(([header, cell]) => ({ header, cell }));
