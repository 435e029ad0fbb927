import { groupBy } from "../../../model/collections.js";
import type { Layout } from "../layout.js";

/** The most visits that a unit may be given. */
export const LARGEST_UNIT = 14;

/** A unit is the staff of one role at one center on one day. Once each visit has its unit, the units are independent. */
export class Units {
  /** By unit. */
  readonly crews: Int32Array[];
  readonly center: Int32Array;
  readonly role: Int32Array;
  /** By crew. */
  readonly ofCrew: Int32Array;
  private readonly cells: Int32Array;
  private readonly centerCount: number;
  private readonly roleCount: number;

  constructor({ problem: { days, centers, roles }, crews }: Layout) {
    this.centerCount = centers.length;
    this.roleCount = roles.length;
    const groups = groupBy(crews, ({ day, members: [{ center, role }] }) => this.cellOf(day, center.index, role));
    const own = [...groups.values()];
    this.crews = own.map((crews) => Int32Array.from(crews, ({ index }) => index));
    this.center = Int32Array.from(own, ([{ members }]) => members[0].center.index);
    this.role = Int32Array.from(own, ([{ members }]) => members[0].role);
    this.ofCrew = new Int32Array(crews.length);
    this.crews.forEach((crews, unit) => crews.forEach((crew) => (this.ofCrew[crew] = unit)));
    this.cells = new Int32Array(days.length * centers.length * roles.length).fill(-1);
    [...groups.keys()].forEach((cell, unit) => (this.cells[cell] = unit));
  }

  /** −1 if nobody works there. */
  at(day: number, center: number, role: number): number {
    return this.cells[this.cellOf(day, center, role)];
  }

  private cellOf(day: number, center: number, role: number): number {
    return (day * this.centerCount + center) * this.roleCount + role;
  }
}
