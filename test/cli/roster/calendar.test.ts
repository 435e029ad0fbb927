import ICAL from "ical.js";
import { expect, test } from "vitest";
import { rosterCalendar } from "../../../cli/roster/calendar.js";
import { buildRoster, type RosterOptions } from "../../../cli/roster/roster.js";
import { refusal } from "../../support/fixtures.js";
import { allNamed, nightVisit, partialPlan, type Sample, threePlans } from "../report/samples.js";

/** The events, as another library reads them. */
function events({ instance, result }: Sample, options: RosterOptions = {}) {
  const text = rosterCalendar(buildRoster(instance, result, { startDate: "2027-01-04", ...options }));
  return new ICAL.Component(ICAL.parse(text)).getAllSubcomponents("vevent").map((event) => new ICAL.Event(event));
}

test("each visit is an event at a floating time, and the first tells when to leave", () => {
  const all = events(threePlans(nightVisit()));
  expect(all.map((event) => `${event.summary} ${event.startDate} ${event.endDate}`)).toEqual([
    "n1 visits p1 2027-01-04T09:00:00 2027-01-04T09:30:00",
    "n1 visits p2 2027-01-04T09:46:00 2027-01-04T10:26:00",
    "n2 visits p3 2027-01-05T01:30:00 2027-01-05T02:15:00",
    "d1 visits p1 2027-01-05T00:03:00 2027-01-05T00:23:00",
  ]);
  expect(all[0].description).toContain("Leave north at 08:48 by bike");
  expect(String(all[0].component.getFirstSubcomponent("valarm")?.getFirstPropertyValue("trigger"))).toBe("-PT12M");
  expect(all[1].description).toContain("Then to lab, to arrive at 10:38");
});

test("a visit keeps its UID from plan to plan, and gets a new one in another week", () => {
  const uids = (options: RosterOptions) => events(threePlans(), options).map((event) => event.uid);
  expect(uids({ plan: "1" })).toEqual(uids({ plan: "3" }));
  expect(uids({ caregiver: "d1" })).toEqual(uids({}).slice(3));
  expect(new Set([...uids({}), ...uids({ startDate: "2027-01-11" })]).size).toBe(8);
});

test("users' text stays text", () => {
  const all = events(threePlans(allNamed("Zoë; a,b\\c\u0007\r\nBEGIN:VEVENT\r\nEND:VEVENT")));
  expect(all).toHaveLength(4);
  expect(all[0].location).toBe("Zoë; a,b\\c\uFFFD\nBEGIN:VEVENT\nEND:VEVENT (p1)");
});

test("a partial plan marks every event, and an unserved visit takes its whole day", () => {
  const [unserved, ...visits] = events(partialPlan());
  expect([unserved.summary, String(unserved.startDate)]).toEqual(["UNSERVED: visit p3-1 to p3", "2027-01-04"]);
  expect(unserved.description).toContain("no midwife");
  expect(visits.map((event) => event.summary.startsWith("[PARTIAL PLAN] "))).toEqual([true, true, true]);
});

test("a calendar needs dates", () => {
  expect(refusal(() => events(threePlans(), { startDate: undefined })).message).toMatch(/^--start-date: .*needs dates/);
});
