import { greatest } from "../../model/collections.js";
import type { Caregiver } from "../../model/instance/entities.js";
import { Coverage } from "../../model/plan/coverage.js";
import { type Crew, crewsOf } from "../../model/plan/crews.js";
import { impossibleVisits } from "../../model/plan/impossible.js";
import type { Problem } from "../../model/problem.js";
import type { Random } from "../../model/random.js";
import { quotaVisits } from "../../model/rules/limits.js";

/** Answers of `claimOn`. */
export const NO_ROLE = -1;
export const TWO_ROLES = -2;

/** The most vehicle types for which a route keeps a schedule at once. */
const MOST_LANES = 4;
/** The most centers that are candidates for one patient. */
const MOST_CENTERS = 10;

function isSymmetric(matrix: Float64Array, size: number): boolean {
  for (let a = 0; a < size; a++)
    for (let b = 0; b < a; b++) if (matrix[a * size + b] !== matrix[b * size + a]) return false;
  return true;
}

/** The transpose, so that the legs into one place lie side by side in memory as those out of it do. */
function transposed(matrix: Float64Array, size: number): Float64Array {
  if (matrix.length === 0 || isSymmetric(matrix, size)) return matrix;
  return matrix.map((_, cell) => matrix[(cell % size) * size + Math.floor(cell / size)]);
}

/**
 * What stays fixed during a search, in flat arrays. There is a route for each member of each crew, used or not.
 * Nodes are the visits, followed by a start and an end for each route.
 */
export class Layout {
  readonly crews: Crew[];
  readonly visitCount: number;
  readonly routeCount: number;
  readonly nodeCount: number;
  readonly laneCount: number;

  /** By node. */
  readonly place: Int32Array;
  readonly open: Float64Array;
  readonly close: Float64Array;
  /** By visit. */
  readonly patient: Int32Array;
  readonly day: Int32Array;
  readonly load: Float64Array;
  readonly leastWork: Float64Array;
  /** By route. */
  readonly caregiver: Caregiver[];
  readonly crew: Int32Array;
  readonly routeDay: Int32Array;
  readonly role: Int32Array;
  readonly center: Int32Array;
  readonly maxWork: Float64Array;
  /** The routes of crew c are firstRoute[c] to firstRoute[c + 1] − 1. */
  readonly firstRoute: Int32Array;
  /** The crews of a day and center start at firstCrew[day × centers + center]. */
  readonly firstCrew: Int32Array;
  /** The quotas of patient p are firstQuota[p] to firstQuota[p + 1] − 1. */
  readonly firstQuota: Int32Array;
  readonly quotaRole: Int32Array;
  /** By quota: how many visits that allow the role may go to another. */
  readonly quotaSpare: Int32Array;

  /** The visits to plan: all but those that are proven impossible. */
  readonly visits: Int32Array;
  /** By patient: the visits to plan. */
  readonly visitsOf: Int32Array[];
  /** Transposes of the travel matrices. */
  readonly distancesInto: Float64Array;
  readonly timesInto: Float64Array;
  /** All vehicles are timed alike, so a faster one is faster on every leg. */
  readonly pacesOrdered: boolean;
  /** Some vehicle type has a `count`. */
  readonly fleetLimited: boolean;
  /** The visits that a change of center moves on average, or 1 if there is only one center. */
  readonly visitsPerMove: number;

  private readonly coverage: Coverage;
  private readonly candidates: (Int32Array | undefined)[];

