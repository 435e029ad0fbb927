// The dates of an instance's days. A date is a midnight in UTC, where no daylight saving bends the arithmetic.
import { range } from "../../model/collections.js";
import { inputError, quote } from "../../model/errors.js";
import { DAY_MINUTES } from "../../model/plan/wall-clock.js";

/** The languages whose weekdays are recognised, in the order that they are tried. */
const LANGUAGES = ["en", "nl", "de", "fr", "es", "it"];
const A_SUNDAY = new Date("2023-01-01");

export const isoDate = (date: Date): string => date.toISOString().slice(0, 10);

/** The time that many minutes after a date's midnight, to the nearest second. */
export const atMinute = (date: Date, minutes: number): Date =>
  new Date(date.getTime() + 1000 * Math.round(60 * minutes));

export const daysAfter = (date: Date, days: number): Date => atMinute(date, days * DAY_MINUTES);

function parseDate(text: string): Date | undefined {
  const date = new Date(text);
  // The round trip catches 30 February, which `Date` would turn into a day of March.
  return /^(19|[2-8]\d)\d\d-\d\d-\d\d$/.test(text) && !Number.isNaN(date.getTime()) && isoDate(date) === text
    ? date
    : undefined;
}

const wordsOf = (text: string): string[] =>
  text
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/\p{L}{2,}/gu) ?? [];

/** Each day's weekday, from 0 for Sunday, if all are named or abbreviated in one language: "Mon", "Tuesday 2". */
function weekdaysOf(days: readonly string[]): number[] | undefined {
  return LANGUAGES.map((language) => {
    const format = new Intl.DateTimeFormat(language, { weekday: "long", timeZone: "UTC" });
    const names = range(7).map((k) => wordsOf(format.format(daysAfter(A_SUNDAY, k)))[0]);
    return days.map((day) => names.findIndex((name) => wordsOf(day).some((word) => name.startsWith(word))));
  }).find((weekdays) => !weekdays.includes(-1));
}

/**
 * Days named as dates are those dates. Weekdays each fall on the next such day, the first on or after the start.
 * Any other days follow one another from the start. With no start, only dates have dates.
 */
export function datesOf(days: readonly string[], startDate?: string): Date[] | undefined {
  const start = startDate === undefined ? undefined : parseDate(startDate);
  if (startDate !== undefined && !start)
    throw inputError("--start-date", `${quote(startDate)} is not a date`, "Give year, month and day: 2027-01-04.");
  const named = days.map(parseDate);
  if (named.every((date) => date !== undefined)) {
    if (!start || startDate === days[0]) return named;
    const cause = `the instance's days are dates already, and the first is ${days[0]}`;
    throw inputError("--start-date", cause, "Leave it out.");
  }
  if (!start) return undefined;
  const weekdays = weekdaysOf(days);
  let next = start;
  return days.map((_, k) => {
    const date = daysAfter(next, weekdays ? (weekdays[k] - next.getUTCDay() + 7) % 7 : 0);
    next = daysAfter(date, 1);
    return date;
  });
}
