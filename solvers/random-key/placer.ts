import type { Patient } from "../../model/instance/entities.js";
import type { Quota } from "../../model/primitives/limits.js";
import type { Problem } from "../../model/problem.js";
import type { PartialSolution } from "./partial-solution.js";
import { type Encoding, NO_KEY } from "./encoding.js";
import { Offers } from "./offers.js";
import type { Reader } from "./reader.js";

/**
 * Stands for a quota's position where a visit may go to anyone, where it must go on counting for all that are tight, and
 * where it should go to someone whom the patient sees already.
 */
const [ANYONE, TIGHT, FAMILIAR] = [-1, -2, -3];
const [NO_ROOM, NO_CENTER] = [-1, -1];
/** The longest chain of visits that give way, each to the one before. */
const DEEPEST = 3;
/** For each visit, a decoding may try this many routes in making room. It bounds the time spent on a hopeless plan. */
const TRIES_PER_VISIT = 100;
/** Where a patient's visits can bar each other, the one that found no place goes first in up to this many more attempts. */
const REORDERINGS = 3;

/**
 * Puts patients where their keys say. If that breaks a limit it takes the next position, caregiver, vehicle or center,
 * and at last makes room by moving others. A visit is only ever moved to make room, never to gain time or cost.
 * Its loops are indexed and it makes no closures, which would allocate.
 */
