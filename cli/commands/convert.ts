import { realpath } from "node:fs/promises";
import type { Command } from "commander";
import { inputError } from "../../model/errors.js";
import { formOf } from "../../model/formats/write-instance.js";
import { type InputFlags, loadInstance, requireOutputs } from "../files.js";
import { example, flags, INSTANCE_HELP } from "../flags.js";
import { OUT_HELP, saveInstance } from "../save-instance.js";

async function run(path: string, { out, encoding }: InputFlags & { out: string }): Promise<void> {
  if ((await formOf(out)) !== "folder") await requireOutputs([out], [path]);
  else {
    const [from, to] = await Promise.all([path, out].map((name) => realpath(name).catch(() => undefined)));
    if (from && from === to) throw inputError("", "this output would replace the input", "Choose another name.", out);
  }
  await saveInstance(out, await loadInstance(path, { encoding }));
}

export function addConvert(program: Command): void {
  program
    .command("convert")
    .description("write an instance as JSON, as a workbook or as CSV files")
    .argument("<instance>", INSTANCE_HELP)
    .requiredOption("--out <file|folder>", OUT_HELP)
    .addOption(flags.encoding())
    .addHelpText("after", example("hhc convert week.xlsx --out week.json", "hhc convert week.json --out week-csv"))
    .action(run);
}
