// What `hhc report` and `hhc roster` share.
import { inFile } from "../../model/errors.js";
import { readResult } from "../../model/formats/read.js";
import type { Instance } from "../../model/instance/schema.js";
import type { StoredResult } from "../../model/plan/result.js";
import { requireShowable } from "../../model/plan/shown-plans.js";
import { type InputFlags, loadInstance } from "../files.js";
import { counted } from "../text.js";

/** Reads an instance and a result, and refuses the result unless it is a sound one of that instance. */
export async function loadSolved(
  path: string,
  resultPath: string,
  { encoding }: InputFlags,
): Promise<{ instance: Instance; result: StoredResult }> {
  const instance = await loadInstance(path, { encoding });
  const result = await readResult(resultPath, { encoding });
  inFile(resultPath, () => requireShowable(instance, result));
  return { instance, result };
}

/** The words that mark a partial plan. With every visit made, `minVisits` is the only rule it can still break. */
export function partialMark(unserved: number): string {
  const lack = unserved > 0 ? `${counted(unserved, "visit")} unserved` : "every visit is made, but check minVisits";
  return `PARTIAL PLAN: ${lack}`;
}

/** A display name with its id, since names need not be unique. */
export function labelOf({ id, name }: { id: string; name?: string }): string {
  return name && name !== id ? `${name} (${id})` : id;
}
