// npm run bench -- DATA [SUITE...]
import { availableParallelism, cpus } from "node:os";
import { print, tell } from "../cli/terminal.js";
import { table } from "../cli/text.js";
import { messageOf } from "../model/errors.js";
import { Data, type Suite } from "./data.js";
import { decoderSpeed } from "./decoder.js";
import { EXACT_SUITES } from "./exact.js";
import { keyFronts } from "./key-fronts.js";
import { SEARCH_SUITES } from "./search.js";

const KEY_SUITES: Record<string, Suite> = { decoder: decoderSpeed, "key-fronts": keyFronts };
const SUITES = { ...SEARCH_SUITES, ...EXACT_SUITES, ...KEY_SUITES };
const GROUPS = new Map([
  ["search", Object.keys(SEARCH_SUITES)],
  ["exact", Object.keys(EXACT_SUITES)],
  ["keys", Object.keys(KEY_SUITES)],
]);

const [folder, ...asked] = process.argv.slice(2);
const names = (asked.length > 0 ? asked : ["search"]).flatMap((name) => GROUPS.get(name) ?? name);
if (!folder || names.some((name) => !Object.hasOwn(SUITES, name))) {
  tell(
    `Usage: npm run bench -- DATA [SUITE...]\nSuites: ${[...GROUPS].map(([group, own]) => `${group} (${own.join(", ")})`).join(", ")}`,
  );
  process.exit(2);
}

const rows: string[][] = [];
for (const name of names) {
  try {
    for await (const [work, limit, measured, target, met] of SUITES[name](new Data(folder))) {
      rows.push([work, limit, measured, target, met ? "yes" : "NO"]);
      tell(`${work}: ${measured}`);
    }
  } catch (error) {
    rows.push([name, "", `failed: ${messageOf(error)}`, "", "NO"]);
  }
}
print(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node.js ${process.versions.node}\n`);
print(table(["work", "limit", "measured", "target", "met"], rows));
process.exitCode = rows.every((row) => row[4] === "yes") ? 0 : 1;
