import { minutes, stayOf, workOf } from "../../model/instance/entities.js";
import type { Point, Tour } from "../../model/plan/plan.js";
import type { Problem } from "../../model/problem.js";
import { totalsFit } from "../../model/rules/limits.js";
import { routeCost } from "../../model/rules/objectives.js";
import type { Duty } from "./encoding.js";
import { Leg, NONE } from "./leg.js";

const [LINKED, UNLINKED, EQUIPPED] = [0, 1, 2];

/** The routes of a plan under construction, one a duty, as linked lists in typed arrays. Every change can be undone. */
export class Draft {
  /** By duty: its first visit and its vehicle. */
  readonly first: Int32Array;
  readonly vehicle: Int32Array;
  /** By duty: set to 1 when a visit that is on time does not fit for the sake of a total. */
  readonly cramped: Int32Array;
  /** By visit: its duty and its neighbours on the route. */
  readonly dutyOf: Int32Array;
  readonly next: Int32Array;
  readonly previous: Int32Array;
  /** By visit: the leg that leads to it, its work and stay, its earliest end and its latest start. */
  private readonly distance: Float64Array;
  private readonly leg: Float64Array;
  private readonly work: Float64Array;
  private readonly stay: Float64Array;
  private readonly done: Float64Array;
  private readonly latest: Float64Array;
  /** By duty: the last leg, and the totals that the rules limit or price. */
  private readonly homeDistance: Float64Array;
  private readonly driven: Float64Array;
  private readonly spent: Float64Array;
  private readonly home: Float64Array;
  private readonly worked: Float64Array;
  private readonly toured: Float64Array;
  private readonly loaded: Float64Array;
  /** By day and vehicle: the routes that use it. */
  private readonly used: Int32Array;
  /** Four numbers a change. The list never shrinks, so it soon stops allocating. */
  private readonly log: number[] = [];
  private readonly way: Leg;
  /** What the visit that last `fits` would add to its route. */
  addedTicks = 0;
  private addedDistance = 0;
  /** The present state, to pass to `undo`. */
  mark = 0;

  constructor(
    private readonly problem: Problem,
    private readonly duties: readonly Duty[],
  ) {
    const { visits, days, vehicles } = problem;
    const indices = ({ length }: readonly unknown[]): Int32Array => new Int32Array(length);
    const ticks = ({ length }: readonly unknown[]): Float64Array => new Float64Array(length);
    [this.first, this.vehicle, this.cramped] = [duties, duties, duties].map(indices);
    [this.dutyOf, this.next, this.previous] = [visits, visits, visits].map(indices);
    [this.leg, this.work, this.stay, this.done, this.latest] = [visits, visits, visits, visits, visits].map(ticks);
    [this.home, this.worked, this.toured, this.loaded] = [duties, duties, duties, duties].map(ticks);
    [this.distance, this.homeDistance, this.driven, this.spent] = [visits, duties, duties, duties].map(ticks);
    this.way = new Leg(problem);
    this.used = new Int32Array(days.length * vehicles.length);
  }

  clear(): void {
    this.first.fill(NONE);
    this.dutyOf.fill(NONE);
    this.used.fill(0);
    this.mark = 0;
  }

  /** Whether one more route may use a vehicle type on a duty's day. */
  isFree({ day }: Duty, vehicle: number): boolean {
    return this.used[day * this.problem.vehicles.length + vehicle] < this.problem.limits.count[vehicle];
  }

  /** Whether a route keeps every limit with a visit after another, or first. */
  fits(visit: number, duty: Duty, before: number): boolean {
    const { problem, way } = this;
    const { limits } = problem;
    const { index, caregiver } = duty;
    const vehicle = this.vehicle[index];
    const empty = this.first[index] === NONE;
    const ready = before === NONE ? limits.leave[caregiver.index] : this.done[before];
    if (ready > limits.close[visit] || (empty && !this.isFree(duty, vehicle))) return false;
    const after = before === NONE ? this.first[index] : this.next[before];
    const due = after === NONE ? limits.back[caregiver.index] : this.latest[after];
    if (due < limits.open[visit]) return false;

    const asked = problem.visits[visit];
    const work = workOf(asked, caregiver);
    const stay = stayOf(asked, caregiver);
    way.measure(duty, vehicle, before, visit);
    const start = Math.max(ready + way.ticks, limits.open[visit]);
    if (start > limits.close[visit] || start + stay > due) return false;
    let ticks = way.ticks - (empty ? 0 : after === NONE ? this.home[index] : this.leg[after]);
    let distance = way.distance - (empty ? 0 : after === NONE ? this.homeDistance[index] : this.distance[after]);
    way.measure(duty, vehicle, visit, after);
    if (start + stay + way.ticks > due) return false;
    ticks += way.ticks;
    distance += way.distance;

    const worked = (empty ? 0 : this.worked[index]) + work;
    const toured = (empty ? 0 : this.toured[index]) + ticks + stay;
    const loaded = (empty ? 0 : this.loaded[index]) + asked.load;
    if (!totalsFit(limits, caregiver.index, vehicle, worked, toured, loaded)) {
      this.cramped[index] = 1;
      return false;
    }
    this.addedTicks = ticks + work;
    this.addedDistance = distance;
    return true;
  }

  addedCost(duty: number): number {
    const driven = this.first[duty] === NONE ? 0 : this.driven[duty];
    const vehicle = this.vehicle[duty];
    return routeCost(this.problem, vehicle, driven + this.addedDistance) - routeCost(this.problem, vehicle, driven);
  }

