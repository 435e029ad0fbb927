// Builds an instance from the sheets of a workbook or of a folder of CSV files.
import { quote } from "../../errors.js";
import { fittingStep } from "../../instance/clock.js";
import { draftsOf, listOf } from "../../instance/draft.js";
import { type Instance, INSTANCE_FORMAT } from "../../instance/schema.js";
import { MAX, requireSize } from "../../instance/size-limits.js";
import { givenTimes } from "../../instance/time-faults.js";
import { instanceFaults, instanceWarnings } from "../../instance/validate.js";
import { countValues } from "../../schema-faults.js";
import type { ReadOptions } from "../source.js";
import { chooseSheets } from "./choose-sheets.js";
import { Declared, type Fields, readFields } from "./fields.js";
import { Findings } from "./findings.js";
import { Headings } from "./headings.js";
import {
  CAREGIVERS,
  CENTERS,
  type Heading,
  type Layout,
  MATRIX_SHEETS,
  PATIENTS,
  SETTINGS,
  TABLES,
  VEHICLES,
  VISITS,
} from "./layout.js";
import { joinMatrices, type Matrix, readMatrix } from "./matrix.js";
import { type Origins, translate } from "./origins.js";
import { isSettingsWord, readSettings } from "./settings.js";
import type { Sheet, SheetSource } from "./sheet.js";
import { type Entry, readTable } from "./table.js";
import { addVisits } from "./add-visits.js";
import { Vocabulary } from "./vocabulary.js";
import { readWord } from "./words.js";

type Sources = Map<Heading, SheetSource>;

async function loadEntries(sources: Sources, findings: Findings): Promise<Map<Layout, Entry[]>> {
  const settings = await sources.get(SETTINGS)?.open(isSettingsWord);
  const readers = new Map<Layout, (() => Sheet) | undefined>();
  for (const layout of TABLES) {
    const { find } = new Headings(layout.columns);
    readers.set(layout, await sources.get(layout)?.open((text) => find(text) !== undefined));
  }
  const entries = new Map([[SETTINGS, [readSettings(settings?.() ?? { label: "the settings", rows: [] }, findings)]]]);
  let whole = true;
  for (const [layout, read] of readers) {
    const sheet = read?.();
    const table = sheet && readTable(sheet, layout, findings);
    if (layout === PATIENTS) requireSize({ patients: table?.entries.length }, sheet?.label);
    entries.set(layout, table?.entries ?? []);
    whole &&= table !== undefined && (layout === VISITS ? table.units.size > 0 : table.units.has(layout.columns[0]));
  }
  // Without a sheet or its ids, every reference to it would be one more fault.
  if (!whole) findings.throwFaults();
  return entries;
}

/** Judges the size of both matrices, and returns the function that reads them into the fields of `travel`. */
async function openMatrices(sources: Sources, placeFields: Fields[], findings: Findings): Promise<() => Fields> {
  const places = new Vocabulary();
  for (const { id } of placeFields) if (typeof id === "string") places.add(id);
  const readers = new Map<string, (() => Sheet) | undefined>();
  for (const [key, heading] of Object.entries(MATRIX_SHEETS)) {
    readers.set(key, await sources.get(heading)?.open((text) => places.find(readWord(text)) !== undefined));
  }
  return () => {
    const matrices = new Map<string, Matrix>();
    for (const [key, read] of readers) {
      const sheet = read?.();
      if (sheet?.rows.length) matrices.set(key, readMatrix(sheet, key === "time", places, findings));
      else if (sheet) findings.warn(sheet.label, "it is empty, and is ignored", "Fill it in, or remove it.");
    }
    return joinMatrices(matrices, findings);
  };
}

/** The metric that the sheets imply, where the settings give none. */
function impliedMetric(travel: Fields, places: Fields[], place: string, findings: Findings): string {
  if (travel.distance) return "matrix";
  const has = (...keys: string[]): boolean => places.some((fields) => keys.some((key) => key in fields));
  if (has("lat", "lon") && has("x", "y")) {
    findings.fault(place, "places have both latitudes and X and Y", "Set Metric to haversine or to euclidean.");
  }
  return has("x", "y") ? "euclidean" : "haversine";
}

function pickTimeStep(document: Fields, place: string, findings: Findings): void {
  const step = fittingStep([givenTimes(draftsOf(document))]) ?? 1;
  if (step === 1) return;
  document.timeStep = step;
  const cause = `not every time is a whole minute, so the time step is ${Number(step.toPrecision(4))} minutes`;
  findings.warn(place, cause, "Round the times, or give Time step in the settings.");
}

export async function fromSheets(all: SheetSource[], { onWarning }: ReadOptions): Promise<Instance> {
  const findings = new Findings(onWarning);
  const sources = chooseSheets(all, findings);
  const entries = await loadEntries(sources, findings);
  const [declared, origins] = [new Declared(), new Map() as Origins];
  let values = 0;
  const read = (layout: Layout, ids?: Vocabulary): Fields[] =>
    (entries.get(layout) ?? []).map((entry) => {
      const fields = readFields(entry, declared, findings);
      // A short cell such as Mon-Sun stands for many values, so the limit on cells does not bound these.
      if ((values += countValues(fields, MAX.values)) > MAX.values) requireSize({ values }, entry.place());
      if (typeof fields.id === "string") ids?.add(fields.id);
      origins.set(fields, entry);
      return fields;
    });

  // In this order, an id is declared before it is used, and roles are spelt as the caregivers have them.
  const [entry] = entries.get(SETTINGS) ?? [];
  const [settings] = read(SETTINGS);
  requireSize({ days: listOf(settings.days).length }, entry.place());
  const centers = read(CENTERS, declared.centers);
  const caregivers = read(CAREGIVERS, declared.caregivers);
  const vehicles = read(VEHICLES);
  const patients = read(PATIENTS, declared.patients);
  const places = draftsOf({ centers, patients }).places.map(({ fields }) => fields);
  const readMatrices = await openMatrices(sources, places, findings);
  addVisits(read(VISITS), patients, declared, origins, findings);

  const travel = { ...(settings.travel as Fields), ...readMatrices() };
  travel.metric ??= impliedMetric(travel, places, entry.place(), findings);
  const days = settings.days ?? declared.days.list();
  if (!settings.days) {
    const cause = `no days are set, so those in use are taken: ${(days as string[]).slice(0, 14).map(quote).join(", ")}`;
    findings.warn(entry.place(), cause, "Give Days in the settings, so that a mistyped day is caught.");
  }
  const document: Fields = {
    format: INSTANCE_FORMAT,
    ...settings,
    days,
    travel,
    centers,
    vehicles,
    caregivers,
    patients,
  };
  origins.set(document, entry);
  if (settings.timeStep === undefined) pickTimeStep(document, entry.place(), findings);

  // A cell that could not be read is missing from the document, which is no second fault.
  const unread = new Set(findings.faults.map(({ place }) => place));
  for (const fault of instanceFaults(document)) {
    const own = translate(fault, document, origins);
    if (own && !unread.has(own.place)) findings.fault(own.place, own.cause, own.remedy);
  }
  findings.throwFaults();
  for (const warning of onWarning ? instanceWarnings(document as Instance) : []) {
    const { place, cause, remedy } = translate(warning, document, origins) ?? warning;
    findings.warn(place, cause, remedy);
  }
  return document as Instance;
}
