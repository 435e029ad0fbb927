import { describeFault } from "../model/errors.js";
import { readInstance } from "../model/formats/read.js";
import type { Instance } from "../model/instance/schema.js";
import { tell } from "./terminal.js";

export interface InputFlags {
  encoding?: string;
}

/** Reads an instance, and shows its warnings. */
export function loadInstance(path: string, { encoding }: InputFlags): Promise<Instance> {
  return readInstance(path, { encoding, onWarning: (warning) => tell(`warning: ${describeFault(warning, path)}`) });
}
