import { groupBy } from "../../model/collections.js";
import type { Factor } from "../../solvers/study/factors.js";
import type { CaseRow, Sensitivity } from "../../solvers/study/sensitivity.js";
import { figure, fixed, table } from "../text.js";
import { draw } from "./charts.js";
import { type Figure, type Report, type Section, slugsOf, tableOf } from "./report.js";

const WORDS: Record<Factor, { heading: string; value: string }> = {
  "transport-cost": { heading: "Transport cost (Table 9, Figure 17)", value: "Mean costPerDistance" },
  staff: { heading: "Staff mix (Table 10, Figure 18)", value: "Caregivers" },
  penalty: { heading: "Penalty", value: "Mean penalty" },
  "max-distance": { heading: "Maximum distance", value: "Mean maxDistance" },
  "working-time": { heading: "Working time", value: "Mean maxWork" },
};

const FIELDS = [
  ...(["instance", "case", "setting", "value", "status", "nps"] as const),
  ...(["meanTime", "meanCost", "leastTime", "leastCost", "runs", "failed", "reason"] as const),
];

/** A case with no plan keeps its place on the axis, and says why it is empty. */
function labelOf({ case: name, value, status, front }: CaseRow): string {
  const label = `${name}: ${figure(value)}`;
  return front.length > 0 ? label : `${label}\n${status === "unknown" ? "no plan found" : status}`;
}

function figuresOf(factor: Factor, slug: string, cases: readonly CaseRow[]): Figure[] {
  const [time, cost] = [{ name: "Time (minutes)" }, { name: "Cost" }];
  const subject = `${cases[0].instance}, ${factor.replace("-", " ")}`;
  const ends = draw({
    name: `${factor}-${slug}`,
    title: `${subject}: least time and least cost`,
    subtitle: "The two ends of each case's front",
    x: { name: WORDS[factor].value, categories: cases.map(labelOf) },
    // Axes that fit the data would blow a heuristic's noise up into a trend.
    y: { ...time, fromZero: true },
    right: { ...cost, fromZero: true },
    series: [
      { name: "least time (left)", shape: "line", style: 0, points: cases.map((row, k) => [k, row.leastTime]) },
      {
        name: "least cost (right)",
        shape: "line",
        style: 1,
        points: cases.map((row, k) => [k, row.leastCost]),
        right: true,
      },
    ],
  });
  const fronts = draw({
    name: `fronts-${factor}-${slug}`,
    title: `${subject}: fronts`,
    subtitle: `${WORDS[factor].value} by case`,
    x: time,
    y: cost,
    series: cases.map((row, style) => ({
      name: labelOf(row).replace("\n", ", "),
      shape: "marks",
      style,
      points: row.front.map((point) => [point.time, point.cost]),
    })),
  });
  return [ends, fronts];
}

export function sensitivityReport({ cases }: Sensitivity): Report {
  const slugs = slugsOf(cases.map((row) => row.instance));
  const sections = [...groupBy(cases, (row) => row.factor)].map(([factor, rows]): Section => {
    const note = `value: ${WORDS[factor].value}. Figures are of the best plans of all runs. infeasible is proven; unknown means that no plan was found.`;
    return {
      heading: WORDS[factor].heading,
      tables: [tableOf({ name: factor, title: "Cases", note }, rows, FIELDS)],
      figures: [...groupBy(rows, (row) => row.instance)].flatMap(([instance, own]) =>
        figuresOf(factor, slugs.get(instance) ?? "", own),
      ),
    };
  });
  const fronts = tableOf(
    { name: "fronts", title: "The plotted fronts", note: "The best plans of all runs of each case.", long: true },
    cases.flatMap(({ front, instance, factor, case: name }) =>
      front.map((p) => ({ instance, factor, case: name, ...p })),
    ),
    ["instance", "factor", "case", "time", "cost"],
  );
  const rows = cases.map((c) => [
    c.instance,
    c.factor,
    c.setting,
    c.status,
    figure(c.leastTime),
    fixed(c.leastCost, 2),
  ]);
  return {
    title: "Sensitivity analysis",
    sections: [...sections, { heading: "Data", tables: [fronts], figures: [] }],
    summary: table(["instance", "factor", "setting", "status", "least time", "least cost"], rows),
    failuresCount: false,
  };
}
