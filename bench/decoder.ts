// The decoder's speed and allocation.
import { GCProfiler, getHeapStatistics } from "node:v8";
import { fixed } from "../cli/text.js";
import { range, total } from "../model/collections.js";
import { readInstance } from "../model/formats/read.js";
import { evaluate } from "../model/plan/check.js";
import { compile } from "../model/problem.js";
import { Random } from "../model/random.js";
import { Decoder } from "../solvers/random-key/decoder.js";
import type { Data, Row } from "./data.js";

/** Enough different keys that the processor cannot learn their branches. */
const SAMPLES = 64;
const VISITS_PER_PASS = 1_500_000;

async function measure(name: string, path: string): Promise<Row> {
  const problem = compile(await readInstance(path));
  const decoder = new Decoder(problem);
  const random = new Random("bench");
  const samples = range(SAMPLES).map(() => new Float64Array(decoder.size).map(() => random.next()));
  const score = decoder.decode(samples[0]);
  const { violations, time } = evaluate(problem, decoder.tours(samples[0]));
  const agrees = time === score.time && violations.length > 0 === score.violation > 0;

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
  const figures = [
    `${fixed(1e6 / microseconds, 0)} a second`,
    `${fixed((1000 * microseconds) / problem.visits.length, 0)} ns a visit`,
    `${fixed((grown + freed) / count, 1)} bytes each`,
    `${samples.filter((keys) => decoder.decode(keys).violation === 0).length} of ${SAMPLES} feasible`,
  ];
  const work = `${name}, decoding ${problem.visits.length} visits from ${decoder.size} keys`;
  return [work, `${count} evaluations`, figures.join(", "), "agrees with the check", agrees];
}

export async function* decoderSpeed(data: Data): AsyncGenerator<Row> {
  for (const name of ["SP2", "MP10", "EP20"]) yield await measure(name, data.instance(name));
}
