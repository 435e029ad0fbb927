import { expect, test } from "vitest";
import { evaluate, partialViolations } from "../../../model/plan/check.js";
import { staffRoutes } from "../../../model/plan/crews.js";
import { compile } from "../../../model/problem.js";
import { Random } from "../../../model/random.js";
import { Garage } from "../../../solvers/search/garage.js";
import { Harvest } from "../../../solvers/search/harvest.js";
import { Inserter } from "../../../solvers/search/inserter.js";
import { Layout } from "../../../solvers/search/layout.js";
import { State } from "../../../solvers/search/state.js";
import { typicalLeg } from "../../../solvers/search/typical.js";
import { Walker } from "../../../solvers/search/walker.js";
import { fixture } from "../../support/fixtures.js";
import { forSeeds, randomInstance } from "../../support/random-instance.js";

function setUp(seed: number) {
  const problem = compile(randomInstance(seed, 7));
  const layout = new Layout(problem);
  const state = new State(layout);
  const random = new Random(seed);
  state.tariff.timeWeight = 3 * random.next();
  return { problem, layout, state, random, garage: new Garage(state, typicalLeg(problem)) };
}

function nodesOf(state: State, route: number) {
  const nodes = [state.layout.startOf(route)];
  while (nodes.length <= state.routes.size.values[route]) nodes.push(state.routes.next.values[nodes.at(-1)!]);
  return nodes;
}

const routesFor = (layout: Layout, visit: number) =>
  [...layout.crew.keys()].filter(
    (route) =>
      layout.routeDay[route] === layout.day[visit] && layout.problem.limits.roles[visit].includes(layout.role[route]),
  );

test("the route summaries judge and price any route as the rules do, feasible or not", async () => {
  const seen = { true: 0, false: 0 };
  await forSeeds(300, (seed) => {
    const { problem, layout, state, random } = setUp(seed);
    for (let step = 0; step < 30 && layout.visits.length > 0; step++) {
      const visit = random.pick(layout.visits);
      const placed = state.routes.route.values[visit];
      const route = placed >= 0 ? placed : random.pick(routesFor(layout, visit));
      if (placed >= 0) state.remove(visit, 1);
      else state.insert(visit, random.pick(nodesOf(state, route)));
      if (random.next() < 0.2) state.trail.undo(0);
      state.trail.commit();

      const visits = nodesOf(state, route).slice(1);
      for (let lane = 0; lane < state.routes.lanes.values[route] && visits.length > 0; lane++) {
        const vehicle = state.routes.vehicle.values[route * layout.laneCount + lane];
        const real = evaluate(problem, [
          { day: layout.routeDay[route], caregiver: layout.caregiver[route].index, vehicle, visits },
        ]);
        const feasible = partialViolations(real).length === 0 && state.available(route, vehicle);
        expect(state.feasible(route, lane)).toBe(feasible);
        seen[`${feasible}`]++;
        if (vehicle !== state.vehicle.values[route]) continue;
        expect(state.routeTicks.values[route] * problem.timeStep).toBe(real.time);
        expect(state.routeCost.values[route]).toBeCloseTo(real.cost, 8);
      }
    }
  });
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(1000);
});

test("the insertion test predicts the real change, and misses no feasible place", () =>
  forSeeds(300, (seed) => {
    const { layout, state, random, garage } = setUp(seed);
    const inserter = new Inserter(state, garage, random);
    for (const visit of layout.visits) {
      inserter.begin(visit, Infinity);
      for (const center of layout.problem.centers) inserter.tryCenter(center.index, true);
      const before = state.value;
      let best = Infinity;
      for (const route of routesFor(layout, visit).filter((route) => inserter.allows(layout.role[route]))) {
        for (const node of nodesOf(state, route)) {
          const mark = state.trail.mark();
          if (garage.crowded && state.routes.size.values[route] === 0) garage.refit(route, -1);
          state.insert(visit, node);
          if (state.brokenRoutes === 0) best = Math.min(best, state.value - before);
          state.trail.undo(mark);
        }
      }
      expect(inserter.delta).toBeCloseTo(best, 7);
      if (inserter.after < 0) continue;
      state.insert(visit, inserter.after);
      expect(state.value - before).toBeCloseTo(inserter.delta, 7);
    }
  }));

test("every plan of a walk passes the check, at the price that the walk gives it", () =>
  forSeeds(80, (seed) => {
    const problem = compile(seed % 10 === 0 ? fixture("town20") : randomInstance(seed, 9));
    const walker = new Walker(problem, new Harvest(50), new Random(seed));
    walker.setWeights({ cost: 1, time: 1 });
    walker.construct(() => false);
    for (let step = 0; step < 60 && walker.layout.visits.length > 0; step++) {
      if (step % 20 === 5) walker.garage.narrow();
      if (step % 20 === 15) walker.garage.widen();
      walker.step(1e6, 0);
      const sketch = walker.save();
      const real = evaluate(problem, staffRoutes(walker.layout.crews, sketch.routes));
      const whole = sketch.unplaced === 0 && walker.layout.visits.length === problem.visits.length;
      expect(whole ? real.violations : partialViolations(real)).toEqual([]);
      expect([real.time / problem.timeStep, real.cost]).toEqual([
        walker.state.ticks,
        expect.closeTo(walker.state.cost, 7),
      ]);
      expect([sketch.time, sketch.cost]).toEqual([walker.state.ticks, expect.closeTo(real.cost, 7)]);
    }
  }));
