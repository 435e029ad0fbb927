import { quote } from "../errors.js";
import type { Visit } from "../instance/entities.js";
import type { Problem } from "../problem.js";
import { Coverage } from "./coverage.js";
import { impossibleVisits, quotaReason, roleNames, shortOfHours } from "./impossible.js";
import type { Tour } from "./plan.js";
import type { Unserved } from "./result.js";

interface Explanation {
  unserved: Unserved[];
  /** Proofs of infeasibility that belong to no visit. */
  notes: string[];
  /** It is proven that no complete plan exists. */
  infeasible: boolean;
}

/** The patients who ask for `minVisits` and have no visits. */
export function quotasWithoutVisits(problem: Problem): string[] {
  return problem.patients
    .filter((patient) => patient.visits.length === 0 && problem.limits.quotas[patient.index].length > 0)
    .map((patient) => quotaReason(problem, patient))
    .map(({ reason, remedy }) => `${reason}. ${remedy}`);
}

/** Says why each visit is missing from a partial plan. `proven` tells that a solver found the instance infeasible. */
export function explainUnserved(problem: Problem, partial: readonly Tour[], proven: boolean): Explanation {
  const served = new Set(partial.flatMap((tour) => tour.visits));
  const impossible = impossibleVisits(problem, new Coverage(problem));
  const short = shortOfHours(
    problem,
    problem.visits.filter((visit) => !impossible.has(visit)),
  );
  const notes = quotasWithoutVisits(problem);
  const knownCause = notes.length + impossible.size + short.size > 0;

  const explain = (visit: Visit): Omit<Unserved, "visit"> => {
    const proof = impossible.get(visit) ?? short.get(visit);
    if (proof) return { ...proof, impossible: true };
    const more = `add a caregiver with the role ${roleNames(problem, visit.roles)} or a vehicle on ${quote(visit.day.id)}, or widen windows and shifts`;
    if (proven && !knownCause) {
      return {
        reason:
          "it is proven that the visits cannot all be made together, and the best plan found has no room for this one",
        remedy: `To make room, ${more}.`,
        impossible: true,
      };
    }
    return {
      reason: "no place for it was found in the time given",
      remedy: `Allow more time. If that does not help, ${more}.`,
      impossible: false,
    };
  };
  const unserved = problem.visits
    .filter((visit) => !served.has(visit.index))
    .map((visit) => ({ visit: visit.id, ...explain(visit) }));
  return { unserved, notes, infeasible: proven || knownCause };
}
