import { inFile, InputError, inputError } from "../errors.js";
import type { Instance } from "../instance/schema.js";
import { instanceWarnings, validateInstance } from "../instance/validate.js";
import { RESULT_FORMAT, resultSchema, type StoredResult } from "../plan/result.js";
import { schemaFaults, valueAt } from "../schema-faults.js";
import { readBytes } from "./files.js";
import { readJson } from "./json.js";
import { looksLikeSolomon, parseSolomon } from "./solomon.js";
import type { ReadOptions } from "./source.js";
import { decodeText } from "./text.js";
import { fromUhhc, looksLikeUhhc } from "./uhhc.js";
import { looksLikeVrplib, parseVrplib } from "./vrplib.js";

function fromJson(document: unknown): Instance {
  if (valueAt(document, ["format"]) === RESULT_FORMAT) {
    throw inputError("format", "this is a result, not an instance", "Give the instance first, and then the result.");
  }
  return looksLikeUhhc(document) ? fromUhhc(document) : validateInstance(document);
}

function fromText(text: string): Instance {
  const head = text.trimStart().slice(0, 4096);
  if (/^([{[]|\/[/*])/.test(head)) return readJson(text, fromJson);
  if (looksLikeVrplib(head)) return parseVrplib(text);
  if (looksLikeSolomon(head)) return parseSolomon(text);
  const remedy = "Give an instance as JSON, a workbook, a folder of CSV files, Solomon, VRPLIB or UHHC.";
  throw inputError("", head ? "the format is not recognised" : "the file is empty", remedy);
}

/** Reads an instance from text in any of the text formats, which it recognises by content. */
export function parseInstance(content: string | Uint8Array, options: ReadOptions = {}): Instance {
  const instance = fromText(decodeText(typeof content === "string" ? Buffer.from(content) : content, options));
  if (options.onWarning) for (const warning of instanceWarnings(instance)) options.onWarning(warning);
  return instance;
}

/** Reads an instance from a file. Bad input throws an `InputError` that lists every fault. */
export async function readInstance(path: string, options: ReadOptions = {}): Promise<Instance> {
  const bytes = await readBytes(path);
  return inFile(path, () => parseInstance(bytes, options));
}

export function validateResult(document: unknown): StoredResult {
  const faults = schemaFaults(resultSchema, document);
  if (faults.length > 0) throw new InputError(faults);
  return document as StoredResult;
}

export async function readResult(path: string, options: ReadOptions = {}): Promise<StoredResult> {
  const bytes = await readBytes(path);
  return inFile(path, () => readJson(decodeText(bytes, options), validateResult));
}
