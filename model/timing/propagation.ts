import { IndexQueue, IndexSet } from "../index-set.js";
import { breakOf, firstStart, isHome, isOver } from "../primitives/past.js";
import type { Anchor, Break, Progress } from "../primitives/primitives.js";
import { type Segment, segmentsOf } from "../primitives/segments.js";
import type { Field, Trail } from "../trail.js";
import { type Edges, lagEdgesOf } from "./lags.js";
import type { Nodes } from "./nodes.js";
import type { RouteSet } from "./route-set.js";

const [COST, GREATEST, CHANGED] = [0, 1, 2];
/** Beyond one for each link, a visit may be pushed along links this often before that counts as a cycle. */
const SPARE_LAPS = 20;

/** What starts cost: by route for each tick of lateness, for each tick of the greatest, and for each changed visit. */
export interface StartRates {
  perTick: Float64Array;
  perGreatest: number;
  perChange: number;
}

/**
 * The earliest starts of all visits, where links make them depend on other routes. They are longest paths through legs
 * and lags, kept up to date after each change: starts that a removed edge held up are reset (Ramalingam and Reps), and
 * then starts are pushed forward until all edges hold. The routes have one lane.
 *
 * A start may be pushed past the last that is allowed. That is counted in `violations`, so that a plan can be infeasible
 * for a while.
 */
export class Propagation {
  /** By node. It is −Infinity for a visit on no route, and the return for a route's end. */
  readonly start: Field<Float64Array>;
  readonly lateness: Field<Float64Array>;
  /** By visit: a time before which it is not to start, by choice. It lapses when the visit is taken off its route. */
  readonly release: Field<Float64Array>;
  /** By route: the visit after which its break comes, or −1. */
  readonly pauseAfter: Field<Int32Array>;
  /** By route: its break, as `breakOf` gives it while the route makes only done visits, and once it goes on. */
  readonly breaks: (Break | undefined)[];
  private readonly laterBreaks: (Break | undefined)[];
  /** By route: what it has done, unless it can do no more. */
  private readonly progress: (Progress | undefined)[];
  /** There is a baseline, and some of it has happened. */
  readonly hasAnchors: boolean;
  readonly hasPast: boolean;
  /** By node: the first and the last start, and from when on it is late in its last segment. */
  readonly open: Float64Array;
  readonly close: Float64Array;
  readonly due: Float64Array;
  /** By node: its segments, if it has several. */
  readonly segments: (Segment[] | undefined)[];
  readonly out: Edges;
  readonly into: Edges;
  /** The nodes whose start has changed since the owner last emptied this. It is filled only if `noting`. */
  readonly moved: IndexSet;

  private readonly totals: Field<Float64Array>;
  private readonly overdue: Field<Int32Array>;
  private readonly next: Int32Array;
  private readonly prev: Int32Array;
  private readonly route: Int32Array;
  private readonly stay: Float64Array;
  private readonly leg: Float64Array;
  private readonly hasBreaks: boolean;
  private readonly hasSegments: boolean;
  /** Nodes that may now start earlier, and nodes that may have to start later. */
  private readonly loose: IndexSet;
  private readonly pending: IndexQueue;
  private readonly laps: Int32Array;
  private readonly lapped: IndexSet;
  private readonly mostLaps: number;
  private greatestIsStale = false;

  static cells({ nodeCount, routeCount }: Nodes): { ints: number; reals: number } {
    return { ints: routeCount + 1, reals: 3 * nodeCount + 3 };
  }

