import { expect, test } from "vitest";
import { checkPlan, generate } from "../../index.js";
import { generateWithPlan } from "../../model/generate.js";
import { SIZE_NAMES, sizeOf } from "../../model/instance/sizes.js";
import { refusal } from "../support/fixtures.js";
import { forSeeds } from "../support/random-instance.js";

test.each(SIZE_NAMES)("%s has the counts of Table 2, and a visit for every patient", (name) => {
  const { caregivers, vehicles, centers, patients, days } = generate(name);
  const staff = (role: string) => caregivers.filter((caregiver) => caregiver.role === role).length;
  const counts = { doctors: staff("doctor"), therapists: staff("therapist"), nurses: staff("nurse") };
  expect({
    name,
    ...counts,
    vehicles: vehicles.length,
    centers: centers.length,
    patients: patients.length,
    days: days.length,
  }).toEqual(sizeOf(name));
  expect(patients.filter((patient) => patient.visits.length === 0)).toEqual([]);
});

test("every instance has a feasible plan", () =>
  forSeeds(40, (seed) => {
    const { instance, routes } = generateWithPlan(SIZE_NAMES[seed % 6], { seed, fleet: seed % 4 ? "paper" : "mixed" });
    expect(checkPlan(instance, routes).violations).toEqual([]);
  }));

test("values come from the sets of Table 3", () => {
  const { travel, vehicles, patients } = generate("SP5");
  const visits = patients.flatMap((patient) => patient.visits);
  const values = (list: number[]) => [...new Set(list)].sort((a, b) => a - b);
  expect(values(travel.time!.flat())).toEqual([0, 40, 50, 60, 70, 80, 90, 100]);
  expect(values(visits.map((visit) => visit.duration))).toEqual([40, 50, 60, 70, 80, 90, 100]);
  expect(values(visits.map((visit) => visit.window![0] as number))).toEqual([
    600, 700, 800, 900, 1000, 1100, 1200, 1300, 1400, 1500,
  ]);
  expect(vehicles).toMatchObject(Array(3).fill({ costPerDistance: 5, penalty: 100 }));
});

test("the seed decides the instance", () => {
  expect(generate("sp2", { seed: 3 })).toEqual(generate("SP2", { seed: 3 }));
  expect(generate("SP2", { seed: 4 }).patients).not.toEqual(generate("SP2", { seed: 3 }).patients);
});

test("an unknown size is refused with the choices", () => {
  expect(refusal(() => generate("SP6")).message).toContain("MP6");
});

test("a misspelt option is refused", () => {
  expect(refusal(() => generate("SP1", { sed: 2 } as any)).message).toContain('Did you mean "seed"?');
});
