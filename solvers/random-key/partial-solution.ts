import { total } from "../../model/collections.js";
import { WORK } from "../../model/evaluation/tallies.js";
import { minutes } from "../../model/instance/entities.js";
import { distanceBetween, legTimeOver } from "../../model/instance/travel.js";
import { tourOf } from "../../model/plan/crews.js";
import type { Point, Tour } from "../../model/plan/plan.js";
import type { Problem } from "../../model/problem.js";
import { Coupling } from "../../model/timing/coupling.js";
import { Gauge } from "../../model/timing/gauge.js";
import { Nodes } from "../../model/timing/nodes.js";
import { placeDone } from "../../model/timing/plan-timing.js";
import { RouteSet } from "../../model/timing/route-set.js";
import { Supplies } from "../../model/timing/supplies.js";
import { Trail } from "../../model/trail.js";
import { ofSteps, stepOf } from "../front/axis.js";
import { CoupledRoutes } from "./coupled-routes.js";
import type { Encoding } from "./encoding.js";
import type { Reader } from "./reader.js";

/**
 * A plan under construction, with one route for each shift. Every change can be undone.
 *
 * A fraction that passes through a call is boxed on the heap unless V8 inlines the call, and V8 inlines only so much into
 * one function. So `fits` and `priceFit` are apart, and pass their results on in fields. bench/decoder.ts shows the bytes
 * that an evaluation allocates.
 */
export class PartialSolution {
  readonly nodes: Nodes;
  readonly routes: RouteSet;
  /** By route: 1 if the visit that it was last proposed was on time somewhere, and broke another limit there. */
  readonly cramped: Int32Array;
  /** The results of `priceFit`. */
  addedTicks = 0.5;
  addedCost = 0.5;
  /** By route: it has done visits, which are there from the start and fix its vehicle. */
  readonly begun: boolean[];
  readonly clear: () => void;

  private readonly trail: Trail;
  private readonly supplies: Supplies;
  /** Absent where routes can be judged one by one. */
  private readonly coupled?: CoupledRoutes;
  private readonly gauge?: Gauge;
  /** The legs of the route on which a visit last `fits`, with that visit. */
  private fitTicks = 0.5;
  private fitDistance = 0.5;
  private readonly chosen = new Int32Array(1);

  constructor(
    private readonly problem: Problem,
    encoding: Encoding,
    reader: Reader,
  ) {
    const { shifts, isCoupled } = encoding;
    const nodes = (this.nodes = new Nodes(problem, shifts, 1));
    const cells = [RouteSet, Supplies, ...(isCoupled ? [Coupling] : [])].map((part) => part.cells(nodes));
    const [ints, reals] = [total(cells, (own) => own.ints), total(cells, (own) => own.reals)];
    const trail = (this.trail = new Trail(ints, reals));
    this.routes = new RouteSet(nodes, trail);
    this.supplies = new Supplies(this.routes, trail);
    this.coupled = isCoupled ? new CoupledRoutes(this.routes, trail, encoding, reader) : undefined;
    this.gauge = Gauge.of(this.routes, this.supplies, this.coupled?.coupling);
    this.cramped = new Int32Array(shifts.length);
    this.begun = shifts.map(({ index }) => (problem.limits.progress[index]?.done.length ?? 0) > 0);
    const coupling = this.coupled?.coupling;
    if (coupling) placeDone(nodes, coupling, (route) => this.supplies.take(route, 0));
    this.clear = trail.checkpoint();
  }

  /** The limits that done visits have left broken. */
  get violations(): number {
    let count = this.coupled?.coupling.violations ?? 0;
    for (let route = 0; this.problem.limits.done.length > 0 && route < this.begun.length; route++)
      if (this.begun[route] && !this.routes.isFeasible(route, 0)) count++;
    return count;
  }

  /** The present state, to pass to `undo`. */
  readonly mark = (): number => this.trail.mark();

  readonly undo = (mark: number): void => this.trail.undo(mark);

  readonly commit = (): void => this.trail.commit();

  /** Whether the fleet has a vehicle type for a route. */
  readonly isFree = (route: number, vehicle: number): boolean => this.supplies.hasVehicle(route, vehicle);

  /** As `CoupledRoutes.allows`. */
  readonly allows = (visit: number, route: number, familiar: boolean): boolean =>
    this.coupled === undefined || this.coupled.allows(visit, route, familiar);

  /** Readies `fits` for a visit that is on no route. It returns false if no vehicle type leaves the route room for it. */
  readonly propose = (visit: number, route: number): boolean => {
    this.cramped[route] = 0;
    return this.routes.propose(visit, route);
  };

