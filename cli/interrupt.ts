// Ctrl-C. Until a command has something to keep, it quits. From then on it finishes, unless it is asked twice.
import { setImmediate } from "node:timers/promises";
import { runInNewContext } from "node:vm";
import { EXIT, tell } from "./terminal.js";

/** Two signals closer than this are one key press, which a wrapper such as npm has passed on. */
const ECHO_MILLISECONDS = 500;

function quit(): never {
  tell("Interrupted. No file was changed.");
  // `process.exit` would wait for a read that is blocked on a pipe.
  process.removeAllListeners("SIGINT").kill(process.pid, "SIGINT");
  process.exit(EXIT.interrupted);
}

/** For the start of a command, when it has written nothing. */
export function quitOnInterrupt(): void {
  process.on("SIGINT", quit);
}

/** Runs a long computation that writes nothing. It blocks the thread, so a listener would only hear Ctrl-C after it. */
export function breakable<T>(compute: () => T): T {
  try {
    return runInNewContext("compute()", { compute }, { breakOnSigint: true, displayErrors: false }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_INTERRUPTED") quit();
    throw error;
  }
}

/** From now on, Ctrl-C or SIGTERM only fires this signal. A second one ends the process at once. */
export function interruption(response = "Stopping, and keeping what was found."): AbortSignal {
  const controller = new AbortController();
  let first = Infinity;
  const interrupt = (): void => {
    if (performance.now() > first + ECHO_MILLISECONDS) process.exit(EXIT.interrupted);
    if (controller.signal.aborted) return;
    first = performance.now();
    tell(`${response} Press Ctrl-C again to quit at once.`);
    controller.abort();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt).off("SIGINT", quit);
  return controller.signal;
}

/** A command's last step. It does not start after Ctrl-C, and is not cut short by it, so it leaves no temporary file. */
export async function finishWriting(write: () => Promise<void>): Promise<void> {
  // A signal that came while the thread was busy is heard between these two turns of the event loop.
  await setImmediate();
  await setImmediate();
  interruption("Finishing the output that is being written.");
  await write();
}
