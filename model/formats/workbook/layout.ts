// The sheets and columns of a workbook. The reader, the writer and the guide sheet all follow these lists.
import type { Path } from "../../errors.js";

/** How a cell is read and written. */
export type Kind =
  | "text"
  | "keyword"
  | "number"
  | "degrees"
  | "minutes"
  | "clock"
  | "span"
  | "horizon"
  | "days"
  | "role"
  | "roles"
  | "center"
  | "patient"
  | "counts"
  | "durations";

/** The kinds that are written as a number. */
export const NUMERIC: readonly Kind[] = ["number", "degrees", "minutes"];

export interface Heading {
  header: string;
  /** Other names that it is known by. */
  aliases?: string[];
}

export interface Column extends Heading {
  /** Where its value goes in the object that a row stands for. */
  path: Path;
  kind: Kind;
  help: string;
  /** Written in brackets after the header. */
  hint?: string;
  required?: boolean;
  /** Left out of a written sheet unless it holds a value. */
  rare?: boolean;
}

export interface Layout extends Heading {
  columns: Column[];
}

function column(header: string, path: string, kind: Kind, help: string, more: Partial<Column> = {}): Column {
  const steps = path.split(".").map((step) => (/^\d$/.test(step) ? Number(step) : step));
  return { header, path: steps, kind, help, ...more, aliases: [path, ...(more.aliases ?? [])] };
}

const required = true;
const rare = true;
const MINUTES = { hint: "minutes" };

function identity(noun: string, more: Partial<Column> = { required, aliases: [noun, `${noun} id`] }): Column[] {
  return [
    column("ID", "id", "text", `A short text that no other ${noun} has.`, more),
    column("Name", "name", "text", "A name to show in reports and rosters.", { aliases: [`${noun} name`] }),
  ];
}

function coordinates(owner?: string): Column[] {
  const at = (header: string, key: string, kind: Kind, help: string, others: string[] = []): Column => {
    if (!owner) return column(header, key, kind, help, { rare, aliases: others });
    const aliases = [header, key, ...others].flatMap((name) => [`lab ${name}`, `${owner} ${name}`]);
    return column(`Laboratory ${header.toLowerCase()}`, `${owner}.${key}`, kind, help, { rare, aliases });
  };
  return [
    at("Latitude", "lat", "degrees", "Degrees north, such as 52.09."),
    at("Longitude", "lon", "degrees", "Degrees east, such as 5.12.", ["lng", "long"]),
    at("X", "x", "number", "A position on a flat map, in place of the longitude."),
    at("Y", "y", "number", "A position on a flat map, in place of the latitude."),
  ];
}

/**
 * A pair of times has a column for each end, and may also be typed into one. A sheet's main pair has `others`,
 * more names for those three columns, and its ends also go by words such as From alone.
 */
function span(header: string, key: string, first: string, last: string, others?: string[][]): Column[] {
  const end = (k: number, help: string, [word, ...words]: string[]): Column => {
    const aliases = [word, ...words].flatMap((other) => [`${header} ${other}`, ...(others ? [other] : [])]);
    aliases.push(...(others?.[k] ?? []));
    return column(`${header} ${word}`, `${key}.${k}`, "clock", help, { hint: "hh:mm", aliases });
  };
  return [
    end(0, `${first}, such as 9:00. Blank: any time.`, ["from", "start", "start time", "begin", "open", "earliest"]),
    end(1, `${last}, such as 16:30. Blank, if the start is too: any time.`, [
      "to",
      "end",
      "end time",
      "until",
      "close",
      "latest",
    ]),
    column(header, key, "span", "Both times in one cell, such as 9:00-11:00.", { rare, aliases: others?.[2] }),
  ];
}

export const SETTINGS: Layout = {
  header: "Settings",
  aliases: ["setting"],
  columns: [
    column("Name", "name", "text", "A name for this planning period."),
    column("Days", "days", "horizon", "The days to plan, in order, such as Mon, Tue. Blank: the days of the visits."),
    column("Time step", "timeStep", "minutes", "Every time is a multiple of it. Blank: chosen for you.", MINUTES),
    column("Metric", "travel.metric", "keyword", "haversine, euclidean or matrix. Blank: what the sheets allow."),
    column("Detour", "travel.detour", "number", "Road over straight distance, with latitudes. Blank: 1.3."),
    column("Travel name", "travel.name", "text", "A name for the travel data.", { rare }),
    column("Schema", "$schema", "text", "The JSON Schema that the JSON form points to.", { rare }),
  ],
};

