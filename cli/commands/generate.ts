import { type Command, Option } from "commander";
import { total } from "../../model/collections.js";
import { formatJson } from "../../model/formats/json.js";
import { writeWhole } from "../../model/formats/write.js";
import { FLEETS, generate, type GenerateOptions } from "../../model/generate.js";
import { requireOutputs } from "../files.js";
import { example, flags } from "../flags.js";
import { print } from "../terminal.js";
import { counted } from "../text.js";

async function run(size: string, { out, ...options }: GenerateOptions & { out: string }): Promise<void> {
  await requireOutputs([out]);
  const instance = generate(size, options);
  await writeWhole(out, formatJson(instance));
  const visits = total(instance.patients, (patient) => patient.visits.length);
  print(
    `Wrote ${out}: ${counted(instance.patients.length, "patient")}, ${counted(visits, "visit")}, ${counted(instance.days.length, "day")}.`,
  );
}

export function addGenerate(program: Command): void {
  program
    .command("generate")
    .description("write a random, feasible instance of one of the paper's sizes")
    .argument("<size>", "SP1 to SP5, MP6 to MP10, LP11 to LP15 or EP16 to EP20")
    .addOption(flags.seed())
    .addOption(
      new Option("--fleet <kind>", "vehicle types of one speed and cost, or of many (default: paper)").choices(FLEETS),
    )
    .requiredOption("--out <instance>", "the file to write")
    .addHelpText("after", example("hhc generate SP2 --seed 7 --out sp2.json"))
    .action(run);
}