  constructor(readonly problem: Problem) {
    const { limits, travel, visits, patients, centers, days } = problem;
    this.crews = crewsOf(problem);
    const routes = this.crews.flatMap((crew) => crew.members.map((caregiver) => ({ crew, caregiver })));
    this.visitCount = visits.length;
    this.routeCount = routes.length;
    this.nodeCount = visits.length + 2 * routes.length;
    this.laneCount = Math.max(
      1,
      Math.min(
        MOST_LANES,
        greatest(limits.vehicles, (allowed) => allowed.length),
      ),
    );

    this.caregiver = routes.map(({ caregiver }) => caregiver);
    const ends = this.caregiver.flatMap((caregiver) => [caregiver, caregiver]);
    this.place = Int32Array.from([
      ...visits.map((visit) => visit.patient.place),
      ...ends.map(({ center }, k) => (k % 2 ? center.end : center.start)),
    ]);
    this.open = Float64Array.from([...limits.open, ...ends.map(({ index }) => limits.leave[index])]);
    // A finite end keeps Infinity free to mean that a node cannot be reached.
    this.close = Float64Array.from([...limits.close, ...ends.map(({ index }) => limits.back[index])], (time) =>
      Math.min(time, Number.MAX_VALUE),
    );
    this.patient = Int32Array.from(visits, (visit) => visit.patient.index);
    this.day = Int32Array.from(visits, (visit) => visit.day.index);
    this.load = Float64Array.from(visits, (visit) => visit.load);
    this.leastWork = Float64Array.from(visits, (visit) =>
      visit.durations.reduce((min, { work }) => Math.min(min, work), visit.duration),
    );
    this.crew = Int32Array.from(routes, ({ crew }) => crew.index);
    this.routeDay = Int32Array.from(routes, ({ crew }) => crew.day);
    this.role = Int32Array.from(this.caregiver, ({ role }) => role);
    this.center = Int32Array.from(this.caregiver, ({ center }) => center.index);
    this.maxWork = Float64Array.from(this.caregiver, ({ index }) => limits.work[index]);
    this.firstRoute = offsets(this.crew, this.crews.length);
    this.firstCrew = offsets(
      this.crews.map(({ day, members }) => day * centers.length + members[0].center.index),
      days.length * centers.length,
    );

    this.coverage = new Coverage(problem);
    const impossible = impossibleVisits(problem, this.coverage);
    this.visitsOf = patients.map((patient) =>
      Int32Array.from(patient.visits.filter((visit) => !impossible.has(visits[visit]))),
    );
    this.visits = Int32Array.from(this.visitsOf.flatMap((planned) => [...planned]));
    // A patient with an impossible visit gets the others, whatever `minVisits` says.
    const quotas = patients
      .filter((patient) => this.isWhole(patient.index))
      .flatMap((patient) => limits.quotas[patient.index].map((quota) => ({ patient, ...quota })));
    this.firstQuota = offsets(
      quotas.map(({ patient }) => patient.index),
      patients.length,
    );
    this.quotaRole = Int32Array.from(quotas, ({ role }) => role);
    this.quotaSpare = Int32Array.from(quotas, (quota) => quotaVisits(limits, quota.patient, quota).spare);

    this.candidates = patients.map(() => undefined);

    this.distancesInto = travel.geometric ? travel.distances : transposed(travel.distances, travel.size);
    this.timesInto = travel.times === travel.distances ? this.distancesInto : transposed(travel.times, travel.size);
    this.pacesOrdered = travel.timed.every((timed) => timed === travel.timed[0]);
    this.fleetLimited = limits.count.some((count) => count < Infinity);
    this.visitsPerMove = centers.length > 1 ? Math.max(1, this.visits.length / Math.max(1, patients.length)) : 1;
  }

  private isWhole(patient: number): boolean {
    return this.visitsOf[patient].length === this.problem.patients[patient].visits.length;
  }

  startOf(route: number): number {
    return this.visitCount + 2 * route;
  }

  /** The nearest centers that may be able to serve a patient. There is at least one if the patient has a visit to plan. */
  centersOf(patient: number): Int32Array {
    return this.candidates[patient] ?? this.findCenters(patient);
  }

  /** One of a patient's candidate centers, the nearer the likelier. */
  nearCenter(patient: number, random: Random): number {
    const centers = this.centersOf(patient);
    return centers[((random.next() * random.next() * 1.3 * centers.length) % centers.length) | 0];
  }

  /** The same, but most likely not `own`. */
  otherCenter(patient: number, own: number, random: Random): number {
    let center = own;
    for (let tries = 0; tries < 5 && center === own; tries++) center = this.nearCenter(patient, random);
    return center;
  }

  /** Whether a visit that this role makes is lost to a quota that it could have counted for. */
  forgoes(quota: number, visit: number, role: number): boolean {
    return this.quotaRole[quota] !== role && this.problem.limits.roles[visit].includes(this.quotaRole[quota]);
  }

  /** The role that must make a visit, because its quota has no visit to spare. */
  claimOn(visit: number, spare: Int32Array): number {
    const patient = this.patient[visit];
    let claimed = NO_ROLE;
    for (let quota = this.firstQuota[patient]; quota < this.firstQuota[patient + 1]; quota++) {
      if (spare[quota] <= 0 && this.forgoes(quota, visit, NO_ROLE))
        claimed = claimed === NO_ROLE ? this.quotaRole[quota] : TWO_ROLES;
    }
    return claimed;
  }

  private findCenters(patient: number): Int32Array {
    const { patients, visits } = this.problem;
    const planned = Array.from(this.visitsOf[patient], (visit) => visits[visit]);
    const centers = this.coverage.centersFor(patients[patient], planned, MOST_CENTERS, this.isWhole(patient));
    return (this.candidates[patient] = Int32Array.from(centers, (center) => center.index));
  }
}

/** For sorted keys below `count`: where each key's run starts, and last the total. */
function offsets(keys: Iterable<number>, count: number): Int32Array {
  const starts = new Int32Array(count + 1);
  for (const key of keys) starts[key + 1]++;
  for (let k = 0; k < count; k++) starts[k + 1] += starts[k];
  return starts;
}