export const CENTERS: Layout = {
  header: "Centers",
  aliases: ["center", "centres", "centre"],
  columns: [
    ...identity("center", { required, aliases: ["center", "center id", "centre", "centre id"] }),
    ...coordinates(),
    column(
      "Laboratory ID",
      "laboratory.id",
      "text",
      "Names the place where its routes end, if that is not the center.",
      {
        aliases: ["laboratory", "lab", "lab id"],
      },
    ),
    column("Laboratory name", "laboratory.name", "text", "A name to show for it.", { aliases: ["lab name"] }),
    ...coordinates("laboratory"),
  ],
};

export const VEHICLES: Layout = {
  header: "Vehicles",
  aliases: ["vehicle", "vehicle types"],
  columns: [
    ...identity("vehicle"),
    column("Speed", "speed", "number", "Distance an hour. Blank: the sheet Times applies.", { hint: "per hour" }),
    column("Cost per distance", "costPerDistance", "number", "What one km, or other unit of distance, costs.", {
      required,
      aliases: ["cost per km"],
    }),
    column("Max distance", "maxDistance", "number", "A route longer than this pays the penalty.", { hint: "a route" }),
    column("Penalty", "penalty", "number", "The extra cost of each unit beyond that.", { hint: "per extra distance" }),
    column("Max tour time", "maxTourTime", "minutes", "The most travel plus stays in one route.", MINUTES),
    column("Roles", "roles", "roles", "Who may use it, such as nurse, doctor.", { hint: "blank: all" }),
    column("Count", "count", "number", "How many routes a day can use it.", { hint: "blank: no limit" }),
    column("Capacity", "capacity", "number", "The most load that one route carries.", { hint: "blank: no limit" }),
    column("Time factor", "timeFactor", "number", "Multiplies the sheet Times. Blank: 1.", { rare }),
  ],
};

export const CAREGIVERS: Layout = {
  header: "Caregivers",
  aliases: ["caregiver"],
  columns: [
    ...identity("caregiver"),
    column("Role", "role", "role", "One role, in your own words, such as nurse.", { required }),
    column("Center", "center", "center", "The ID of the center that they start from.", {
      required,
      aliases: ["center id", "centre", "centre id"],
    }),
    column("Days", "days", "days", "Working days, such as Mon, Wed or Mon-Fri, or none.", {
      hint: "blank: all",
      aliases: ["working days", "work days"],
    }),
    ...span("Shift", "shift", "The earliest departure", "The latest return", [[], [], []]),
    column("Max work", "maxWork", "minutes", "The most care in a day, without travel.", { hint: "minutes a day" }),
  ],
};

export const PATIENTS: Layout = {
  header: "Patients",
  aliases: ["patient"],
  columns: [
    ...identity("patient"),
    ...coordinates(),
    column("Min visits", "minVisits", "counts", "The fewest visits by a role over all days, such as doctor: 1.", {
      hint: "role: number",
    }),
  ],
};

export const VISITS: Layout = {
  header: "Visits",
  aliases: ["visit"],
  columns: [
    column("Patient", "patient", "patient", "The ID of the patient.", { required, aliases: ["patient id"] }),
    column("Days", "day", "days", "One visit is made on each, such as Mon, Wed or Mon-Fri.", {
      required,
      hint: "one or more",
    }),
    column("Roles", "roles", "roles", "Any one of these may make it, such as nurse, doctor.", {
      required,
      hint: "any one of",
      aliases: ["role"],
    }),
    column("Duration", "duration", "minutes", "How long the care takes, such as 30.", { required, ...MINUTES }),
    ...span("Window", "window", "The earliest start", "The latest start", [
      ["earliest start", "not before", "time window from", "time window start"],
      ["latest start", "not after", "time window to", "time window end"],
      ["time window"],
    ]),
    column("Durations", "durations", "durations", "Other durations by role or caregiver ID, such as doctor: 20.", {
      hint: "role: minutes",
    }),
    column("Min stay", "minStay", "minutes", "The least time at the address, even if the care is shorter.", MINUTES),
    column("Load", "load", "number", "The supplies that it needs, in the unit of Capacity."),
    ...span("Service window", "serviceWindow", "A second earliest start", "A second latest start"),
    ...identity("visit", { hint: "optional", aliases: ["visit", "visit id"] }),
  ],
};

export const TABLES = [CENTERS, VEHICLES, CAREGIVERS, PATIENTS, VISITS];

export const MATRIX_SHEETS = {
  distance: { header: "Distances", aliases: ["distance", "distance matrix", "road distances", "travel distances"] },
  time: { header: "Times", aliases: ["time", "time matrix", "road times", "travel times", "travel time"] },
} satisfies Record<string, Heading>;

/** Explains the other sheets, and is never read. */
export const GUIDE: Heading = { header: "Guide" };

export const SHEETS: Heading[] = [SETTINGS, ...TABLES, ...Object.values(MATRIX_SHEETS), GUIDE];
