// What every study command does: load, run or resume, and write.
import { inputError } from "../../model/errors.js";
import { VERSION } from "../../model/version.js";
import { settle } from "../../solvers/options.js";
import { isKeyMethod, withDefaults } from "../../solvers/random-key/parameters.js";
import { type Failure, type Study, type StudyOptions, type Subject } from "../../solvers/study/job.js";
import { runJobs, type StudyProgress } from "../../solvers/study/runner.js";
import { asFlags } from "../flags.js";
import { breakable, interruption } from "../interrupt.js";
import { parametersFor } from "../parameters.js";
import { StatusLine } from "../progress.js";
import { EXIT, print, tell } from "../terminal.js";
import { counted, duration } from "../text.js";
import type { StudyFlags } from "./flags.js";
import type { Report } from "./report.js";
import { slurmShard } from "./shard.js";
import { loadSubjects } from "./subjects.js";

interface Design<Options, Findings> {
  command: string;
  methods: readonly string[];
  /** The command's own options, beside those of every study. */
  options: Options;
  plan: (subjects: readonly Subject[], options: Options & StudyOptions) => Study<Findings>;
  report: (findings: Findings) => Promise<Report>;
}

function describeProgress({ done, total, secondsLeft }: StudyProgress): string {
  return `${done} of ${counted(total, "run")} done${secondsLeft === undefined ? "" : `, about ${duration(secondsLeft)} left`}`;
}

/** The command line, quoted for a POSIX shell. */
function commandLine(): string {
  const quoted = (word: string): string => (/^[\w./,=:+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return ["hhc", ...process.argv.slice(2).map(quoted)].join(" ");
}

export async function conduct<Options extends object, Findings extends { failures: Failure[] }>(
  sources: readonly string[],
  flags: StudyFlags,
  design: Design<Options, Findings>,
): Promise<void> {
  const { out, runs, seed, iterations, evaluations, timeLimit, fleet, instanceSeed } = flags;
  if (out === "") throw inputError("--out", "it is empty", "Give a folder.");
  const shard = flags.shard ?? slurmShard(process.env);
  const { threads } = asFlags(() =>
    settle({ threads: flags.threads ?? (Number(process.env.SLURM_CPUS_PER_TASK) || undefined) }),
  );
  const parameters = await parametersFor(design.methods, flags);
  const options = { ...design.options, runs, seed, iterations, evaluations, timeLimit, parameters };
  const subjects = await loadSubjects(sources, flags);
  const study = asFlags(() => breakable(() => design.plan(subjects, options)));

  const line = new StatusLine();
  const onProgress = (progress: StudyProgress): void => line.show(`${design.command}: ${describeProgress(progress)}`);
  const tally = await runJobs(study.jobs, { folder: out, threads, shard, signal: interruption(), onProgress }).finally(
    () => line.clear(),
  );
  for (const { job, reason } of tally.errors)
    tell(`${job.subject.name}, ${job.options.method}, seed ${job.options.seed} failed: ${reason}`);
  if (tally.errors.some(({ job }) => !job.optional)) process.exitCode = EXIT.failed;
  const state = `${describeProgress(tally)}, ${tally.reused} of them saved earlier`;
  if (tally.done < tally.total) {
    process.exitCode = EXIT.interrupted;
    return tell(`Stopped with ${state}. Repeat the command to resume.`);
  }
  if (shard)
    return print(`Shard ${shard.index}/${shard.count}: ${state}. To merge, repeat the command outside any shard.`);

  const findings = study.analyse(tally.recordOf);
  const methods = design.methods.filter(isKeyMethod);
  const provenance = {
    version: VERSION,
    command: commandLine(),
    options: { ...options, fleet, instanceSeed },
    defaults: Object.fromEntries(methods.map((method) => [method, withDefaults(method)])),
    seeds: [...new Set(study.jobs.filter((job) => !job.optional).map((job) => job.options.seed))],
    instances: subjects.map(({ name, visits, digest }, k) => ({ name, source: sources[k], visits, sha256: digest })),
  };
  const report = await design.report(findings);
  const { writeReport } = await import("./write.js");
  const inputs = flags.params === undefined ? sources : [...sources, flags.params];
  const page = await writeReport(out, report, findings.failures, provenance, inputs);
  const failed = findings.failures.length;
  if (failed > 0 && report.failuresCount) process.exitCode = EXIT.failed;
  const warning = failed > 0 ? [`${counted(failed, "run")} gave no plan, and no mean includes such a run.`] : [];
  print([report.summary, "", ...warning, `${state}. Tables and figures: ${page}`].join("\n"));
}
