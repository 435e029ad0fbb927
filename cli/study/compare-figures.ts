// The counterparts of the paper's Figures 10 to 16.
import { groupBy } from "../../model/collections.js";
import type { Comparison, SummaryRow } from "../../solvers/study/compare.js";
import type { Metric } from "../../solvers/study/measures.js";
import type { rdiIntervals } from "../../solvers/study/ranking.js";
import { type Axis, draw, type Series } from "./charts.js";
import { type Figure, slugsOf, snakeCase } from "./report.js";

const TIME = "Time (minutes)";

const LABELS: Record<Metric, string> = {
  nps: "NPS",
  mid: "MID",
  sns: "SNS",
  ms: "MS",
  mcov: "MCOV",
  hypervolume: "hypervolume",
  igdPlus: "IGD+",
};

export class CompareFigures {
  private readonly methods: string[];
  private readonly instances: string[];
  private readonly slugs: Map<string, string>;

  constructor(private readonly found: Comparison) {
    this.methods = [...new Set(found.summary.map((row) => row.method))];
    this.instances = found.exact.map((row) => row.instance);
    this.slugs = slugsOf(this.instances);
  }

  /** One series a method, each in the style that it has in every figure. The reference is black. */
  private byMethod<T extends { method: string }>(
    rows: readonly T[],
    shape: Series["shape"],
    point: (row: T) => Series["points"][number],
  ): Series[] {
    return [...groupBy(rows, (row) => row.method)].map(([name, own]) => {
      const style = this.methods.indexOf(name);
      return { name, points: own.map(point), ...(style < 0 ? { shape: "steps" } : { shape, style }) };
    });
  }

  private overInstances(name: string, title: string, y: Axis, value: (row: SummaryRow) => number | undefined): Figure {
    const series = this.byMethod(this.found.summary, "line", (row) => [
      this.instances.indexOf(row.instance),
      value(row),
    ]);
    return draw({ name, title, subtitle: "Mean over the runs", x: this.instanceAxis(), y, series });
  }

  private instanceAxis(): Axis {
    return { name: "Instance", categories: this.instances };
  }

  /** Figures 10 to 12. */
  objectives(): Figure[] {
    return [
      this.overInstances("time", "Mean time of the front", { name: TIME }, (row) => row.meanTime),
      this.overInstances("cost", "Mean cost of the front", { name: "Cost" }, (row) => row.meanCost),
      this.overInstances("seconds", "Run time", { name: "Seconds", log: true }, (row) => row.seconds),
    ];
  }

  indicators(): Figure[] {
    const ratio = { name: "Share of the reference's hypervolume" };
    return [
      this.overInstances("hypervolume", "Hypervolume (higher is better)", ratio, (row) => row.hypervolumeRatio),
      this.overInstances("igd-plus", "IGD+ (lower is better)", { name: "IGD+" }, (row) => row.igdPlus),
    ];
  }

  /** Figures 13 and 14. */
  exact(): Figure[] {
    const { exact } = this.found;
    if (!exact.some((row) => row.status === "complete")) return [];
    const column = (key: "meanTime" | "meanCost" | "seconds"): Series["points"] =>
      exact.map((row, k) => [k, row.status === "complete" ? row[key] : undefined]);
    const common = { subtitle: "Where the whole front was proven", x: this.instanceAxis() };
    const objectives: Series[] = [
      { name: "time (left)", shape: "line", style: 0, points: column("meanTime") },
      { name: "cost (right)", shape: "line", style: 1, points: column("meanCost"), right: true },
    ];
    const seconds: Series[] = [{ shape: "line", points: column("seconds") }];
    const axes = { y: { name: TIME }, right: { name: "Cost" } };
    return [
      draw({ ...common, ...axes, name: "exact", title: "Means over the exact front", series: objectives }),
      draw({ ...common, name: "exact-seconds", title: "Exact run time", y: { name: "Seconds" }, series: seconds }),
    ];
  }

  /** Figure 15. */
  fronts(): Figure[] {
    return [...groupBy(this.found.fronts, (row) => row.instance)].map(([instance, rows]) =>
      draw({
        name: `front-${this.slugs.get(instance)}`,
        title: `Fronts on ${instance}`,
        subtitle: "Each method's run of median IGD+",
        x: { name: TIME },
        y: { name: "Cost" },
        series: this.byMethod(rows, "marks", ({ time, cost }) => [time, cost]),
      }),
    );
  }

  /** Figure 16. */
  intervals(all: ReturnType<typeof rdiIntervals>): Figure[] {
    return [...groupBy(all, (row) => row.metric)].map(([metric, rows]) =>
      draw({
        name: `rdi-${snakeCase(metric).replace("_", "-")}`,
        title: `RDI of ${LABELS[metric]} (lower is better)`,
        subtitle: this.instances.length > 1 ? "Mean over the instances, with its 95% interval" : "On one instance",
        x: { name: "Method", categories: this.methods },
        y: { name: "RDI" },
        series: rows.flatMap(({ method, rdi, low, high }): Series[] => {
          const style = this.methods.indexOf(method);
          return [
            { shape: "whisker", style, points: [low, high].map((end) => [style, end]) },
            { shape: "marks", style, points: [[style, rdi]] },
          ];
        }),
      }),
    );
  }

  convergence(): Figure[] {
    return [...groupBy(this.found.convergence, (row) => row.instance)].flatMap(([instance, rows]) =>
      (["time", "cost"] as const).map((objective) =>
        draw({
          name: `convergence-${objective}-${this.slugs.get(instance)}`,
          title: `Least ${objective} so far on ${instance}`,
          subtitle: "Median over the runs",
          x: { name: "Evaluations", log: true },
          y: { name: objective === "time" ? TIME : "Cost" },
          series: this.byMethod(rows, "curve", (r) => [
            r.evaluations,
            objective === "time" ? r.leastTime : r.leastCost,
          ]),
        }),
      ),
    );
  }
}
