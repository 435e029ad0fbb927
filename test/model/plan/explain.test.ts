import { expect, test } from "vitest";
import { checkResult, solve } from "../../../index.js";
import { explainUnserved } from "../../../model/plan/explain.js";
import { compile } from "../../../model/problem.js";
import { enumerateFront } from "../../support/enumerate.js";
import { fixture } from "../../support/fixtures.js";
import { forSeeds, randomInstance } from "../../support/random-instance.js";

const p2 = (instance) => instance.patients[1].visits[0];

test.each<[string, (instance: any) => void, string, RegExp]>([
  [
    "no such role that day",
    (i) => (p2(i).roles = ["doctor"]),
    "p2-1",
    /no caregiver with the role "doctor" works on "Mon"/,
  ],
  ["a window that no shift reaches", (i) => (p2(i).window = [0, 2]), "p2-1", /no shift .* 00:00 to 00:02/],
  ["windows that do not overlap", (i) => (p2(i).serviceWindow = [800, 900]), "p2-1", /do not overlap/],
  ["too heavy a load", (i) => ((p2(i).load = 9), (i.vehicles[0].capacity = 8)), "p2-1", /load of 9 fits no vehicle/],
  [
    "too long a visit",
    (i) => ((p2(i).duration = 100), (i.caregivers[1].maxWork = 90)),
    "p2-1",
    /longer than the maxWork/,
  ],
  [
    "no one center",
    (i) => ((i.patients[0].visits[0].window = [100, 200]), (i.patients[0].visits[1].roles = ["doctor"])),
    "p1-1",
    /no one center/,
  ],
  ["minVisits out of reach", (i) => (i.patients[0].minVisits = { doctor: 2 }), "p1-1", /minVisits .* out of reach/],
  ["not enough hours", (i) => (i.caregivers[1].days = ["Tue"]), "", /not enough hours.* need 95 minutes .* have 90/],
])("%s costs one visit, and the others keep their plan", async (_, change, visit, reason) => {
  const instance = fixture("riverside");
  change(instance);
  const result = await solve(instance, { method: "search", iterations: 2000, threads: 1 });
  expect(result).toMatchObject({ status: "infeasible", front: [], complete: false });
  expect(result.unserved).toEqual([
    {
      visit: expect.stringContaining(visit),
      reason: expect.stringMatching(reason),
      remedy: expect.stringMatching(/\w+/),
      impossible: true,
    },
  ]);
  expect(result.partial!.routes.flatMap((route) => route.stops)).toHaveLength(3);
  expect(checkResult(instance, result)).toEqual([]);
});

test("what only a solver can prove is 'not found' for the search, and impossible after an exact run", async () => {
  const instance = fixture("riverside");
  for (const patient of instance.patients) Object.assign(patient.visits[0], { window: [600, 600] });
  const searched = await solve(instance, { method: "search", iterations: 2000, threads: 1 });
  expect(searched).toMatchObject({
    status: "unknown",
    unserved: [{ impossible: false, reason: expect.stringContaining("in the time given") }],
  });
  expect(await solve(instance, { method: "exact", threads: 1 })).toMatchObject({
    status: "infeasible",
    unserved: [{ impossible: true }],
  });
});

test("minVisits of a patient with no visits is explained in a note", async () => {
  const instance = fixture("riverside");
  instance.patients[0].visits = [];
  const result = await solve(instance, { method: "search", iterations: 500, threads: 1 });
  expect(result).toMatchObject({
    status: "infeasible",
    unserved: [],
    notes: [expect.stringContaining('minVisits of patient "p1"')],
  });
});

test("an instance that is called impossible has no plan", async () => {
  let impossible = 0;
  await forSeeds(1500, (seed) => {
    const instance = randomInstance(seed, 4);
    if (!explainUnserved(compile(instance), [], false).infeasible) return;
    impossible++;
    expect(enumerateFront(instance)).toEqual([]);
  });
  expect(impossible).toBeGreaterThan(100);
});
