// The paper's four algorithms, at their defaults, beside stored exact fronts.
// Usage: node dist/bench/key-fronts.js FOLDER [SEEDS [NAME...]], where FOLDER holds NAME.json and NAME.front.json
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { fixed, table } from "../cli/text.js";
import { readInstance } from "../model/formats/read.js";
import { hypervolumeRatio } from "../solvers/front/indicators.js";
import { KEY_METHODS } from "../solvers/random-key/parameters.js";
import { solve } from "../solvers/solve.js";
import { median } from "../solvers/study/statistics.js";

const [folder, seeds = "25", ...names] = process.argv.slice(2);
if (folder === undefined) throw new Error("Give the folder that holds SP1.json, SP2.json and their fronts.");
const rows = [];
for (const name of names.length > 0 ? names : ["SP1", "SP2"]) {
  const instance = await readInstance(join(folder, `${name}.json`));
  const stored = JSON.parse(await readFile(join(folder, `${name}.front.json`), "utf8")) as { points: number[][] };
  const exact = stored.points.map(([time, cost]) => ({ time, cost }));
  for (const method of KEY_METHODS) {
    const [ratios, evaluations]: number[][] = [[], []];
    for (let seed = 1; seed <= Number(seeds); seed++) {
      const { front, effort } = await solve(instance, { method, seed, points: "all" });
      ratios.push(hypervolumeRatio(front, exact));
      evaluations.push(effort.evaluations);
    }
    const figures = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((ratio) => fixed(ratio, 3));
    rows.push([name, method, ...figures, fixed(median(evaluations), 0)]);
  }
}
console.log(table(["instance", "method", "median ratio", "least", "greatest", "median evaluations"], rows));