  /** Whether the plan keeps every limit with the proposed visit after one of a route's nodes. */
  readonly fits = (visit: number, route: number, node: number): boolean => {
    const { routes, nodes, coupled } = this;
    const { travel } = this.problem;
    const { slack, proposed } = routes;
    const stay = routes.proposedStay;
    if (!slack.hasRoom(node, nodes.open[visit], nodes.close[visit], stay)) return false;
    const vehicle = routes.vehicle.values[route];
    const from = nodes.place[node];
    const here = nodes.place[visit];
    const to = nodes.place[routes.next.values[node]];
    const into = distanceBetween(travel, from, here);
    const out = distanceBetween(travel, here, to);
    const first = legTimeOver(travel, vehicle, from, here, into);
    const second = legTimeOver(travel, vehicle, here, to, out);
    if (!slack.admits(visit, node, 0, first, stay, second)) return false;

    const ticks = routes.travel.values[route] - routes.legTicks.values[node] + first + second;
    const distance = routes.distance.values[route] - routes.legDistance.values[node] + into + out;
    if (
      !routes.resources.fits(routes.resourceRates.values[route], distance, ticks, proposed, 0) ||
      !(this.supplies.ample || this.supplies.afford(route, 0, distance, ticks, proposed, 0)) ||
      (coupled !== undefined && !coupled.fits(visit, node))
    ) {
      this.cramped[route] = 1;
      return false;
    }
    this.fitTicks = ticks;
    this.fitDistance = distance;
    return true;
  };

  /** Sets what the visit that last `fits`, on this route, would add to the plan. */
  readonly priceFit = (route: number): void => {
    const { routes, coupled, fitTicks, fitDistance } = this;
    const { proposed } = routes;
    const empty = routes.size.values[route] === 0;
    this.addedTicks = fitTicks + proposed[WORK] - routes.ticksOf(route, 0);
    this.addedCost =
      routes.cost.of(routes.costRates.values[route], fitDistance, fitTicks, proposed, 0) -
      (empty ? 0 : routes.costOf(route, 0));
    if (coupled !== undefined) this.addedCost += coupled.addedCost;
  };

  /** Puts a visit where it `fits`. If the route is new, its vehicle must be free. */
  readonly insert = (visit: number, node: number): void => {
    if (this.coupled === undefined) this.routes.insert(visit, node);
    else this.coupled.insert(visit, node);
    this.supplies.take(this.routes.route.values[visit], 0);
  };

  /** Takes a visit out. The rest may break a limit, as without the triangle inequality: then it returns false. */
  readonly remove = (visit: number): boolean => {
    const route = this.routes.route.values[visit];
    if (this.begun[route] && this.problem.limits.done[visit] === 1) return false;
    if (this.coupled !== undefined) return this.coupled.remove(visit) && this.settle(route);
    this.routes.remove(visit, 1);
    return this.settle(route);
  };

  /** Gives a route another vehicle, which must be free. It returns false if the plan then breaks a limit. */
  readonly equip = (route: number, vehicle: number): boolean => {
    if (this.begun[route]) return false;
    if (this.coupled !== undefined) return this.coupled.equip(route, vehicle) && this.settle(route);
    this.chosen[0] = vehicle;
    this.routes.setLanes(route, this.chosen, 1);
    return this.settle(route);
  };

  /** Writes the plan's time and cost into `point`. */
  readonly price = (point: Point): void => {
    const { routes } = this;
    const size = routes.size.values;
    let ticks = 0;
    let cost = 0;
    for (let route = 0; route < size.length; route++) {
      if (size[route] === 0) continue;
      ticks += routes.ticksOf(route, 0);
      cost += routes.costOf(route, 0);
    }
    point.time = minutes(this.problem, ticks);
    point.cost = this.coupled === undefined ? cost : cost + this.coupled.cost;
    if (this.gauge === undefined) return;
    const traded = this.gauge.read();
    point.time = ofSteps(this.problem, Math.round(traded / stepOf(this.problem)));
    point.cost = Math.max(0, point.cost - this.gauge.rate * traded);
  };

  tours(): Tour[] {
    const { routes } = this;
    const tours = this.nodes.shifts.flatMap((shift, route) => {
      const visits = routes.visitsOf(route);
      return visits.length > 0 ? tourOf(shift, routes.vehicle.values[route], visits) : [];
    });
    return this.coupled?.timed(tours) ?? tours;
  }

  /** Lets a route that has changed take its supplies, if it keeps every limit. */
  private readonly settle = (route: number): boolean => {
    const { routes, supplies } = this;
    const empty = routes.size.values[route] === 0;
    if (!empty && !(routes.isFeasible(route, 0) && supplies.suffice(route, 0))) return false;
    supplies.take(route, empty ? -1 : 0);
    return true;
  };
}
