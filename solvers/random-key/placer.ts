import type { Patient } from "../../model/instance/entities.js";
import type { Problem } from "../../model/problem.js";
import { type Draft, NONE } from "./draft.js";
import type { Duty, Encoding } from "./encoding.js";
import { Offers } from "./offers.js";
import type { Reader } from "./reader.js";

const ANY_ROLE = -1;
const NO_ROOM = -2;
/** The longest chain of visits that give way, each to the one before. */
const DEEPEST = 3;
/** For each visit, a decoding may try this many routes in making room. It bounds the time spent on a hopeless plan. */
const TRIES_PER_VISIT = 100;

/**
 * Puts patients where their keys say. If that breaks a rule it takes the next position, caregiver, vehicle or center,
 * and at last makes room by moving others. A visit is only ever moved to make room, never to gain time or cost.
 * Its loops are indexed and it makes no closures, so that it allocates nothing.
 */
export class Placer {
  /** By patient: 1 while their visits must not be moved to make room. */
  private readonly held: Uint8Array;
  /** By visit: 1 once it has changed its role for the sake of a quota. */
  private readonly recast: Uint8Array;
  private tries = 0;
  private readonly offers: Offers;

  constructor(
    private readonly problem: Problem,
    private readonly encoding: Encoding,
    private readonly draft: Draft,
    private readonly reader: Reader,
  ) {
    this.held = new Uint8Array(problem.patients.length);
    this.recast = new Uint8Array(problem.visits.length);
    this.offers = new Offers(problem, draft);
  }

  /** Builds the plan of the reader's keys in the draft, and returns its violation. */
  build(): number {
    const { draft, reader } = this;
    const { duties, vehicles, vehicleKeys, sequence, hopeless } = this.encoding;
    this.held.fill(0);
    draft.clear();
    for (let duty = 0; duty < duties.length; duty++) {
      const allowed = vehicles[duties[duty].caregiver.role];
      draft.vehicle[duty] = allowed[reader.even(vehicleKeys + duty, allowed.length)];
    }

    let spare = TRIES_PER_VISIT * this.problem.visits.length;
    let violation = 0;
    for (let k = 0; k < sequence.length; k++) {
      const patient = sequence[k];
      draft.mark = 0;
      let served = this.serve(patient, 0);
      this.tries = spare;
      for (let depth = 1; !served && !hopeless[patient.index] && depth <= DEEPEST && this.tries > 0; depth++)
        served = this.serve(patient, depth);
      spare = this.tries;
      if (!served) violation += this.salvage(patient);
    }
    return violation;
  }

  /** Serves a patient in full from the center of their key, or else from the nearest that can. */
  private serve(patient: Patient, depth: number): boolean {
    const centers = this.encoding.centers[patient.index];
    const chosen = this.reader.ranked(patient.index, centers.length);
    this.held[patient.index] = 1;
    let served = this.serveFrom(patient, centers[chosen], depth);
    for (let k = 0; !served && k < centers.length; k++)
      served = k !== chosen && this.serveFrom(patient, centers[k], depth);
    this.held[patient.index] = 0;
    return served;
  }

  private serveFrom(patient: Patient, center: number, depth: number): boolean {
    const { mark } = this.draft;
    const { visits } = patient;
    let k = 0;
    while (k < visits.length && this.place(visits[k], center, ANY_ROLE, depth)) k++;
    if (k === visits.length && this.meetQuotas(patient, center, depth)) return true;
    this.draft.undo(mark);
    return false;
  }

  /** Makes what visits it can of a patient who cannot be served in full, and counts those missing or in a wrong role. */
  private salvage(patient: Patient): number {
    const centers = this.encoding.centers[patient.index];
    const center = centers[this.reader.ranked(patient.index, centers.length)];
    const quotas = this.problem.limits.quotas[patient.index];
    this.held[patient.index] = 1;
    let violation = 0;
    for (let k = 0; k < patient.visits.length; k++)
      if (!this.place(patient.visits[k], center, ANY_ROLE, 0)) violation++;
    this.meetQuotas(patient, center, 0);
    for (let k = 0; k < quotas.length; k++) violation += Math.max(0, -this.surplus(patient, quotas[k].role));
    return violation;
  }

  private roleOf(visit: number): number {
    const duty = this.draft.dutyOf[visit];
    return duty === NONE ? ANY_ROLE : this.encoding.duties[duty].caregiver.role;
  }

  /** A patient's visits from a role, less the quota. */
  private surplus({ index, visits }: Patient, role: number): number {
    const quotas = this.problem.limits.quotas[index];
    let surplus = 0;
    for (let k = 0; k < quotas.length; k++) if (quotas[k].role === role) surplus -= quotas[k].count;
    for (let k = 0; k < visits.length; k++) if (this.roleOf(visits[k]) === role) surplus++;
    return surplus;
  }

  /** (11)–(13): hands visits to the roles that are short, first from roles that can spare one. */
  private meetQuotas(patient: Patient, center: number, depth: number): boolean {
    const quotas = this.problem.limits.quotas[patient.index];
    for (let k = 0; quotas.length > 0 && k < patient.visits.length; k++) this.recast[patient.visits[k]] = 0;
    for (let k = 0; k < quotas.length; k++) {
      const { role } = quotas[k];
      if (this.surplus(patient, role) >= 0) continue;
      if (!this.handTo(role, patient, center, depth, true) && !this.handTo(role, patient, center, depth, false))
        return false;
      // The role that gave the visit may now be short itself.
      k = -1;
    }
    return true;
  }

