import { distanceBetween, legTime } from "../../model/instance/travel.js";
import type { Problem } from "../../model/problem.js";
import type { Duty } from "./encoding.js";

/** No visit: before the first of a route lies its center, and after the last its laboratory. */
export const NONE = -1;

/** The way from one stop to the next. */
export class Leg {
  ticks = 0;
  distance = 0;
  private readonly travel: Problem["travel"];
  private readonly place: Int32Array;

  constructor({ travel, visits }: Problem) {
    this.travel = travel;
    this.place = Int32Array.from(visits, ({ patient }) => patient.place);
  }

  /** It writes to fields, because a fraction that a call returns is boxed on the heap unless the call is inlined. */
  measure({ caregiver: { center } }: Duty, vehicle: number, from: number, to: number): void {
    const origin = from === NONE ? center.start : this.place[from];
    const target = to === NONE ? center.end : this.place[to];
    this.ticks = legTime(this.travel, vehicle, origin, target);
    this.distance = distanceBetween(this.travel, origin, target);
  }
}
