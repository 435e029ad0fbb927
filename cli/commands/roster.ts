import { extname } from "node:path";
import type { Command } from "commander";
import { inputError } from "../../model/errors.js";
import { writeWhole } from "../../model/formats/write.js";
import { type InputFlags } from "../files.js";
import { exampleOnSamples, flags, INSTANCE_HELP } from "../flags.js";
import { finishWriting } from "../interrupt.js";
import { requireOutputs } from "../outputs.js";
import type { Roster, RosterOptions } from "../roster/roster.js";
import { EXIT, print, tell } from "../terminal.js";
import { counted } from "../text.js";

interface Flags extends RosterOptions, InputFlags {
  out: string;
}

/** By the file's ending. Each writer is loaded only when it is used, to keep every command's start quick. */
const WRITERS = new Map<string, (roster: Roster) => Promise<string | Uint8Array>>([
  [".xlsx", async (roster) => (await import("../roster/workbook.js")).rosterWorkbook(roster)],
  [".csv", async (roster) => (await import("../roster/csv.js")).rosterCsv(roster)],
  [".ics", async (roster) => (await import("../roster/calendar.js")).rosterCalendar(roster)],
]);

async function run(path: string, resultPath: string, { out, encoding, ...options }: Flags): Promise<void> {
  const write = WRITERS.get(extname(out).toLowerCase());
  if (!write) throw inputError("--out", "the file's ending gives no format", "End it in .xlsx, .csv or .ics.");
  await requireOutputs([out], [path, resultPath]);
  const [{ loadSolved }, { buildRoster }] = await Promise.all([import("../solved.js"), import("../roster/roster.js")]);
  const { instance, result } = await loadSolved(path, resultPath, { encoding });
  const roster = buildRoster(instance, result, options);
  const content = await write(roster);
  await finishWriting(() => writeWhole(out, content));
  for (const warning of roster.warnings) tell(`warning: ${warning}`);
  const visits = roster.steps.filter((step) => step.kind === "visit").length;
  print(`Wrote ${out}: ${counted(visits, "visit")}. ${roster.heading}.`);
  if (roster.partial) process.exitCode = EXIT.failed;
}

export function addRoster(program: Command): void {
  program
    .command("roster")
    .description("write one plan as a workbook, a CSV file or a calendar")
    .argument("<instance>", INSTANCE_HELP)
    .argument("<result>", "a result of that instance")
    .requiredOption("--out <file.xlsx|file.csv|file.ics>", "the roster, in the format of its ending")
    .option("--plan <n|fastest|cheapest|knee>", "the plan, by name or by its number from 1 (default: knee)")
    .option("--caregiver <id>", "only this caregiver's routes")
    .option("--start-date <YYYY-MM-DD>", "the date of the first day; a calendar needs it unless the days are dates")
    .addOption(flags.encoding())
    .addHelpText(
      "after",
      exampleOnSamples(
        "hhc roster week.json result.json --plan cheapest --out roster.xlsx",
        "hhc roster week.json result.json --plan 3 --caregiver ana --start-date 2027-01-04 --out ana.ics",
      ),
    )
    .action(run);
}
