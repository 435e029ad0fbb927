import type { Sense } from "../milp/expression.js";
import type { Index, Terms } from "../milp/milp.js";
import { Coverage } from "../plan/coverage.js";
import { type Crew, type CrewRoute, crewsOf } from "../plan/crews.js";
import type { Problem } from "../problem.js";

export interface MasterRow {
  name: string;
  index: Index;
  sense: Sense;
  bound: number;
}

/** A column of the master: `columns` here holds the rows in which it stands. */
export type Entries = Terms;

/** Z for a patient who has several visits and more than one center that could make them. */
interface Choice extends Entries {
  patient: number;
  center: number;
}

/**
 * The rows of the set-partitioning model: the rules that tie routes together. Every other rule holds within a route,
 * and labelling sees to it. Rows are named after the rules of the arc model that they stand for.
 */
export class Master {
  readonly crews: Crew[];
  readonly rows: MasterRow[] = [];
  readonly choices: Choice[] = [];
  /** By crew: the row that limits its routes. */
  readonly crewRows: number[];
  /** By patient with choices: the row that picks one. */
  readonly choiceRows = new Map<number, number>();

  /** By patient: the centers that may be able to serve them. */
  private readonly centers: Set<number>[];
  /** By visit and center, and by patient, role and center. */
  private readonly linkRows = new Map<number, number>();
  private readonly quotaRows = new Map<string, number>();
  private readonly fleetRows = new Map<number, number>();

  constructor(readonly problem: Problem) {
    const { visits, patients, centers, days, vehicles, limits } = problem;
    const add = (name: string, index: Index, sense: Sense, bound: number): number =>
      this.rows.push({ name, index, sense, bound }) - 1;
    // The row of a visit is its own number.
    for (const visit of visits) add("c9", [visit.id], "=", 1);
    this.crews = crewsOf(problem);
    this.crewRows = this.crews.map(({ day, members }) =>
      add("c17", [members[0].id, days[day].id], "<=", members.length),
    );
    for (const { id, index } of vehicles.filter(({ index }) => limits.count[index] < Infinity)) {
      for (const day of days)
        this.fleetRows.set(day.index * vehicles.length + index, add("fleet", [id, day.id], "<=", limits.count[index]));
    }

    const coverage = new Coverage(problem);
    this.centers = patients.map((patient) => {
      const able = coverage.centersFor(
        patient,
        patient.visits.map((visit) => visits[visit]),
        Infinity,
      );
      const chooses = able.length > 1 && patient.visits.length > 1;
      const quotas = limits.quotas[patient.index];
      if (chooses) this.choiceRows.set(patient.index, add("c5", [patient.id], "=", 1));
      else
        for (const { role, count } of quotas)
          this.quotaRows.set(`${patient.index} ${role}`, add("c11", [patient.id, problem.roles[role]], ">=", count));
      for (const center of chooses ? able : []) {
        const choice: Choice = {
          patient: patient.index,
          center: center.index,
          columns: [this.choiceRows.get(patient.index) ?? -1],
          coefficients: [1],
        };
        const enter = (row: number, coefficient: number): number => (
          choice.coefficients.push(coefficient),
          choice.columns.push(row),
          row
        );
        for (const visit of patient.visits) {
          this.linkRows.set(
            visit * centers.length + center.index,
            enter(add("c6", [visits[visit].id, center.id], "<=", 0), -1),
          );
        }
        // A quota for each center is tighter than one for all.
        for (const { role, count } of quotas) {
          this.quotaRows.set(
            `${patient.index} ${role} ${center.index}`,
            enter(add("c11", [patient.id, problem.roles[role], center.id], ">=", 0), -count),
          );
        }
        this.choices.push(choice);
      }
      return new Set(able.map((center) => center.index));
    });
  }

  /** Whether a crew's center may be able to serve the visit's patient. No plan has a route for which it is not. */
  serves(crew: Crew, visit: number): boolean {
    return this.centers[this.problem.visits[visit].patient.index].has(crew.members[0].center.index);
  }

  /** The rows in which a route of this crew counts 1 for making this visit. */
  rowsOfVisit({ members: [{ center, role }] }: Crew, visit: number): number[] {
    const patient = this.problem.visits[visit].patient.index;
    const link = this.linkRows.get(visit * this.problem.centers.length + center.index);
    const quota = this.quotaRows.get(link === undefined ? `${patient} ${role}` : `${patient} ${role} ${center.index}`);
    return [visit, link, quota].filter((row) => row !== undefined);
  }

  /** The row of a vehicle type on a day, if it has a `count`. */
  fleetRow(day: number, vehicle: number): number | undefined {
    return this.fleetRows.get(day * this.problem.vehicles.length + vehicle);
  }

  entriesOf({ crew, vehicle, visits }: CrewRoute): Entries {
    const counts = new Map([[this.crewRows[crew], 1]]);
    const fleet = this.fleetRow(this.crews[crew].day, vehicle);
    if (fleet !== undefined) counts.set(fleet, 1);
    for (const visit of visits)
      for (const row of this.rowsOfVisit(this.crews[crew], visit)) counts.set(row, (counts.get(row) ?? 0) + 1);
    return { columns: [...counts.keys()], coefficients: [...counts.values()] };
  }
}
