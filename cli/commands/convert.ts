import type { Command } from "commander";
import { type InputFlags, loadInstance } from "../files.js";
import { exampleOnSamples, flags, INSTANCE_HELP } from "../flags.js";
import { OUT_HELP, requireInstanceOutput, saveInstance } from "../save-instance.js";

async function run(path: string, { out, encoding }: InputFlags & { out: string }): Promise<void> {
  await requireInstanceOutput(out, [path]);
  await saveInstance(out, await loadInstance(path, { encoding }));
}

export function addConvert(program: Command): void {
  program
    .command("convert")
    .description("write an instance as JSON, as a workbook or as CSV files")
    .argument("<instance>", INSTANCE_HELP)
    .requiredOption("--out <file|folder>", OUT_HELP)
    .addOption(flags.encoding())
    .addHelpText(
      "after",
      exampleOnSamples("hhc convert week.json --out week.xlsx", "hhc convert week.json --out week-csv"),
    )
    .action(run);
}
