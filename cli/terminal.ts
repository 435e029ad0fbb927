import { fileError } from "../model/formats/files.js";

export const EXIT = { done: 0, failed: 1, badInput: 2, internal: 70, interrupted: 130 } as const;

/** Shows control characters, such as those in users' ids, as escapes, so that they cannot drive the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** A result, on standard output. */
export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

/** A message, on standard error. */
export function tell(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${printable(text)}\n`);
}

/** A reader that closes its pipe, as `head` does, has seen enough. Any other failure to print is an error. */
export function guardStreams(): void {
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || process.exitCode === EXIT.badInput) return;
    tell(fileError("standard output", error, "cannot be written").message);
    process.exitCode = EXIT.badInput;
  });
}

/** Two signals closer than this are one key press, which a wrapper such as npm has passed on. */
const ECHO_MILLISECONDS = 500;

/** A signal that fires on Ctrl-C or SIGTERM. A second Ctrl-C ends the process at once. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  let first = Infinity;
  const interrupt = (): void => {
    if (performance.now() > first + ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
    if (controller.signal.aborted) return;
    first = performance.now();
    tell("Stopping, and keeping what was found. Press Ctrl-C again to quit at once.");
    controller.abort();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  return controller.signal;
}
