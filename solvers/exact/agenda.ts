// Which ε-constraint problems remain to be solved, given what is known.
import { range } from "../../model/collections.js";
import { cheaper } from "../../model/rules/objectives.js";
import type { Entry, Ledger } from "./ledger.js";
import type { Question } from "./oracle.js";

/** What to prove: one lexicographic end, that many points spread over the front, or with Infinity all of it. */
export type Goal = "time" | "cost" | number;

interface Agenda {
  /** The open questions, most useful first. The goal is reached when there are none. */
  questions: Question[];
  /** The known plans that the goal asks for. */
  entries: Entry[];
}

/** After this many plans of one cost in a row, one solve for the least time is quicker than stepping on. */
const TIES_BEFORE_JUMP = 2;

function leastCostWithin(ledger: Ledger, maxTime: number): Question {
  return { objective: "cost", maxTime, maxCost: Infinity, toBeat: ledger.bestWithin(maxTime)?.cost ?? Infinity };
}

const ifOpen = (ledger: Ledger, maxTime: number): Question[] =>
  ledger.knows(maxTime) ? [] : [leastCostWithin(ledger, maxTime)];

/** What would show that nothing faster costs the same. */
function tieBreak(ledger: Ledger, entry: Entry): Question[] {
  if (cheaper(entry.cost, ledger.floor(entry.time - 1))) return [];
  if (entry.ties < TIES_BEFORE_JUMP) return ifOpen(ledger, entry.time - 1);
  return [{ objective: "time", maxTime: Infinity, maxCost: entry.cost, toBeat: entry.time }];
}

/** What would prove the cheapest plan within a time to be Pareto-optimal. */
function pointWithin(ledger: Ledger, maxTime: number): Question[] {
  const entry = ledger.bestWithin(maxTime);
  return ledger.knows(maxTime) && entry ? tieBreak(ledger, entry) : ifOpen(ledger, maxTime);
}

function fastestEnd(ledger: Ledger): Question[] {
  const time = ledger.entries[0]?.time ?? Infinity;
  if (ledger.floor(time - 1) === Infinity) return ifOpen(ledger, time);
  return [{ objective: "time", maxTime: Infinity, maxCost: Infinity, toBeat: time }];
}

/** The stretches of time in which a better plan may still hide, widest first. Each ends just before a known plan. */
function openGaps(ledger: Ledger): { from: number; entry: Entry }[] {
  return ledger.entries
    .flatMap((entry, k) => {
      if (k === 0 || ledger.knows(entry.time - 1)) return [];
      return { from: Math.max(ledger.entries[k - 1].time, ledger.provedBefore(entry.time) + 1), entry };
    })
    .sort((a, b) => b.entry.time - b.from - (a.entry.time - a.from));
}

function wholeFront(ledger: Ledger): Question[] {
  return openGaps(ledger).flatMap(({ entry }) => {
    const jump = entry.ties >= TIES_BEFORE_JUMP ? tieBreak(ledger, entry) : [];
    return jump.length > 0 ? jump : leastCostWithin(ledger, entry.time - 1);
  });
}

/** Questions that halve the open gaps. The goal does not need them, but they give idle threads a share of the range. */
export function splits(ledger: Ledger): Question[] {
  return openGaps(ledger).flatMap(({ from, entry }) => ifOpen(ledger, Math.floor((from + entry.time) / 2)));
}

/** An even grid of ε between the ends. Where two fall on one point, the widest gaps are searched for more. */
function spread(ledger: Ledger, count: number): Agenda {
  const { entries } = ledger;
  const [first, last] = [entries[0].time, entries[entries.length - 1].time];
  const limits = range(count).map((k) => Math.floor(first + ((last - first) * k) / (count - 1)));
  const chosen = new Set(limits.flatMap((time) => ledger.bestWithin(time) ?? []));
  while (chosen.size < Math.min(count, entries.length)) {
    const away = (entry: Entry): number => Math.min(...[...chosen].map(({ time }) => Math.abs(time - entry.time)));
    const farthest = entries.reduce((best, entry) => (away(entry) > away(best) ? entry : best));
    chosen.add(farthest);
    limits.push(farthest.time);
  }
  const questions = limits.slice(1).flatMap((time) => pointWithin(ledger, time));
  const more = chosen.size < count ? wholeFront(ledger) : [];
  return { questions: [...questions, ...more], entries: entries.filter((entry) => chosen.has(entry)) };
}

export function agendaFor(ledger: Ledger, goal: Goal): Agenda {
  const { entries } = ledger;
  if (goal === "time") return { questions: fastestEnd(ledger), entries: entries.slice(0, 1) };
  const cheapest = pointWithin(ledger, Infinity);
  if (goal === "cost" || goal === 1) return { questions: cheapest, entries: entries.slice(-1) };
  const ends = [...cheapest, ...fastestEnd(ledger)];
  if (entries.length === 0) return { questions: ends, entries: [] };
  const whole = goal >= entries.length && goal > entries[entries.length - 1].time - entries[0].time;
  const inner = whole ? { questions: wholeFront(ledger), entries: [...entries] } : spread(ledger, goal);
  return { questions: [...ends, ...inner.questions], entries: inner.entries };
}