  private handTo(role: number, patient: Patient, center: number, depth: number, spareOnly: boolean): boolean {
    const { draft } = this;
    const { mark } = draft;
    for (let k = 0; k < patient.visits.length; k++) {
      const visit = patient.visits[k];
      const holder = this.roleOf(visit);
      if (holder === role || holder === ANY_ROLE || !this.problem.limits.roles[visit].includes(role)) continue;
      if (this.surplus(patient, holder) > 0 ? !spareOnly : spareOnly || this.recast[visit]) continue;
      if (draft.remove(visit) && this.place(visit, center, role, depth)) {
        this.recast[visit] = 1;
        return true;
      }
      draft.undo(mark);
    }
    return false;
  }

  /** Gives a visit to the caregiver of its key. If none has room, it goes round them with other vehicles, and then ousts. */
  private place(visit: number, center: number, role: number, depth: number): boolean {
    const { draft, offers, encoding, reader } = this;
    const staff = encoding.staff[visit][center];
    offers.count = 0;
    for (let k = 0; k < staff.length; k++) {
      const before = role === ANY_ROLE || staff[k].caregiver.role === role ? this.positionOn(staff[k], visit) : NO_ROOM;
      if (before !== NO_ROOM) offers.add(staff[k].index, before);
    }
    if (offers.count > 0) {
      const rank = reader.ranked(encoding.caregiverKeys + visit, offers.count);
      draft.insert(visit, encoding.duties[offers.duty[rank]], offers.before[rank]);
      return true;
    }
    const chosen = reader.even(encoding.caregiverKeys + visit, staff.length);
    for (let k = 0; k < (depth > 0 ? 2 : 1) * staff.length; k++) {
      const duty = staff[(chosen + k) % staff.length];
      if (role !== ANY_ROLE && duty.caregiver.role !== role) continue;
      if (k < staff.length ? this.refit(visit, duty) : this.oust(visit, duty, depth)) return true;
    }
    return false;
  }

  private join(visit: number, duty: Duty): boolean {
    const position = this.positionOn(duty, visit);
    if (position !== NO_ROOM) this.draft.insert(visit, duty, position);
    return position !== NO_ROOM;
  }

  /** The stop after which a visit joins a route: by its order key, or else the next that fits. */
  private positionOn(duty: Duty, visit: number): number {
    const { draft, reader } = this;
    const first = draft.first[duty.index];
    this.tries--;
    if (first === NONE && !draft.isFree(duty, draft.vehicle[duty.index]) && !this.takeNextVehicle(duty)) return NO_ROOM;
    draft.cramped[duty.index] = 0;
    draft.propose(visit, duty);
    let chosen = NONE;
    for (let stop = first; stop !== NONE && reader.precedes(stop, visit); stop = draft.next[stop]) chosen = stop;
    let before = chosen;
    do {
      if (draft.fits(visit, duty, before)) return before;
      before = before === NONE ? first : draft.next[before];
    } while (before !== chosen);
    return NO_ROOM;
  }

  private takeNextVehicle(duty: Duty): boolean {
    const allowed = this.encoding.vehicles[duty.caregiver.role];
    const taken = allowed.indexOf(this.draft.vehicle[duty.index]);
    for (let k = 1; k < allowed.length; k++) {
      const vehicle = allowed[(taken + k) % allowed.length];
      if (this.draft.isFree(duty, vehicle) && this.draft.equip(duty, vehicle)) return true;
    }
    return false;
  }

  /** Puts a visit on a route that has just been found to have no room for it, by changing the route's vehicle. */
  private refit(visit: number, duty: Duty): boolean {
    const { draft } = this;
    const { mark } = draft;
    const spares = this.encoding.spares[duty.caregiver.role];
    const { pace, timed } = this.problem.travel;
    const own = draft.vehicle[duty.index];
    const cramped = draft.cramped[duty.index];
    for (let k = 0; k < spares.length; k++) {
      const mayHelp = cramped || timed[spares[k]] !== timed[own] || pace[spares[k]] < pace[own];
      if (!mayHelp || spares[k] === own || !draft.isFree(duty, spares[k])) continue;
      if (draft.equip(duty, spares[k]) && this.join(visit, duty)) return true;
      draft.undo(mark);
    }
    return false;
  }

  /** Puts a visit on a route in place of another, which must then find a place itself. */
  private oust(visit: number, duty: Duty, depth: number): boolean {
    const { draft } = this;
    const { mark } = draft;
    for (let other = draft.first[duty.index]; other !== NONE && this.tries > 0; other = draft.next[other]) {
      const { patient } = this.problem.visits[other];
      if (this.held[patient.index]) continue;
      const role = this.surplus(patient, duty.caregiver.role) > 0 ? ANY_ROLE : duty.caregiver.role;
      if (draft.remove(other) && (this.join(visit, duty) || this.refit(visit, duty))) {
        this.held[patient.index] = 1;
        const placed = this.place(other, duty.caregiver.center.index, role, depth - 1);
        this.held[patient.index] = 0;
        if (placed || (this.withdraw(patient) && this.serve(patient, depth - 1))) return true;
      }
      draft.undo(mark);
    }
    return false;
  }

  private withdraw({ visits }: Patient): boolean {
    for (let k = 0; k < visits.length; k++)
      if (this.draft.dutyOf[visits[k]] !== NONE && !this.draft.remove(visits[k])) return false;
    return true;
  }
}
