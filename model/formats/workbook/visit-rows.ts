// The rows of the sheet Visits. The reader names a visit "stem-day", so visits with such ids can share a row.
import { isDeepStrictEqual } from "node:util";
import type { InstancePatient, InstanceVisit } from "../../instance/schema.js";

interface Series {
  stem?: string;
  first: InstanceVisit;
  days: string[];
}

const care = (visit: InstanceVisit): object => ({ ...visit, id: "", day: "" });

export function visitRows({ id: patient, visits }: InstancePatient): object[] {
  const series: Series[] = [];
  for (const visit of visits) {
    const stem = visit.id.endsWith(`-${visit.day}`) ? visit.id.slice(0, -visit.day.length - 1) : undefined;
    const last = series.at(-1);
    if (stem && last?.stem === stem && isDeepStrictEqual(care(last.first), care(visit))) last.days.push(visit.day);
    else series.push({ stem, first: visit, days: [visit.day] });
  }
  return series.map(({ stem, first, days }) => {
    const id = stem === patient ? undefined : days.length > 1 ? stem : first.id;
    return { ...first, patient, id, day: days };
  });
}
