// The decoder's speed and allocation.  Usage: node dist/bench/decoder.js FOLDER [NAME...]
import { join } from "node:path";
import { GCProfiler, getHeapStatistics } from "node:v8";
import { fixed, table } from "../cli/text.js";
import { range, total } from "../model/collections.js";
import { readInstance } from "../model/formats/read.js";
import { evaluate } from "../model/plan/check.js";
import { compile } from "../model/problem.js";
import { Random } from "../model/random.js";
import { Decoder } from "../solvers/random-key/decoder.js";

/** Enough different keys that the processor cannot learn their branches. */
const SAMPLES = 64;
const VISITS_PER_PASS = 1_500_000;

async function measure(path: string): Promise<(string | number)[]> {
  const problem = compile(await readInstance(path));
  const decoder = new Decoder(problem);
  const random = new Random("bench");
  const samples = range(SAMPLES).map(() => new Float64Array(decoder.size).map(() => random.next()));
  const score = decoder.decode(samples[0]);
  const { violations, time } = evaluate(problem, decoder.tours(samples[0]));
  if (time !== score.time || violations.length > 0 !== score.violation > 0)
    throw new Error(`${path}: the decoder and the check disagree`);

  const count = Math.ceil(VISITS_PER_PASS / problem.visits.length);
  const pass = (): void => {
    for (let k = 0; k < count; k++) decoder.decode(samples[k % SAMPLES], score);
  };
  // The compiler needs a while to settle.
  for (let round = 0; round < 3; round++) pass();
  const profiler = new GCProfiler();
  profiler.start();
  const [heap, clock] = [getHeapStatistics().used_heap_size, process.cpuUsage()];
  pass();
  const { user, system } = process.cpuUsage(clock);
  const grown = getHeapStatistics().used_heap_size - heap;
  const freed = total(
    profiler.stop().statistics,
    ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
  );
  const microseconds = (user + system) / count;
  return [
    problem.visits.length,
    decoder.size,
    `${samples.filter((keys) => decoder.decode(keys).violation === 0).length}/${SAMPLES}`,
    fixed(1e6 / microseconds, 0),
    fixed((1000 * microseconds) / problem.visits.length, 0),
    fixed((grown + freed) / count, 1),
  ];
}

const [folder, ...names] = process.argv.slice(2);
if (folder === undefined) throw new Error("Give the folder that holds SP2.json, MP10.json and EP20.json.");
const rows = [];
for (const name of names.length > 0 ? names : ["SP2", "MP10", "EP20"])
  rows.push([name, ...(await measure(join(folder, `${name}.json`)))]);
const header = ["instance", "visits", "keys", "feasible", "evaluations/s", "ns/visit", "bytes/evaluation"];
console.log(table(header, rows));
