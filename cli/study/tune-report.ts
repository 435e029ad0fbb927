import { groupBy } from "../../model/collections.js";
import { formatJson } from "../../model/formats/json.js";
import type { EffectRow, TuneOptions, Tuning } from "../../solvers/study/tune.js";
import { PARAMETERS_FILE, PARAMETERS_FORMAT } from "../parameters.js";
import { table } from "../text.js";
import { draw } from "./charts.js";
import { type Figure, type Report, tableOf } from "./report.js";

type Response = TuneOptions["response"];

/** One line a parameter. With several instances the response is shown as its RDI, which also picks the levels. */
function mainEffects(method: string, effects: readonly EffectRow[], response: Response, pooled: boolean): Figure {
  const label = response === "mcov" ? "MCOV" : "hypervolume";
  const better = pooled || response === "mcov" ? "lower" : "higher";
  return draw({
    name: `effects-${method}`,
    title: `Main effects for ${method} (${better} is better)`,
    subtitle: "Mean over the trials that have each level; * marks the best",
    x: { name: "Level", categories: effects.map(({ level, best }) => `${level}${best ? " *" : ""}`) },
    y: { name: pooled ? `RDI of ${label}` : `Mean ${label}` },
    series: [...groupBy(effects, (effect) => effect.parameter)].map(([name, own], style) => ({
      name,
      style,
      shape: "line",
      points: own.map((effect) => [effects.indexOf(effect), pooled ? effect.rdi : effect.response]),
    })),
  });
}

export function tuneReport({ trials, effects, parameters }: Tuning, response: Response): Report {
  const pooled = new Set(trials.map((trial) => trial.instance)).size > 1;
  const byMethod = [...groupBy(effects, (effect) => effect.method)];
  const best = effects.filter((effect) => effect.best);
  const varied = [...new Set(effects.map((effect) => effect.parameter))];
  const untuned = byMethod.flatMap(([method]) =>
    parameters[method]
      ? []
      : `No run of ${method} has a ${response}, so it is not tuned. MCOV needs two plans or more.`,
  );
  const chosen = tableOf(
    {
      name: "best",
      title: "The best levels (Table 5)",
      note: ["solve and compare read them with --params parameters.json.", ...untuned].join(" "),
    },
    best,
    ["method", "parameter", "level"],
  );
  const means = tableOf(
    { name: "effects", title: "Main effects", note: "Means over the instances and the trials that have each level." },
    effects.map((effect) => ({ ...effect, [response]: effect.response })),
    ["method", "parameter", "level", response, "rdi", "best"],
  );
  const design = tableOf<string>(
    {
      name: "trials",
      title: "The L9 trials",
      note: "The mean response over the runs that gave plans, and its RDI among the nine trials on the instance.",
    },
    trials.map(({ levels, ...trial }) => ({ ...trial, ...levels, [response]: trial.response })),
    ["method", "instance", "trial", ...varied, "runs", "failed", response, "rdi"],
  );
  const figures = byMethod.map(([method, own]) => mainEffects(method, own, response, pooled));
  const rows = best.map(({ method, parameter, level }) => [method, parameter, level]);
  return {
    title: "Tuning by Taguchi's L9 design",
    sections: [
      { heading: "Result", tables: [chosen], figures },
      { heading: "Experiments", tables: [means, design], figures: [] },
    ],
    files: { [PARAMETERS_FILE]: formatJson({ format: PARAMETERS_FORMAT, ...parameters }) },
    summary: [table(chosen.header, rows), ...untuned].join("\n"),
    failuresCount: true,
  };
}
