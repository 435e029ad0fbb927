// Results for `riverside` that are written out here, so that no solver runs and their times can be checked by hand.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkPlan, type GivenRoute, type Instance, type StoredResult } from "../../../index.js";
import { hashInstance } from "../../../model/instance/hash.js";
import { fixture, scratch } from "../../support/fixtures.js";

export interface Sample {
  instance: Instance;
  result: StoredResult;
}

export function route(day: string, caregiver: string, vehicle: string, ...visits: string[]): GivenRoute {
  return { day, caregiver, vehicle, stops: visits.map((visit) => ({ visit })) };
}

function priced(instance: Instance, routes: GivenRoute[]) {
  const { time, cost } = checkPlan(instance, routes);
  return { time, cost, routes };
}

export function resultOf(instance: Instance, ...plans: GivenRoute[][]): StoredResult {
  const front = plans.map((routes) => priced(instance, routes));
  return { format: "hhc-result/1", instanceHash: hashInstance(instance), front };
}

const DOCTOR = route("Tue", "d1", "car", "p1-2");

/** Three plans, of time and cost (165, 40), (171, 37) and (195, 25). As from another program, they give no starts. */
export function threePlans(instance = fixture("riverside")): Sample {
  const result = resultOf(
    instance,
    [route("Mon", "n1", "car", "p1-1", "p2-1"), route("Mon", "n2", "bike", "p3-1"), DOCTOR],
    [route("Mon", "n1", "bike", "p1-1", "p2-1"), route("Mon", "n2", "car", "p3-1"), DOCTOR],
    [route("Mon", "n1", "bike", "p1-1", "p2-1"), route("Mon", "n2", "bike", "p3-1"), DOCTOR],
  );
  return { instance, result };
}

/** Nobody can make p3-1. */
export function partialPlan(instance = fixture("riverside")): Sample {
  instance.patients[2].visits[0].roles = ["midwife"];
  const partial = priced(instance, [route("Mon", "n1", "bike", "p1-1", "p2-1"), DOCTOR]);
  const unserved = [{ visit: "p3-1", reason: "no midwife works on Mon", remedy: "Add one.", impossible: true }];
  return { instance, result: { ...resultOf(instance), status: "infeasible", partial, unserved } };
}

/** `riverside` with one text as the name of everything. */
export function allNamed(name: string): Instance {
  const instance = fixture("riverside");
  const { centers, vehicles, caregivers, patients } = instance;
  for (const thing of [instance, ...centers, ...vehicles, ...caregivers, ...patients]) thing.name = name;
  for (const visit of patients.flatMap((patient) => patient.visits)) visit.name = name;
  return instance;
}

/** `riverside` with p3-1 at half past one in the night after Monday. */
export function nightVisit(): Instance {
  const instance = fixture("riverside");
  instance.patients[2].visits[0].serviceWindow = ["25:30", "26:00"];
  return instance;
}

/** A scratch folder that holds i.json and r.json. */
export function saved({ instance, result }: Sample): string {
  const folder = scratch();
  writeFileSync(join(folder, "i.json"), JSON.stringify(instance));
  writeFileSync(join(folder, "r.json"), JSON.stringify(result));
  return folder;
}
