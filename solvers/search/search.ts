import { minutes } from "../../model/instance/entities.js";
import { crewsOf, staffRoutes } from "../../model/plan/crews.js";
import { quotasWithoutVisits } from "../../model/plan/explain.js";
import type { Point } from "../../model/plan/plan.js";
import type { Problem } from "../../model/problem.js";
import { timeToConclude } from "../conclude.js";
import { type Method, type Outcome, pointsWanted, type Run } from "../method.js";
import { now, secondsUntil, withStopFlag } from "../threads/clock.js";
import { roundsOf } from "./campaign.js";
import type { Sketch } from "./sketch.js";
import { Team } from "./team.js";
import { typicalLeg } from "./typical.js";

/** About what one thread does in a second. It only shapes the rounds, which end by the clock. */
const NOMINAL_SPEED = 120_000;
/** A first plan may take this much longer than the limit allows, since no plan at all helps nobody. */
const GRACE_MILLISECONDS = 700;

/** If the first plan is incomplete, up to this share of the budget goes to completing it before anything else. */
const REPAIR_SHARE = 0.2;

/** The time limit when none is given: a second for a handful of visits, and two minutes for ten thousand. */
export function defaultSeconds({ visits }: Problem): number {
  return Math.min(300, Math.max(1, Math.round(1.2 * Math.sqrt(visits.length) - 2)));
}

/** As many plans as memory and the time to check them allow, and more than are asked for. */
function capacityOf({ problem, settings }: Run): number {
  if (settings.objective !== "both") return 20;
  const wanted = pointsWanted(settings);
  const roomFor = Math.max(100, Math.min(5000, Math.round(400_000 / problem.visits.length)));
  return wanted < Infinity ? Math.max(wanted, roomFor) : roomFor;
}

async function runRounds(run: Run, team: Team): Promise<void> {
  const { problem, settings, signal } = run;
  const { threads, iterations = Infinity } = settings;
  const end = run.deadline < Infinity || iterations < Infinity ? run.deadline : now() + 1000 * defaultSeconds(problem);
  const depth =
    Math.min(iterations / threads, iterations < Infinity ? Infinity : NOMINAL_SPEED * secondsUntil(end)) /
    Math.max(1, problem.visits.length);
  const rounds = roundsOf({
    objective: settings.objective,
    threads,
    typical: typicalLeg(problem),
    visits: problem.visits.length,
    depth,
  });
  const whole = (plan: Sketch): boolean =>
    plan.routes.reduce((count, route) => count + route.visits.length, 0) === problem.visits.length;
  const report = (): void => {
    const { plans } = team.harvest;
    const front: Point[] =
      plans.length > 0 && whole(plans[0])
        ? plans.map(({ time, cost }) => ({ time: minutes(problem, time), cost }))
        : [];
    run.report("search", front, end);
  };

  const ticker = setInterval(report, 250);
  try {
    let done = 0;
    for (const [k, round] of rounds.entries()) {
      // Early on the front is small, but it will have grown by the end.
      const last = end - timeToConclude(problem, settings, Math.max(team.harvest.plans.length, done < 0.5 ? 100 : 0));
      if (k > 0 && (signal.aborted || now() >= last)) break;
      if (done === 0 && round.until > 0 && team.harvest.plans.length === 0) {
        const allowance = {
          deadline: iterations < Infinity ? last : now() + REPAIR_SHARE * (last - now()),
          iterations: Math.floor((REPAIR_SHARE * iterations) / threads),
        };
        await team.round((thread) => ({ job: { ...round.job(thread, []), kind: "repair" }, allowance }));
        report();
      }
      const share = (round.until - done) / (1 - done);
      const deadline =
        round.until === 0 ? end + GRACE_MILLISECONDS : iterations < Infinity ? last : now() + share * (last - now());
      const count =
        iterations < Infinity ? Math.max(0, Math.round(round.until * iterations) - team.iterations) : Infinity;
      await team.round((thread) => ({
        job: round.job(thread, team.harvest.plans),
        allowance: { deadline, iterations: Math.floor((count + thread) / threads) },
      }));
      done = round.until;
      report();
    }
  } finally {
    clearInterval(ticker);
  }
}

/** The default heuristic: ruin and recreate under simulated annealing, at many rates, with a Pareto archive. */
export const search: Method = (run) =>
  withStopFlag(run.signal, async (stop) => {
    const { problem, settings } = run;
    const team = new Team({ problem, seed: settings.seed, capacity: capacityOf(run), stop }, settings.threads);
    try {
      await runRounds(run, team);
    } finally {
      await team.close();
    }
    const crews = crewsOf(problem);
    const plans = team.harvest
      .all()
      .map(({ time, cost, routes }) => ({ time: minutes(problem, time), cost, tours: staffRoutes(crews, routes) }));
    const cheapest = plans.at(-1)?.tours ?? [];
    const served = cheapest.reduce((count, tour) => count + tour.visits.length, 0);
    const complete = served === problem.visits.length && quotasWithoutVisits(problem).length === 0;
    return {
      method: "search",
      front: complete ? plans : [],
      partial: cheapest,
      notes: [...team.notes],
      effort: { iterations: team.iterations },
    };
  });

const PARTIAL_ITERATIONS = 20_000;
const PARTIAL_MILLISECONDS = 500;

/** Adds a partial plan, from a short search, to an outcome that has no complete one. */
export async function withPartialPlan(run: Run, outcome: Outcome): Promise<Outcome> {
  if (outcome.front.length > 0 || outcome.partial || run.signal.aborted) return outcome;
  const settings = { ...run.settings, objective: "cost" as const, iterations: PARTIAL_ITERATIONS, threads: 1 };
  const found = await search({
    ...run,
    settings,
    deadline: Math.max(run.deadline, now() + PARTIAL_MILLISECONDS),
    report: () => undefined,
  });
  if (found.front.length === 0) return { ...outcome, partial: found.partial };
  const note = `The method ${outcome.method} gave no plan${outcome.proof ? ", and was wrong to call the instance infeasible" : ""}. This one is from a short search.`;
  return { ...outcome, method: "search", front: found.front, proof: undefined, notes: [...outcome.notes, note] };
}