  constructor(
    private readonly routes: RouteSet,
    private readonly trail: Trail,
    private readonly rates: StartRates,
    private readonly noting: boolean,
  ) {
    const { problem, nodeCount, routeCount, shifts, open, close } = routes.nodes;
    const { limits } = problem;
    this.start = trail.realField(nodeCount);
    this.lateness = trail.realField(nodeCount);
    this.release = trail.realField(nodeCount);
    this.totals = trail.realField(3);
    this.totals.values[CHANGED] = limits.anchors.filter(Boolean).length;
    this.pauseAfter = trail.intField(routeCount, -1);
    this.overdue = trail.intField(1);
    this.start.values.set(open);
    this.start.values.fill(-Infinity, 0, problem.visits.length);
    const segments = segmentsOf(problem);
    this.open = open.map((time, node) => segments[node]?.[0]?.open ?? time);
    this.close = close.map((time, node) =>
      segments[node] ? Math.min(time, segments[node].at(-1)?.close ?? -1) : time,
    );
    // A shift that ends before it starts has no route, which the routes' own test sees to.
    for (let node = problem.visits.length; node < nodeCount; node++)
      this.close[node] = Math.max(close[node], open[node]);
    this.due = open.map((_, node) => segments[node]?.at(-1)?.due ?? Infinity);
    this.segments = Array.from(open, (_, node) => (segments[node]?.length > 1 ? segments[node] : undefined));
    this.breaks = shifts.map(({ index }) => limits.breaks[index]);
    this.progress = shifts.map(({ index }) => (isOver(limits, index) ? undefined : limits.progress[index]));
    this.laterBreaks = shifts.map(({ index }) => breakOf(limits, index, !isOver(limits, index)));
    this.hasAnchors = limits.anchors.length > 0;
    this.hasPast = limits.progress.length > 0;
    this.hasBreaks = this.breaks.some(Boolean);
    this.hasSegments = this.segments.some(Boolean);
    const { out, into } = lagEdgesOf(nodeCount, limits.links);
    this.out = out;
    this.into = into;
    this.next = routes.next.values;
    this.prev = routes.prev.values;
    this.route = routes.route.values;
    this.stay = routes.stay.values;
    this.leg = routes.legTicks.values;
    this.moved = new IndexSet(nodeCount);
    this.loose = new IndexSet(nodeCount);
    this.pending = new IndexQueue(nodeCount);
    this.laps = new Int32Array(nodeCount);
    this.lapped = new IndexSet(nodeCount);
    this.mostLaps = SPARE_LAPS + limits.links.length;
  }

  get greatestLateness(): number {
    return this.totals.values[GREATEST];
  }

  /** The visits of the baseline that are not kept. */
  get changed(): number {
    return this.totals.values[CHANGED];
  }

  get cost(): number {
    const totals = this.totals.values;
    return totals[COST] + this.rates.perGreatest * totals[GREATEST] + this.rates.perChange * totals[CHANGED];
  }

  /** The nodes that start too late. */
  get violations(): number {
    return this.overdue.values[0];
  }

  /** The earliest start of a node at or after some time. */
  readonly fit = (node: number, time: number): number => {
    const segments = this.hasSegments ? this.segments[node] : undefined;
    if (segments === undefined) return time;
    for (let k = 0; k < segments.length; k++) if (time <= segments[k].close) return Math.max(time, segments[k].open);
    return time;
  };

  /** From when on a node is late, in the segment of some start. */
  readonly dueAt = (node: number, time: number): number => {
    const segments = this.hasSegments ? this.segments[node] : undefined;
    if (segments !== undefined)
      for (let k = 0; k < segments.length; k++) if (time <= segments[k].close) return segments[k].due;
    return this.due[node];
  };

  /** The last start of a node in the segment of some start. */
  readonly closeAt = (node: number, time: number): number => {
    const segments = this.hasSegments ? this.segments[node] : undefined;
    if (segments !== undefined)
      for (let k = 0; k < segments.length; k++) if (time <= segments[k].close) return segments[k].close;
    return this.close[node];
  };

  /** The stay at a node and the leg after it. A leg with no road counts nothing here, since its route is broken anyway. */
  readonly gapAfter = (node: number): number => {
    const leg = this.leg[node];
    return leg < Infinity ? this.stay[node] + leg : this.stay[node];
  };

