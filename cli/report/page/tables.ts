// The figures behind the map and the timeline, for those who cannot point at them.
import { greatest, groupBy, total } from "../../../model/collections.js";
import { wallClock } from "../../../model/plan/wall-clock.js";
import { type Child, el, table } from "./dom.js";
import { amount, money } from "./format.js";
import { type Call, data, DISTANCE, type Route } from "./report.js";

/** A figure with a bar that is full at its limit. An excess is said in words, and not by colour alone. */
function gauge(value: number, limit?: number): Child {
  if (limit === undefined) return amount(value);
  const over = value > limit * (1 + 1e-7);
  const fill = el("span");
  fill.style.width = `${value >= limit ? 100 : (100 * value) / limit}%`;
  const excess = over ? `, ${value - limit < 0.05 ? "just" : amount(value - limit)} over` : "";
  const text = `${amount(value)} of ${amount(limit)}${excess}`;
  return el("span", { class: over ? "gauge over" : "gauge" }, text, el("span", { class: "bar" }, fill));
}

function tableOf<T>(
  items: readonly T[],
  figuresFrom: number,
  columns: Record<string, false | ((item: T) => Child)>,
): HTMLElement {
  const shown = Object.entries(columns).flatMap(([header, cell]) => (cell ? { header, cell } : []));
  const rows = items.map((item) => shown.map(({ cell }) => cell(item)));
  return table(
    shown.map(({ header }) => header),
    rows,
    figuresFrom,
  );
}

/** Each route of a day against the limits of its caregiver and vehicle. */
export function workloadTable(routes: readonly Route[]): HTMLElement {
  const limited = (limit: "maxTourTime" | "capacity"): boolean => routes.some((r) => r.vehicle[limit] !== undefined);
  return tableOf(routes, 2, {
    Caregiver: (route) => route.caregiver.label,
    Vehicle: (route) => route.vehicle.label,
    Leaves: (route) => wallClock(route.leave),
    Back: (route) => wallClock(route.back),
    Visits: (route) => String(route.calls.length),
    "Work (min)": (route) => gauge(route.work, route.caregiver.maxWork),
    [DISTANCE]: (route) => gauge(route.distance, route.vehicle.maxDistance),
    "Travel and stays (min)": limited("maxTourTime") && ((r) => gauge(r.travel + r.stays, r.vehicle.maxTourTime)),
    Load: limited("capacity") && ((route) => gauge(route.load, route.vehicle.capacity)),
    Cost: (route) => money(route.cost),
  });
}

function windowOf({ visit: { open, close } }: Call): string {
  if (close !== undefined) return `${wallClock(open)} to ${wallClock(close)}`;
  return open > 0 ? `from ${wallClock(open)}` : "any time";
}

export function stopsTable({ calls }: Route): HTMLElement {
  return tableOf(calls, 3, {
    Patient: (call) => `${calls.indexOf(call) + 1}. ${data.places[call.visit.place].label}`,
    Visit: (call) => call.visit.label,
    "May start": windowOf,
    Arrive: (call) => wallClock(call.arrive),
    Start: (call) => wallClock(call.start),
    Leave: (call) => wallClock(call.leave),
    "Care (min)": (call) => amount(call.care),
  });
}

/** Each caregiver over all days, and then those whom the plan does not use. */
export function totalsTable(routes: readonly Route[], caregivers: readonly number[]): HTMLElement {
  const byCaregiver = groupBy(routes, (route) => route.who);
  const rows = caregivers.map((who) => ({ ...data.caregivers[who], own: byCaregiver.get(who) ?? [] }));
  const idle = rows.filter(({ own }) => own.length === 0).map(({ label }) => label);
  const busy = rows.filter(({ own }) => own.length > 0);
  const figures = tableOf(busy, 2, {
    Caregiver: ({ label }) => label,
    Role: ({ role }) => role,
    Days: ({ own }) => String(own.length),
    Visits: ({ own }) => String(total(own, (route) => route.calls.length)),
    "Work (min)": ({ own }) => amount(total(own, (route) => route.work)),
    "Busiest day (min)": ({ own, maxWork }) =>
      gauge(
        greatest(own, (route) => route.work),
        maxWork,
      ),
    [DISTANCE]: ({ own }) => amount(total(own, (route) => route.distance)),
    Cost: ({ own }) => money(total(own, (route) => route.cost)),
  });
  const unused =
    idle.length > 0 ? [el("p", {}, el("strong", {}, "No visits in this plan: "), `${idle.join(", ")}.`)] : [];
  return el("div", {}, ...(busy.length > 0 ? [figures] : []), ...unused);
}
