import type { Random } from "../../../model/random.js";
import type { Layout } from "../layout.js";
import type { Allotment } from "./allotment.js";
import type { Units } from "./units.js";

/** The share of moves that give a visit another role, if it allows one. The rest give its patient another center. */
const CHANGE_ROLE = 0.3;
/** The chance that one more visit must make room, and that only its role then changes, if it can. */
const EJECT = 0.4;
const EJECT_TO_ROLE = 0.3;
/** The chance that an ejected patient goes where the newcomer came from. */
const SWAP = 0.6;

/** Random changes of roles and centers. */
export class Mover {
  /** By taken visit: its new center. */
  private readonly target: Int32Array;

  constructor(
    private readonly layout: Layout,
    private readonly units: Units,
    private readonly allotment: Allotment,
    private readonly random: Random,
  ) {
    this.target = new Int32Array(layout.visitCount);
  }

  /** Tries one move, and keeps it if it adds less than `allowance` to the value. */
  readonly step = (allowance: number): void => {
    const { layout, allotment, random } = this;
    const limit = allotment.value + allowance;
    const seed = random.pick(layout.visits);
    const ofRole = layout.problem.limits.roles[seed].length > 1 && random.next() < CHANGE_ROLE;
    const barred = ofRole ? allotment.unit[seed] : -1;
    if (ofRole) this.changeRole(seed);
    else this.changeCenter(seed);
    let placed = 0;
    while (
      placed < allotment.takenCount &&
      allotment.value < limit &&
      allotment.place(allotment.taken[placed], this.target[placed], placed === 0 ? barred : -1)
    )
      placed++;
    if (placed === allotment.takenCount && allotment.value < limit) allotment.commit();
    else allotment.undo();
  };

  /** Half the time a rival or another visit of the patient may change its role too. */
  private readonly changeRole = (seed: number): void => {
    const { layout, random } = this;
    const center = this.units.center[this.allotment.unit[seed]];
    this.take(seed, center);
    if (random.next() < 0.5) return;
    const other = random.next() < 0.7 ? this.rivalOf(seed, center) : random.pick(layout.visitsOf[layout.patient[seed]]);
    if (other >= 0 && this.allotment.unit[other] >= 0) this.take(other, center);
  };

  private readonly changeCenter = (seed: number): void => {
    const { layout, allotment, units, random } = this;
    const patient = layout.patient[seed];
    this.takePatient(patient, layout.otherCenter(patient, units.center[allotment.unit[seed]], random));
    while (random.next() < EJECT) {
      const k = random.below(allotment.takenCount);
      const center = this.target[k];
      const rival = this.rivalOf(allotment.taken[k], center);
      if (rival < 0 || allotment.unit[rival] < 0) continue;
      const other = layout.patient[rival];
      if (layout.problem.limits.roles[rival].length > 1 && random.next() < EJECT_TO_ROLE) this.take(rival, center);
      else if (random.next() < SWAP) this.takePatient(other, units.center[allotment.origin[k]]);
      else this.takePatient(other, layout.otherCenter(other, center, random));
    }
  };

  private readonly take = (visit: number, center: number): void => {
    this.target[this.allotment.takenCount] = center;
    this.allotment.take(visit);
  };

  /** It does nothing if one of the patient's visits is taken already, and so bound for its present center. */
  private readonly takePatient = (patient: number, center: number): void => {
    const visits = this.layout.visitsOf[patient];
    for (let k = 0; k < visits.length; k++) if (this.allotment.unit[visits[k]] < 0) return;
    const offset = this.random.below(visits.length);
    for (let k = 0; k < visits.length; k++) this.take(visits[(k + offset) % visits.length], center);
  };

  /** A random member of a unit of this center that could make the visit, or −1. */
  private readonly rivalOf = (visit: number, center: number): number => {
    const { layout, allotment, random } = this;
    const unit = this.units.at(layout.day[visit], center, random.pick(layout.problem.limits.roles[visit]));
    return unit < 0 || allotment.size[unit] === 0 ? -1 : allotment.members[unit][random.below(allotment.size[unit])];
  };
}
