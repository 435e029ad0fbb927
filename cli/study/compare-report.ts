import type { Comparison } from "../../solvers/study/compare.js";
import { MEASURES } from "../../solvers/study/measures.js";
import { rdiIntervals, rdiRows, testsByInstance, testsOverall } from "../../solvers/study/ranking.js";
import { fixed, table } from "../text.js";
import { CompareFigures } from "./compare-figures.js";
import { type Report, type Table, tableOf } from "./report.js";

const CELL = ["instance", "method"] as const;
const OBJECTIVES = ["meanTime", "meanCost", "leastTime", "leastCost"] as const;
const INDICATORS = ["hypervolume", "hypervolumeRatio", "igdPlus", "epsilon", "timeGap", "costGap"] as const;
const VERDICT = ["method", "versus", "p", "pHolm", "better"] as const;

const ABOUT = {
  objectives: [
    "Objectives and run times (Table 6)",
    "Means over the runs that gave plans. mean_time and mean_cost average a run's front; the least values are its ends.",
  ],
  exact: ["The exact method (Table 7)", "A front is used only if it was proven complete in the time given."],
  indicators: [
    "Closeness to the reference front",
    "The reference is the exact front, or else the best plans of all runs. It is scaled to span 0 to 1, and hypervolume's corner is (1.1, 1.1). The gaps are the fractions by which the least time and cost exceed the reference's.",
  ],
  metrics: [
    "The paper's metrics (Table 8)",
    "Higher NPS, SNS and MS, and lower MID and MCOV, count as better. None shows closeness to the true front.",
  ],
  rdi: ["RDI on each instance", "Equation (42) over the methods' means: 0 for the best and 100 for the worst."],
  "rdi-intervals": ["RDI over the instances", "The means and 95% intervals that are plotted below."],
  ranks: ["Mean ranks over the instances", "Rank 1 is best. Friedman's test needs two instances and two methods."],
  "tests-overall": [
    "Pairs of methods, over the instances",
    "Wilcoxon's signed-rank test on the means, with Holm's correction over a metric's pairs. rank_biserial is 1 if method always beats versus, and −1 if it always loses. better is named where p_holm is at most 0.05.",
  ],
  tests: [
    "Pairs of methods, on each instance",
    "The Mann–Whitney test on the runs, with Holm's correction over the pairs of one instance and metric. a12 is the chance that a run of method beats one of versus.",
  ],
  fronts: ["The plotted fronts", "Each method's run of median IGD+, and the reference."],
  convergence: ["The plotted curves", "The least time and cost after so many evaluations. The search records none."],
  runs: ["Every run", "One row for each run that gave plans, with its seed and every measure."],
} as const;

function about(name: keyof typeof ABOUT, long = false): Omit<Table, "header" | "rows"> {
  return { name, title: ABOUT[name][0], note: ABOUT[name][1], long };
}

function summaryOf({ summary }: Comparison): string {
  const rows = summary.map((row) => [
    row.instance,
    row.method,
    `${row.runs}/${row.runs + row.failed}`,
    fixed(row.nps, 1),
    fixed(row.hypervolumeRatio, 4),
    fixed(row.igdPlus, 4),
    fixed(row.seconds, 1),
    row.reference,
  ]);
  return table(["instance", "method", "runs", "plans", "hypervolume ratio", "IGD+", "seconds", "reference"], rows);
}

export function compareReport(found: Comparison): Report {
  const { summary, runs } = found;
  const figures = new CompareFigures(found);
  const indices = rdiRows(summary);
  const intervals = rdiIntervals(indices);
  const overall = testsOverall(summary);
  const sections = [
    {
      heading: "Objectives and run times",
      tables: [
        tableOf(about("objectives"), summary, [...CELL, "runs", "failed", ...OBJECTIVES, "evaluations", "seconds"]),
        tableOf(about("exact"), found.exact, ["instance", "status", "nps", ...OBJECTIVES, "seconds"]),
      ],
      figures: [...figures.objectives(), ...figures.exact()],
    },
    {
      heading: "Quality of the fronts",
      tables: [
        tableOf(about("indicators"), summary, [...CELL, "reference", ...INDICATORS]),
        tableOf(about("fronts", true), found.fronts, [...CELL, "seed", "time", "cost"]),
      ],
      figures: [...figures.indicators(), ...figures.fronts()],
    },
    {
      heading: "Metrics and their relative deviation",
      tables: [
        tableOf(about("metrics"), summary, [...CELL, "nps", "mid", "sns", "ms", "mcov"]),
        tableOf(about("rdi", true), indices, ["metric", ...CELL, "value", "rdi"]),
        tableOf(about("rdi-intervals", true), intervals, ["metric", "method", "instances", "rdi", "low", "high"]),
      ],
      figures: figures.intervals(intervals),
    },
    {
      heading: "Rank tests",
      tables: [
        tableOf(about("ranks"), overall.ranks, ["metric", "method", "instances", "meanRank", "friedmanP"]),
        tableOf(about("tests-overall"), overall.tests, ["metric", "instances", ...VERDICT, "rankBiserial"]),
        tableOf(about("tests"), testsByInstance(runs), ["metric", "instance", ...VERDICT, "a12"]),
      ],
      figures: [],
    },
    {
      heading: "Convergence",
      tables: [
        tableOf(about("convergence", true), found.convergence, [...CELL, "evaluations", "leastTime", "leastCost"]),
        tableOf(about("runs", true), runs, [...CELL, "seed", ...MEASURES, "evaluations", "seconds"]),
      ],
      figures: figures.convergence(),
    },
  ];
  return { title: "Comparison of methods", sections, summary: summaryOf(found), failuresCount: true };
}
