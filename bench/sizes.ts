// How time and memory grow when an instance becomes ten times as large.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { figure } from "../cli/text.js";
import { readInstance } from "../model/formats/read.js";
import type { Instance } from "../model/instance/schema.js";
import { chain } from "./chain.js";
import type { Data, Row } from "./data.js";
import type { Options } from "./options.js";
import { inScratch, runHhc, solveFile, type Usage } from "./run-hhc.js";
import { tiled } from "./tiled.js";

const GROWTH = 10;

function measure(instance: Instance, seconds: number): Promise<{ check: Usage; solve: Usage }> {
  return inScratch(async (folder) => {
    const file = join(folder, "instance.json");
    await writeFile(file, JSON.stringify(instance));
    const check = await runHhc(["check", file]);
    return { check, solve: await solveFile(file, `--method search --objective cost --time-limit ${seconds}`) };
  });
}

function growth(
  small: Usage,
  large: Usage,
  time: "seconds" | "firstPlan",
): [measured: string, target: string, met: boolean] {
  return [
    `${figure(small[time], 1)} → ${figure(large[time], 1)} s, ${Math.round(small.megabytes)} → ${Math.round(large.megabytes)} MB`,
    "ten times",
    large[time] <= GROWTH * small[time] && large.megabytes <= GROWTH * small.megabytes,
  ];
}

export async function* sizes(data: Data, { files, seconds = 80 }: Options): AsyncGenerator<Row> {
  const agency = await readInstance(data.instance("agency36"));
  const cases: [string, (times: number) => Instance][] = [
    ["a chain of 1,000 → 10,000 links", (times) => chain(1000 * times)],
    ["agency36 → ten times its size", (times) => tiled(agency, times)],
  ];
  for (const [name, build] of cases.filter(([own]) => files.test(own))) {
    const [small, large] = [await measure(build(1), seconds / 4), await measure(build(GROWTH), seconds)];
    yield [`${name}, check`, "", ...growth(small.check, large.check, "seconds")];
    yield [`${name}, first plan`, `${seconds / 4} → ${seconds} s`, ...growth(small.solve, large.solve, "firstPlan")];
  }
}