  /** A visit's place in the baseline, if a route is of its caregiver and day. */
  readonly anchorOn = (visit: number, route: number): Anchor | undefined => {
    const { problem, caregiver, routeDay } = this.routes.nodes;
    const anchor = this.hasAnchors ? problem.limits.anchors[visit] : undefined;
    return isHome(anchor, caregiver[route], routeDay[route]) ? anchor : undefined;
  };

  /** Whether a visit is as the baseline has it, if it starts on a route at some time. */
  readonly keeps = (visit: number, route: number, time: number): boolean => {
    const anchor = this.anchorOn(visit, route);
    return anchor !== undefined && time >= anchor.open && time <= anchor.close;
  };

  /** The earliest that the past lets a visit start after a node and a leg. */
  readonly floorAfter = (node: number, visit: number, leg: number): number => {
    const { visitCount, problem } = this.routes.nodes;
    if (visit >= visitCount || problem.limits.done[visit] === 1) return 0;
    return firstStart(this.progress[this.route[node]], node < visitCount ? node : -1, visit, leg < Infinity ? leg : 0);
  };

  /** The break of a route as it stands. */
  readonly breakOf = (route: number): Break | undefined => {
    if (!this.hasPast) return this.breaks[route];
    const { nodes } = this.routes;
    const last = this.prev[nodes.startOf(route) + 1];
    return nodes.problem.limits.done[last] === 1 ? this.breaks[route] : this.laterBreaks[route];
  };

  /** The break that comes after a node, if any. */
  readonly breakAfter = (node: number): Break | undefined => {
    return this.hasBreaks && this.pauseAfter.values[this.route[node]] === node
      ? this.breakOf(this.route[node])
      : undefined;
  };

  /** When the next node can start at the earliest, if this one starts at some time. */
  private readonly arrival = (node: number, time: number): number => {
    const pause = this.breakAfter(node);
    const free = time + this.gapAfter(node);
    const arrival = pause === undefined ? free : Math.max(free, pause.open) + pause.duration;
    return this.hasPast ? Math.max(arrival, this.floorAfter(node, this.next[node], this.leg[node])) : arrival;
  };

  /** Notes that an edge into a node has gone or changed, or that its release has. */
  readonly loosen = (node: number): void => {
    this.loose.add(node);
    this.pending.add(node);
  };

  /** Notes that a node may have to start later. */
  readonly tighten = (node: number): void => this.pending.add(node);

  /** Notes that a visit is about to be taken off its route. */
  readonly drop = (visit: number): void => {
    const { first, other, lag } = this.out;
    const start = this.start.values;
    for (let k = first[visit]; k < first[visit + 1]; k++)
      if (this.route[other[k]] >= 0 && this.fit(other[k], start[visit] + lag[k]) >= start[other[k]])
        this.loosen(other[k]);
    this.move(visit, -Infinity);
    this.trail.reserve(1);
    if (this.release.values[visit] > 0) this.trail.setReal(this.release.at + visit, 0);
  };

  /**
   * Brings all starts up to date, and returns whether it could. It cannot if links form a cycle. After one insertion,
   * given as `fresh`, it also gives up once a start is too late or `cost` passes `most`. Then the trail must be undone.
   */
  readonly settle = (fresh: number, most: number): boolean => {
    if (this.loose.count > 0) this.reset();
    const done = this.push(fresh, most);
    this.lapped.count = 0;
    if (!done) this.pending.clear();
    else if (this.greatestIsStale) this.findGreatest();
    this.greatestIsStale = false;
    return done;
  };

