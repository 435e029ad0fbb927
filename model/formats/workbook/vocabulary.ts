// Matches the ids that cells refer to with the ids that were declared, across letter case and weekday spellings.
import { inputError, quote } from "../../errors.js";
import { ALL, type Word } from "./words.js";

/** What is left of an id without its letter case and a closing full stop. Exports also turn 7 into 7.0, or 007 into 7. */
export function fold(text: string): string {
  const key = text.normalize("NFKC").toLowerCase().replace(/\.$/, "");
  return /^\d{1,12}(\.\d{1,12})?(e\+?0?\d)?$/.test(key) && Number(key) % 1 === 0 ? String(Number(key)) : key;
}

export class Vocabulary {
  readonly ids = new Set<string>();
  /** A key that two ids share stands for neither. */
  private readonly byKey = new Map<string, string | undefined>();

  constructor(private readonly keyOf = fold) {}

  add(id: string): string {
    const key = this.keyOf(id);
    if (!this.ids.has(id)) this.byKey.set(key, this.byKey.has(key) ? undefined : id);
    this.ids.add(id);
    return id;
  }

  find({ text, exact }: Word): string | undefined {
    if (this.ids.has(text)) return text;
    return exact ? undefined : this.byKey.get(this.keyOf(text));
  }

  /** The id as it was first spelt. A word that is new becomes an id. */
  learn(word: Word): string {
    return this.find(word) ?? this.add(word.text);
  }
}

const WEEK = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
const SHORT_WEEK = WEEK.map((day) => day.slice(0, 3));
const FOLDED_WEEK = WEEK.map(fold);
const RANGE = /\s?(?:[-\u2013\u2014]|\bto\b)\s?/i;

function weekday(text: string): number {
  const start = fold(text);
  return start.length < 2 ? -1 : FOLDED_WEEK.findIndex((day) => day.startsWith(start));
}

const loose = (text: string): Word => ({ text: text.trim(), exact: false });

/** The days of the horizon: those of the settings, or else those that the sheets mention. */
export class Days {
  private readonly known = new Vocabulary((text) => WEEK[weekday(text)] ?? fold(text));
  private declared = false;

  /** Takes the list of the settings, in which Mon-Fri stands for five days. */
  declare(words: Word[]): string[] {
    const days = words.flatMap((word) => (word.exact ? undefined : this.several(word.text)) ?? word.text);
    for (const day of days) this.known.add(day);
    this.declared = true;
    return days;
  }

  /** The days that "Mon-Fri" or "Mon Wed/Fri" stands for. */
  several(text: string): string[] | undefined {
    const [ends, parts] = [text.split(RANGE), text.split(/\s*[/&+]\s*|\s+(?:and\s+)?/)];
    if (ends.length !== 2 && parts.length < 2) return undefined;
    const order = this.declared ? [...this.known.ids] : SHORT_WEEK;
    const position = (part: string): number =>
      this.declared ? order.indexOf(this.known.find(loose(part)) ?? "") : weekday(part);
    const [first, last] = ends.map(position);
    if (ends.length === 2 && first >= 0 && last >= 0) {
      return first <= last ? order.slice(first, last + 1) : [...order.slice(first), ...order.slice(0, last + 1)];
    }
    return parts.length > 1 && parts.every((part) => position(part) >= 0)
      ? parts.map((part) => order[position(part)])
      : undefined;
  }

  /** The days of a cell, or nothing for "all". */
  read(words: Word[]): string[] | undefined {
    const [first] = words;
    if (words.length === 1 && !first.exact && ALL.test(first.text) && !this.known.find(first)) {
      if (this.declared) return undefined;
      throw inputError("", `${quote(first.text)} needs the list of days`, "Give Days in the settings.");
    }
    return words.flatMap((word) => {
      const parts = word.exact || this.known.find(word) ? undefined : this.several(word.text);
      return (parts?.map(loose) ?? [word]).map((day) =>
        this.declared ? (this.known.find(day) ?? day.text) : this.known.learn(day),
      );
    });
  }

  /** In the order of the settings. Without them, weekdays are in the week's order and others in natural order. */
  list(): string[] {
    const days = [...this.known.ids];
    if (this.declared) return days;
    if (days.every((day) => weekday(day) >= 0)) return days.sort((a, b) => weekday(a) - weekday(b));
    return days.every((day) => /\d/.test(day)) ? days.sort(new Intl.Collator("en", { numeric: true }).compare) : days;
  }
}
