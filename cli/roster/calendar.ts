import { createHash } from "node:crypto";
import ical, { escape, ICalAlarmType, type ICalEventData, ICalEventTransparency } from "ical-generator";
import { inputError } from "../../model/errors.js";
import { wallClock } from "../../model/plan/wall-clock.js";
import { figure, labelOf, storable } from "../text.js";
import { atMinute, daysAfter, isoDate } from "./dates.js";
import type { Roster, Step } from "./roster.js";

const label = (thing?: { id: string; name?: string }): string => (thing ? storable(labelOf(thing)) : "");

/** A visit on a date keeps its UID in every plan, so that a calendar can tell a changed visit from a new one. */
function identity(roster: Roster, { visit, place }: Step, date: Date): Pick<ICalEventData, "id" | "location"> {
  const digest = createHash("sha256").update(JSON.stringify([roster.instance, isoDate(date), visit?.id]));
  const { lat, lon } = place;
  return {
    id: `${digest.digest("hex").slice(0, 32)}@hhc-workbench`,
    location: { title: label(place), geo: lat === undefined || lon === undefined ? undefined : { lat, lon } },
  };
}

function visitEvent(roster: Roster, k: number, date: Date): ICalEventData {
  const [before, step, after] = roster.steps.slice(k - 1, k + 2);
  const { start = 0, leave = 0, travel = 0 } = step;
  const setOut = `Leave ${label(before.place)} at ${wallClock(before.leave ?? 0)} by ${label(step.vehicle)}`;
  const lines = [
    `Visit ${label(step.visit)}: ${figure(step.care)} min of care.`,
    `${setOut}: ${figure(travel)} min of travel.`,
    ...(after.kind === "return"
      ? [`Then to ${label(after.place)}, to arrive at ${wallClock(after.arrive ?? 0)}.`]
      : []),
    `${roster.heading}.`,
  ];
  const reminder = { type: ICalAlarmType.display, triggerBefore: Math.round(60 * travel), description: setOut };
  return {
    ...identity(roster, step, date),
    floating: true,
    start: atMinute(date, start),
    end: atMinute(date, leave),
    summary: `${roster.partial ? "[PARTIAL PLAN] " : ""}${label(step.caregiver)} visits ${label(step.place)}`,
    description: lines.join("\n"),
    alarms: before.kind === "depart" && reminder.triggerBefore > 0 ? [reminder] : [],
  };
}

function unservedEvent(roster: Roster, step: Step, date: Date): ICalEventData {
  return {
    ...identity(roster, step, date),
    allDay: true,
    start: date,
    end: daysAfter(date, 1),
    transparency: ICalEventTransparency.TRANSPARENT,
    summary: `UNSERVED: visit ${label(step.visit)} to ${label(step.place)}`,
    description: `${storable(step.why ?? "")}\n${roster.heading}.`,
  };
}

/** One event for each visit. Times are floating: 09:00 is 09:00 where the calendar is, in summer and in winter. */
export function rosterCalendar(roster: Roster): string {
  if (!roster.dated) {
    const remedy = "Give the date of the first day, such as --start-date 2027-01-04.";
    throw inputError("--start-date", "a calendar needs dates, and the instance's days are not dates", remedy);
  }
  const name = `${roster.instance || "Roster"}${roster.partial ? " (PARTIAL PLAN)" : ""}`;
  const calendar = ical({
    prodId: { company: "hhc-workbench", product: "hhc roster" },
    // The library escapes the text of events, but not the calendar's name.
    name: escape(storable(name), false),
  });
  for (const step of roster.unserved) if (step.date) calendar.createEvent(unservedEvent(roster, step, step.date));
  for (const [k, { kind, date }] of roster.steps.entries())
    if (kind === "visit" && date) calendar.createEvent(visitEvent(roster, k, date));
  return `${calendar.toString()}\r\n`;
}