  /** Puts a visit where it `fits`. */
  insert(visit: number, duty: Duty, before: number): void {
    this.record(LINKED, visit, duty.index, before);
    this.link(visit, duty, before);
  }

  /** Takes a visit out. Without the triangle inequality the rest may break a limit: then it returns false. */
  remove(visit: number): boolean {
    this.record(UNLINKED, visit, this.dutyOf[visit], this.previous[visit]);
    return this.unlink(visit);
  }

  /** Gives a duty another vehicle, which must be free. It returns false if the route then breaks a limit. */
  equip(duty: Duty, vehicle: number): boolean {
    this.record(EQUIPPED, NONE, duty.index, this.vehicle[duty.index]);
    return this.setVehicle(duty, vehicle);
  }

  undo(mark: number): void {
    const { log, duties } = this;
    while (this.mark > mark) {
      const at = (this.mark -= 4);
      if (log[at] === LINKED) this.unlink(log[at + 1]);
      else if (log[at] === UNLINKED) this.link(log[at + 1], duties[log[at + 2]], log[at + 3]);
      else this.setVehicle(duties[log[at + 2]], log[at + 3]);
    }
  }

  /** Writes objectives (1) and (2) into `point`. */
  price(point: Point): void {
    const { problem, first } = this;
    let ticks = 0;
    let cost = 0;
    for (let duty = 0; duty < first.length; duty++) {
      if (first[duty] === NONE) continue;
      ticks += this.spent[duty];
      cost += routeCost(problem, this.vehicle[duty], this.driven[duty]);
    }
    point.time = minutes(problem, ticks);
    point.cost = cost;
  }

  tours(): Tour[] {
    return this.duties.flatMap(({ index, day, caregiver }) => {
      const visits: number[] = [];
      for (let visit = this.first[index]; visit !== NONE; visit = this.next[visit]) visits.push(visit);
      return visits.length > 0 ? { day, caregiver: caregiver.index, vehicle: this.vehicle[index], visits } : [];
    });
  }

  private record(kind: number, visit: number, duty: number, detail: number): void {
    const { log } = this;
    log[this.mark++] = kind;
    log[this.mark++] = visit;
    log[this.mark++] = duty;
    log[this.mark++] = detail;
  }

  private count({ index, day }: Duty, change: number): void {
    this.used[day * this.problem.vehicles.length + this.vehicle[index]] += change;
  }

  /** Makes `to` follow `from`. Either may be NONE, for the ends of the route. */
  private join(duty: Duty, from: number, to: number): void {
    const { way } = this;
    const { index } = duty;
    way.measure(duty, this.vehicle[index], from, to);
    if (from === NONE) this.first[index] = to;
    else this.next[from] = to;
    if (to === NONE) {
      this.home[index] = way.ticks;
      this.homeDistance[index] = way.distance;
    } else {
      this.previous[to] = from;
      this.leg[to] = way.ticks;
      this.distance[to] = way.distance;
    }
  }

  private link(visit: number, duty: Duty, before: number): void {
    if (this.first[duty.index] === NONE) this.count(duty, 1);
    this.dutyOf[visit] = duty.index;
    this.work[visit] = workOf(this.problem.visits[visit], duty.caregiver);
    this.stay[visit] = stayOf(this.problem.visits[visit], duty.caregiver);
    this.join(duty, visit, before === NONE ? this.first[duty.index] : this.next[before]);
    this.join(duty, before, visit);
    this.schedule(duty);
  }

  private unlink(visit: number): boolean {
    const duty = this.duties[this.dutyOf[visit]];
    this.dutyOf[visit] = NONE;
    this.join(duty, this.previous[visit], this.next[visit]);
    if (this.first[duty.index] !== NONE) return this.schedule(duty);
    this.count(duty, -1);
    return true;
  }

  private setVehicle(duty: Duty, vehicle: number): boolean {
    const first = this.first[duty.index];
    if (first !== NONE) this.count(duty, -1);
    this.vehicle[duty.index] = vehicle;
    if (first === NONE) return true;
    this.count(duty, 1);
    this.join(duty, NONE, first);
    for (let visit = first; visit !== NONE; visit = this.next[visit]) this.join(duty, visit, this.next[visit]);
    return this.schedule(duty);
  }

  /** Renews a route's clocks and totals, and tells whether it keeps every limit. */
  private schedule({ index, caregiver }: Duty): boolean {
    const { limits, visits } = this.problem;
    const { leg, stay } = this;
    let clock = limits.leave[caregiver.index];
    let tour = this.home[index];
    let ticks = tour;
    let distance = 0;
    let work = 0;
    let load = 0;
    let last = NONE;
    let onTime = true;
    for (let visit = this.first[index]; visit !== NONE; visit = this.next[visit]) {
      const start = Math.max(clock + leg[visit], limits.open[visit]);
      if (start > limits.close[visit]) onTime = false;
      this.done[visit] = clock = start + stay[visit];
      tour += leg[visit] + stay[visit];
      ticks += leg[visit];
      distance += this.distance[visit];
      work += this.work[visit];
      load += visits[visit].load;
      last = visit;
    }
    let due = limits.back[caregiver.index] - this.home[index];
    if (clock > due) onTime = false;
    for (let visit = last; visit !== NONE; visit = this.previous[visit]) {
      this.latest[visit] = Math.min(limits.close[visit], due - stay[visit]);
      due = this.latest[visit] - leg[visit];
    }
    this.driven[index] = distance + this.homeDistance[index];
    this.spent[index] = ticks + work;
    this.worked[index] = work;
    this.toured[index] = tour;
    this.loaded[index] = load;
    return onTime && totalsFit(limits, caregiver.index, this.vehicle[index], work, tour, load);
  }
}
