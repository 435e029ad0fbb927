import fc from "fast-check";
import type { Instance } from "../../index.js";
import { range } from "../../model/collections.js";
import { Random } from "../../model/random.js";

/**
 * An instance of up to `mostVisits` visits in which every optional field comes and goes: windows of one instant or
 * none, empty days, matrices that break the triangle inequality, free vehicles. About a third are infeasible.
 */
export function randomInstance(seed: number, mostVisits = 5): Instance {
  const random = new Random("instance", seed);
  const chance = (p: number) => random.next() < p;
  const maybe = <T>(p: number, fields: T) => (chance(p) ? fields : {});
  const step = random.pick([1, 1, 5, 0.5]);
  const time = (low: number, high: number) => random.between(low, high, step);
  const point = () => ({ x: random.between(0, 30), y: random.between(0, 30) });
  const span = (): [number, number] => {
    const open = time(20, 150);
    return [open, chance(0.2) ? open : open + time(10, 120)];
  };
  const days = ["Mon", "Tue", "Wed"].slice(0, random.between(1, 3));
  const roles = ["nurse", "doctor"];
  const centers = range(random.between(1, 2)).map((k) => ({
    id: `c${k}`,
    ...point(),
    ...maybe(0.3, { laboratory: { id: `lab${k}`, ...point() } }),
  }));
  const caregivers = range(random.between(2, 4)).map((k) => ({
    id: `w${k}`,
    role: k < 2 ? roles[k] : random.pick(roles),
    center: random.pick(centers).id,
    ...maybe(0.15, { days: days.filter(() => chance(0.7)) }),
    ...maybe(0.3, { shift: [time(0, 30), time(170, 300)] }),
    ...maybe(0.3, { maxWork: time(25, 70) }),
  }));
  const patients: any[] = range(random.between(1, Math.min(4, mostVisits))).map((k) => ({
    id: `p${k}`,
    ...point(),
    visits: [],
  }));
  for (const k of range(chance(0.04) ? 0 : random.between(2, mostVisits))) {
    const patient = random.pick(patients);
    const allowed = chance(0.65) ? roles : [random.pick(roles)];
    patient.visits.push({
      id: `v${k}`,
      day: random.pick(days.slice(0, 2)),
      roles: allowed,
      duration: time(5, 30),
      ...maybe(0.6, { window: span() }),
      ...maybe(0.15, { serviceWindow: [time(0, 60), time(100, 250)] }),
      ...maybe(0.3, {
        durations: { doctor: time(5, 30), ...maybe(0.5, { [random.pick(caregivers).id]: time(5, 30) }) },
      }),
      ...maybe(0.3, { minStay: time(10, 40) }),
      ...maybe(0.6, { load: random.between(1, 3) / 10 }),
    });
    if (chance(0.15)) patient.minVisits = { ...patient.minVisits, [random.pick(allowed)]: 1 };
  }
  const places = [
    ...centers.flatMap((c: any) => (c.laboratory ? [c.id, c.laboratory.id] : c.id)),
    ...patients.map((p) => p.id),
  ];
  const matrix = () =>
    places.map(() => places.map(() => (chance(0.2) ? random.between(60, 200) : random.between(1, 20))));
  const timed = chance(0.5);
  const travel = {
    places,
    ...(chance(0.5) ? { metric: "matrix", distance: matrix() } : { metric: "euclidean" }),
    ...(timed ? { time: matrix() } : {}),
  };
  const vehicles = range(chance(0.1) ? 5 : random.between(1, 2)).map((k) => ({
    id: `t${k}`,
    costPerDistance: chance(0.1) ? 0 : random.pick([1, 2]) * (k % 2 ? 1 : 3),
    ...(timed && chance(0.8) ? { timeFactor: (k % 2 ? 1.4 : 0.6) + k / 10 } : { speed: (k % 2 ? 45 : 90) + k }),
    ...maybe(0.5, { maxDistance: random.between(20, 60), penalty: random.between(0, 9) }),
    ...maybe(0.3, { maxTourTime: time(70, 160) }),
    ...maybe(0.25, { count: random.between(k > 0 ? 0 : 1, 2) }),
    ...maybe(0.3, { capacity: random.between(3, 6) / 10 }),
    ...maybe(k > 0 ? 0.3 : 0, { roles: [random.pick(roles)] }),
  }));
  return {
    format: "hhc-instance/1",
    timeStep: step,
    days,
    travel,
    centers,
    vehicles,
    caregivers,
    patients,
  } as Instance;
}

/** Runs a property on seeds, the same ones every time. HHC_TEST_RUNS multiplies their number for a longer run. */
export async function forSeeds(runs: number, property: (seed: number) => unknown) {
  const numRuns = runs * Number(process.env.HHC_TEST_RUNS ?? 1);
  const check = async (seed: number) => void (await property(seed));
  await fc.assert(fc.asyncProperty(fc.noBias(fc.nat(1e9)), check), { seed: 1, numRuns, endOnFailure: true });
}