  /** Puts the loose nodes back to their own earliest, and with them all that they held up. */
  private readonly reset = (): void => {
    const { loose, next, route } = this;
    const { first, other, lag } = this.out;
    const start = this.start.values;
    for (let k = 0; k < loose.count; k++) {
      const node = loose.items[k];
      const old = start[node];
      const floor = this.fit(node, Math.max(this.open[node], this.release.values[node]));
      // A visit that has just come in has no start yet, and hides what held up the next one.
      if (old === -Infinity && route[node] >= 0) this.loosen(next[node]);
      if (route[node] < 0 || old <= floor) continue;
      const after = next[node];
      if (after >= 0 && this.fit(after, this.arrival(node, old)) >= start[after]) this.loosen(after);
      for (let edge = first[node]; edge < first[node + 1]; edge++) {
        const head = other[edge];
        if (route[head] >= 0 && this.fit(head, old + lag[edge]) >= start[head]) this.loosen(head);
      }
      this.move(node, floor);
    }
    loose.count = 0;
  };

  /** The earliest that a node can start, by the present starts of all that comes before it. */
  private readonly pull = (node: number): number => {
    const { first, other, lag } = this.into;
    const start = this.start.values;
    const before = this.prev[node];
    let time = Math.max(this.arrival(before, start[before]), this.open[node], this.release.values[node]);
    for (let edge = first[node]; edge < first[node + 1]; edge++) time = Math.max(time, start[other[edge]] + lag[edge]);
    return this.fit(node, time);
  };

  private readonly push = (fresh: number, most: number): boolean => {
    const { pending, next, route } = this;
    const { first, other, lag } = this.out;
    const start = this.start.values;
    const violations = this.violations;
    // A push that comes back to the new visit has gone round a cycle, unless a later window or a reset is the cause.
    let returns = fresh < 0 ? 0 : 2 + (this.segments[fresh]?.length ?? 0);
    const mark = this.trail.mark();
    for (let node = pending.take(); node >= 0; node = pending.take()) {
      if (route[node] < 0) continue;
      // Before a cycle is known for one, each lap pushes all that follows it again.
      this.trail.condense(mark);
      for (let time = this.pull(node); time > start[node];) {
        this.move(node, time);
        if (fresh >= 0 && (this.violations > violations || this.cost > most || (node === fresh && --returns < 0)))
          return false;
        for (let edge = first[node]; edge < first[node + 1]; edge++) {
          const head = other[edge];
          if (route[head] < 0 || time + lag[edge] <= start[head]) continue;
          if (!this.lapped.has(head)) this.laps[head] = 0;
          this.lapped.add(head);
          if (++this.laps[head] > this.mostLaps) return false;
          pending.add(head);
        }
        const after = next[node];
        if (after < 0) break;
        time = this.fit(after, Math.max(this.arrival(node, time), this.open[after]));
        node = after;
      }
    }
    return true;
  };

  private readonly move = (node: number, time: number): void => {
    const { trail } = this;
    const old = this.start.values[node];
    trail.reserve(7);
    trail.setReal(this.start.at + node, time);
    if (this.noting) this.moved.add(node);
    if (this.hasAnchors && this.keeps(node, this.route[node], time) !== this.keeps(node, this.route[node], old))
      trail.addReal(this.totals.at + CHANGED, this.keeps(node, this.route[node], time) ? -1 : 1);
    if (time > this.close[node] !== old > this.close[node]) trail.addInt(this.overdue.at, time > old ? 1 : -1);
    const late = Math.max(0, time - this.dueAt(node, time));
    const before = this.lateness.values[node];
    if (late === before) return;
    trail.setReal(this.lateness.at + node, late);
    trail.addReal(this.totals.at + COST, this.rates.perTick[this.route[node]] * (late - before));
    if (late > this.totals.values[GREATEST]) trail.setReal(this.totals.at + GREATEST, late);
    else if (before === this.totals.values[GREATEST] && this.rates.perGreatest > 0) this.greatestIsStale = true;
  };

  private readonly findGreatest = (): void => {
    const lateness = this.lateness.values;
    let greatest = 0;
    for (let visit = this.routes.nodes.visitCount - 1; visit >= 0; visit--)
      if (lateness[visit] > greatest) greatest = lateness[visit];
    this.trail.reserve(1);
    this.trail.setReal(this.totals.at + GREATEST, greatest);
  };
}
