import { type Command, Option } from "commander";
import { KEY_METHODS } from "../../solvers/random-key/parameters.js";
import type { TuneOptions } from "../../solvers/study/tune.js";
import { example } from "../flags.js";
import { addStudyFlags, type StudyFlags } from "../study/flags.js";
import { namesAmong } from "../values.js";

type Flags = StudyFlags & Pick<TuneOptions, "response"> & Partial<Pick<TuneOptions, "methods">>;

async function run(sources: string[], { methods = KEY_METHODS, response, ...flags }: Flags): Promise<void> {
  const { conduct } = await import("../study/conduct.js");
  const { tuning } = await import("../../solvers/study/tune.js");
  await conduct(sources, flags, {
    command: "tune",
    methods,
    options: { methods, response },
    plan: tuning,
    report: async (found) => (await import("../study/tune-report.js")).tuneReport(found, response),
  });
}

export function addTune(program: Command): void {
  const command = program
    .command("tune")
    .description("pick the algorithms' parameters by Taguchi's L9 design")
    .option("--methods <A,B>", `any of ${KEY_METHODS.join(", ")} (default: all)`, namesAmong(KEY_METHODS))
    .addOption(new Option("--response <name>", "what to optimize").choices(["mcov", "hypervolume"]).default("mcov"));
  addStudyFlags(command, 5)
    .addHelpText(
      "after",
      example("hhc tune SP2 --out tuned", "hhc solve week.json --method iseo --params tuned/parameters.json"),
    )
    .action(run);
}
