import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { exportModel, solve } from "../../../index.js";
import { compile } from "../../../model/problem.js";
import { listRoutes } from "../../../model/routes/list.js";
import { Master } from "../../../model/routes/master.js";
import { buildRouteModel } from "../../../model/routes/route-model.js";
import { loadBackend } from "../../../solvers/backends/backend.js";
import { arcOracle } from "../../../solvers/exact/arc-oracle.js";
import { routeOracle } from "../../../solvers/exact/routes/oracle.js";
import { enumerateFront } from "../../support/enumerate.js";
import { frontOf } from "../../support/exact.js";
import { expectSameFront, fixture, referenceFront, refusal, scratch, TINY } from "../../support/fixtures.js";
import { systemProgram } from "../../support/programs.js";
import { forSeeds, randomInstance } from "../../support/random-instance.js";

const withEffort =
  (fewColumns: number, fewLooks: number): typeof routeOracle =>
  (problem, backend) =>
    routeOracle(problem, backend, { fewColumns, fewLooks });
const byMips = withEffort(1200, 0);

describe.each([
  ["walks", "glpk", routeOracle],
  ["MIPs", "glpk", byMips],
  ["MIPs", "highs", byMips],
] as const)("the route model by %s on %s", (_, solver, oracle) => {
  test.each([...TINY, "SP1"])("gives the reference front of %s", async (name) => {
    expectSameFront(await frontOf(fixture(name), solver, oracle), referenceFront(name));
  });

  test("equals plain enumeration on random instances", () =>
    forSeeds(solver === "glpk" ? 200 : 40, async (seed) => {
      const instance = randomInstance(seed, 5);
      expectSameFront(await frontOf(instance, solver, oracle), enumerateFront(instance));
    }));
});

test.each([0, 600])("cuts, branches, and walks that end after %i looks, lose no optimum", (looks) =>
  forSeeds(40, async (seed) => {
    const instance = seed % 20 === 0 ? fixture("SP1") : randomInstance(seed, 8);
    expectSameFront(
      await frontOf(instance, "glpk", withEffort(4, looks)),
      await frontOf(instance, "glpk", routeOracle),
    );
  }),
);

test("both formulations give the same front", () =>
  forSeeds(40, async (seed) => {
    const instance = randomInstance(seed, 4);
    expectSameFront(await frontOf(instance, "glpk", routeOracle), await frontOf(instance, "glpk", arcOracle));
  }));

test.each(["SP2", "town20"])("the few routes that reach the MIP hold the optima of %s", async (name) => {
  const [problem, highs, front] = [compile(fixture(name)), await loadBackend("highs"), referenceFront(name)];
  const sizes: number[] = [];
  const oracle = byMips(
    problem,
    (program, seconds) => (program.integer[0] && sizes.push(program.cost.length), highs(program, seconds)),
  );
  for (const k of [0, 100, 200, 300]) {
    const { settled, plan } = oracle(
      { objective: "cost", maxTime: front[k + 1].time - 1, maxCost: Infinity, toBeat: 1.001 * front[k].cost },
      Infinity,
    );
    expect(settled).toBe(true);
    expectSameFront([plan!], [front[k]]);
  }
  expect(Math.max(...sizes)).toBeLessThan(listRoutes(new Master(problem), 1e6).length / 2);
});

test.each(["SP2", "town20"])("walks alone find the optima of %s", async (name) => {
  const [problem, highs, front] = [compile(fixture(name)), await loadBackend("highs"), referenceFront(name)];
  const oracle = routeOracle(problem, (program, seconds) => {
    expect(program.integer.includes(1)).toBe(false);
    return highs(program, seconds);
  });
  for (const k of [40, 41, 160, 161, 280, 281]) {
    const maxTime = front[k + 1].time - 1;
    const { settled, plan } = oracle(
      { objective: "cost", maxTime, maxCost: Infinity, toBeat: front[k - 1].cost },
      Infinity,
    );
    expect(settled).toBe(true);
    expectSameFront([plan!], [front[k]]);
  }
});

test("too many routes are refused with their number", () => {
  expect(refusal(() => listRoutes(new Master(compile(fixture("SP2"))), 1000)).message).toMatch(
    /would have .*[\d,]+ .*routes.* at most 1,000/,
  );
});

test("exact takes the route model unless told otherwise", async () => {
  expect((await solve(fixture("tiny1"), { method: "exact" })).options).toMatchObject({
    formulation: "routes",
    solver: "glpk",
  });
});

test("glpsol reads the exported route model and reaches the same optimum", (context) => {
  const [file, point] = [join(scratch(), "model.lp"), referenceFront("SP1")[12]];
  writeFileSync(file, exportModel(buildRouteModel(compile(fixture("SP1"))), { maxTime: point.time }));
  execFileSync(systemProgram(context, "glpsol"), ["--lp", file, "-w", `${file}.out`]);
  expect(Number(/^s mip \d+ \d+ o (\S+)/m.exec(readFileSync(`${file}.out`, "utf8"))?.[1])).toBeCloseTo(point.cost, 3);
});
