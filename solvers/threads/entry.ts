// What every worker thread starts with.
import { pathToFileURL } from "node:url";

export interface Call {
  file: string;
  name: string;
  input: unknown;
}

// Solvers print from WebAssembly, most of all when they abort. The library never prints.
Object.assign(console, Object.fromEntries(["log", "info", "warn", "error"].map((name) => [name, () => undefined])));

export default async function run({ file, name, input }: Call): Promise<unknown> {
  const tasks = (await import(pathToFileURL(file).href)) as Record<string, (input: unknown) => unknown>;
  return tasks[name](input);
}