export class Placer {
  /** By patient: 1 while their visits must not be moved to make room. */
  private readonly held: Uint8Array;
  /** By visit: 1 once it has changed hands for the sake of a quota. */
  private readonly recast: Uint8Array;
  /** By patient: room for their visits in another order. It is empty where routes are not coupled. */
  private readonly reordered: Int32Array[];
  private tries = 0;
  private readonly offers: Offers;
  /** By node, and by route. */
  private readonly routeOf: Int32Array;
  private readonly next: Int32Array;
  private readonly vehicle: Int32Array;
  private readonly qualification: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly encoding: Encoding,
    private readonly partial: PartialSolution,
    private readonly reader: Reader,
  ) {
    this.held = new Uint8Array(problem.patients.length);
    this.recast = new Uint8Array(problem.visits.length);
    this.reordered = encoding.isCoupled ? encoding.visits.map((own) => own.slice()) : [];
    this.offers = new Offers(problem, partial);
    this.routeOf = partial.routes.route.values;
    this.next = partial.routes.next.values;
    this.vehicle = partial.routes.vehicle.values;
    this.qualification = partial.nodes.qualification;
  }

  /** Builds the plan of the reader's keys in the partial solution, and returns its violation. */
  readonly build = (): number => {
    const { partial, reader } = this;
    const { shifts, vehicles, vehicleKeys, sequence, hopeless } = this.encoding;
    this.held.fill(0);
    partial.clear();
    for (let route = 0; route < shifts.length; route++) {
      if (partial.begun[route]) continue;
      const allowed = vehicles[this.qualification[route]];
      partial.routes.startWith(route, allowed[reader.even(vehicleKeys + route, allowed.length)]);
    }

    let spare = TRIES_PER_VISIT * this.problem.visits.length;
    for (let k = 0; k < sequence.length; k++) {
      const patient = sequence[k];
      partial.commit();
      let served = this.serve(patient, 0);
      this.tries = spare;
      for (let depth = 1; !served && !hopeless[patient.index] && depth <= DEEPEST && this.tries > 0; depth++)
        served = this.serve(patient, depth);
      spare = this.tries;
      if (!served) this.salvage(patient);
    }
    // Only those who were not served in full are still held.
    let violation = partial.violations;
    for (let k = 0; k < sequence.length; k++) if (this.held[k]) violation += this.shortfall(k);
    return violation;
  };

  /** Serves a patient in full from the center of their key, or else from the nearest that can. */
  private readonly serve = (patient: Patient, depth: number): boolean => {
    const centers = this.encoding.centers[patient.index];
    const bound = this.boundCenter(patient);
    const chosen = this.centerOf(patient);
    this.held[patient.index] = 1;
    let served = this.serveFrom(patient, chosen, depth);
    for (let k = 0; !served && bound === NO_CENTER && k < centers.length; k++)
      served = centers[k] !== chosen && this.serveFrom(patient, centers[k], depth);
    this.held[patient.index] = 0;
    return served;
  };

  /** The center of a patient's visits that are placed already, as happens in a bundle with another patient's. */
  private readonly boundCenter = ({ index, visits }: Patient): number => {
    if (!this.encoding.entangled[index]) return NO_CENTER;
    for (let k = 0; k < visits.length; k++)
      if (this.routeOf[visits[k]] >= 0) return this.encoding.shifts[this.routeOf[visits[k]]].caregiver.center.index;
    return NO_CENTER;
  };

  /** The center to which a patient is bound, or else that of their key. */
  private readonly centerOf = (patient: Patient): number => {
    const bound = this.boundCenter(patient);
    const centers = this.encoding.centers[patient.index];
    return bound === NO_CENTER ? centers[this.reader.ranked(patient.index, centers.length)] : bound;
  };

  private readonly serveFrom = (patient: Patient, center: number, depth: number): boolean => {
    const mark = this.partial.mark();
    let visits = this.encoding.visits[patient.index];
    let wanted = ANYONE;
    for (let left = this.encoding.isCoupled ? REORDERINGS : 0; ; left--) {
      let k = 0;
      while (k < visits.length && this.attend(visits[k], center, wanted, depth)) k++;
      if (k === visits.length && this.meetQuotas(patient, center, depth)) return true;
      this.partial.undo(mark);
      if (left === 0 || k === 0 || k === visits.length) return false;
      const stuck = visits[k];
      this.reordered[patient.index].set(visits);
      visits = this.reordered[patient.index].copyWithin(1, 0, k);
      visits[0] = stuck;
      if (this.problem.limits.distinct[patient.index] < Infinity) wanted = FAMILIAR;
    }
  };

  /** Places a visit, unless it may be skipped and its key says so or it has no room. It returns false if one is missed. */
  private readonly attend = (visit: number, center: number, wanted: number, depth: number): boolean => {
    if (this.routeOf[visit] >= 0) return true;
    const key = this.encoding.skipKey[visit];
    if (key === NO_KEY) return this.placeWithBundle(visit, center, wanted, depth);
    if (this.reader.ranked(key, 2) === 0) this.placeWithBundle(visit, center, wanted, 0);
    return true;
  };

  /** Places a visit and all of its bundle, or none. Each in turn gets the first choice, until the others fit too. */
  private readonly placeWithBundle = (visit: number, center: number, wanted: number, depth: number): boolean => {
    const bundle = this.encoding.bundles[visit];
    if (bundle === undefined) return this.place(visit, center, wanted, depth);
    const { visits } = this.problem;
    const mark = this.partial.mark();
    for (let first = 0; first < bundle.length; first++) {
      let k = 0;
      for (; k < bundle.length; k++) {
        const member = bundle[(first + k) % bundle.length];
        const { patient } = visits[member];
        const from = patient === visits[visit].patient ? center : this.centerOf(patient);
        if (!this.place(member, from, member === visit || wanted === FAMILIAR ? wanted : ANYONE, depth)) break;
      }
      if (k === bundle.length) return true;
      this.partial.undo(mark);
      if (k === 0) break;
    }
    return false;
  };

  /** Makes what visits it can of a patient who cannot be served in full. */
  private readonly salvage = (patient: Patient): void => {
    const center = this.centerOf(patient);
    const visits = this.encoding.visits[patient.index];
    this.held[patient.index] = 1;
    for (let k = 0; k < visits.length; k++) this.attend(visits[k], center, ANYONE, 0);
    this.meetQuotas(patient, center, 0);
  };

  /** Counts a patient's visits that are missing, and those by which quotas are short. */
  private readonly shortfall = (patient: number): number => {
    const visits = this.encoding.visits[patient];
    const quotas = this.problem.limits.quotas[patient];
    let violation = 0;
    for (let k = 0; k < visits.length; k++)
      if (this.routeOf[visits[k]] < 0 && this.encoding.skipKey[visits[k]] === NO_KEY) violation++;
    for (let k = 0; k < quotas.length; k++) violation += Math.max(0, -this.surplus(quotas[k]));
    return violation;
  };

  private readonly counts = (visit: number, { counts }: Quota): boolean => {
    return this.routeOf[visit] >= 0 && counts[this.qualification[this.routeOf[visit]]] === 1;
  };

  /** The visits that count for a quota, less its minimum. */
  private readonly surplus = (quota: Quota): number => {
    let surplus = -quota.min;
    for (let k = 0; k < quota.able.length; k++) if (this.counts(quota.able[k], quota)) surplus++;
    return surplus;
  };

  /** Whether every quota that a placed visit counts for could do without it. */
  private readonly isSpare = (visit: number, quotas: readonly Quota[]): boolean => {
    for (let k = 0; k < quotas.length; k++)
      if (this.counts(visit, quotas[k]) && this.surplus(quotas[k]) <= 0) return false;
    return true;
  };

  /** Whether a route may have a visit that is to count for one of its patient's quotas, or for all that are short. */
  private readonly suits = (route: number, visit: number, wanted: number): boolean => {
    if (!this.partial.allows(visit, route, wanted === FAMILIAR)) return false;
    if (wanted === ANYONE || wanted === FAMILIAR) return true;
    const quotas = this.problem.limits.quotas[this.problem.visits[visit].patient.index];
    if (wanted !== TIGHT) return quotas[wanted].counts[this.qualification[route]] === 1;
    for (let k = 0; k < quotas.length; k++)
      if (!quotas[k].counts[this.qualification[route]] && this.surplus(quotas[k]) < 0) return false;
    return true;
  };

  /** Hands visits to the quotas that are short, first those that no other quota needs, and then also skipped ones. */
  private readonly meetQuotas = (patient: Patient, center: number, depth: number): boolean => {
    const quotas = this.problem.limits.quotas[patient.index];
    for (let k = 0; quotas.length > 0 && k < patient.visits.length; k++) this.recast[patient.visits[k]] = 0;
    for (let k = 0; k < quotas.length; k++) {
      if (this.surplus(quotas[k]) >= 0) continue;
      if (!this.handTo(quotas, k, center, depth, true) && !this.handTo(quotas, k, center, depth, false)) return false;
      // The quota that gave the visit may now be short itself.
      k = -1;
    }
    return true;
  };

  private readonly handTo = (
    quotas: readonly Quota[],
    wanted: number,
    center: number,
    depth: number,
    spareOnly: boolean,
  ): boolean => {
    const { partial } = this;
    const mark = partial.mark();
    const { able } = quotas[wanted];
    for (let k = 0; k < able.length; k++) {
      const visit = able[k];
      const skipped = this.routeOf[visit] < 0 && this.encoding.skipKey[visit] !== NO_KEY;
      if (skipped && !spareOnly && this.placeWithBundle(visit, center, wanted, depth)) return true;
      if (this.routeOf[visit] < 0 || this.counts(visit, quotas[wanted])) continue;
      if (this.isSpare(visit, quotas) ? !spareOnly : spareOnly || this.recast[visit]) continue;
      if (partial.remove(visit) && this.place(visit, center, wanted, depth)) {
        this.recast[visit] = 1;
        return true;
      }
      partial.undo(mark);
    }
    return false;
  };

  /** Gives a visit to the caregiver of its key. If none has room, it goes round them with other vehicles, and then ejects. */
  private readonly place = (visit: number, center: number, wanted: number, depth: number): boolean => {
    const { partial, offers, encoding, reader } = this;
    const staff = encoding.staff[visit][center];
    let count = 0;
    for (let k = 0; k < staff.length; k++) {
      const node = this.suits(staff[k], visit, wanted) ? this.positionOn(staff[k], visit) : NO_ROOM;
      if (node !== NO_ROOM) count = offers.add(staff[k], node, count);
    }
    if (count > 0) {
      partial.insert(visit, offers.node[reader.ranked(encoding.caregiverKeys + visit, count)]);
      return true;
    }
    if (wanted === FAMILIAR) return this.place(visit, center, ANYONE, depth);
    const chosen = reader.even(encoding.caregiverKeys + visit, staff.length);
    for (let k = 0; k < (depth > 0 ? 2 : 1) * staff.length; k++) {
      const route = staff[(chosen + k) % staff.length];
      if (!this.suits(route, visit, wanted)) continue;
      if (k < staff.length ? this.refit(visit, route) : this.eject(visit, route, center, depth)) return true;
    }
    return false;
  };

  private readonly join = (visit: number, route: number): boolean => {
    const node = this.positionOn(route, visit);
    if (node !== NO_ROOM) this.partial.insert(visit, node);
    return node !== NO_ROOM;
  };

  /** The node after which a visit joins a route: by its order key, or else the next that fits. */
  private readonly positionOn = (route: number, visit: number): number => {
    const { partial, reader, next } = this;
    const start = partial.nodes.startOf(route);
    this.tries--;
    if (!partial.isFree(route, this.vehicle[route]) && !this.takeNextVehicle(route)) return NO_ROOM;
    if (!partial.propose(visit, route)) return NO_ROOM;
    let chosen = start;
    while (next[chosen] !== start + 1 && reader.precedes(next[chosen], visit)) chosen = next[chosen];
    let node = chosen;
    do {
      if (partial.fits(visit, route, node)) return node;
      node = next[node] === start + 1 ? start : next[node];
    } while (node !== chosen);
    return NO_ROOM;
  };

  private readonly takeNextVehicle = (route: number): boolean => {
    const allowed = this.encoding.vehicles[this.qualification[route]];
    const taken = allowed.indexOf(this.vehicle[route]);
    for (let k = 1; k < allowed.length; k++) {
      const vehicle = allowed[(taken + k) % allowed.length];
      if (this.partial.isFree(route, vehicle) && this.partial.equip(route, vehicle)) return true;
    }
    return false;
  };

  /** Puts a visit on a route that has just been found to have no room for it, by changing the route's vehicle. */
  private readonly refit = (visit: number, route: number): boolean => {
    const { partial } = this;
    const mark = partial.mark();
    const spares = this.encoding.spares[this.qualification[route]];
    const { pace, parking, timed } = this.problem.travel;
    const own = this.vehicle[route];
    const cramped = partial.cramped[route];
    for (let k = 0; k < spares.length; k++) {
      const mayHelp =
        cramped || timed[spares[k]] !== timed[own] || pace[spares[k]] < pace[own] || parking[spares[k]] < parking[own];
      if (!mayHelp || spares[k] === own || !partial.isFree(route, spares[k])) continue;
      if (partial.equip(route, spares[k]) && this.join(visit, route)) return true;
      partial.undo(mark);
    }
    return false;
  };

  /** Puts a visit on a route in place of another, which must then find a place itself. */
  private readonly eject = (visit: number, route: number, center: number, depth: number): boolean => {
    const { partial, next } = this;
    const mark = partial.mark();
    const start = partial.nodes.startOf(route);
    for (let other = next[start]; other !== start + 1 && this.tries > 0; other = next[other]) {
      const { patient } = this.problem.visits[other];
      if (this.held[patient.index]) continue;
      if (partial.remove(other) && (this.join(visit, route) || this.refit(visit, route))) {
        this.held[patient.index] = 1;
        const placed = this.place(other, center, TIGHT, depth - 1);
        this.held[patient.index] = 0;
        if (placed || (this.withdraw(patient) && this.serve(patient, depth - 1))) return true;
      }
      partial.undo(mark);
    }
    return false;
  };

  /** Takes all of a patient's visits out, unless that would split a bundle. */
  private readonly withdraw = ({ index, visits }: Patient): boolean => {
    if (this.encoding.entangled[index]) return false;
    for (let k = 0; k < visits.length; k++)
      if (this.routeOf[visits[k]] >= 0 && !this.partial.remove(visits[k])) return false;
    return true;
  };
}
