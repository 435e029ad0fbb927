import type { Point } from "../../model/plan/plan.js";
import type { Method } from "../method.js";
import { withStopFlag } from "../threads/clock.js";
import { Thread } from "../threads/thread.js";
import { DEFAULT_ITERATIONS, type KeyMethod, withDefaults } from "./parameters.js";
import type * as worker from "./worker.js";

const REPORT_MILLISECONDS = 250;

/** One of the paper's algorithms. Each is sequential, so it runs on one worker whatever `threads` says. */
function keyMethod(method: KeyMethod): Method {
  return async ({ problem, settings, deadline, signal, report }) => {
    const open = deadline === Infinity && settings.evaluations === undefined && settings.iterations === undefined;
    const chosen = {
      parameters: withDefaults(method, settings.parameters),
      threads: 1,
      ...(open ? { iterations: DEFAULT_ITERATIONS[method] } : {}),
    };
    const task = { problem, settings: { ...settings, ...chosen }, deadline };
    const gauge = new Float64Array(new SharedArrayBuffer(3 * Float64Array.BYTES_PER_ELEMENT));
    const show = (): void => report(method, new Array<Point>(gauge[0]).fill({ time: gauge[1], cost: gauge[2] }));
    const thread = new Thread<typeof worker>("random-key/worker");
    const ticker = setInterval(show, REPORT_MILLISECONDS);
    try {
      const found = await withStopFlag(signal, (stop) => thread.call("work", { ...task, method, stop, gauge }));
      report(method, found.front);
      return { ...found, method, chosen };
    } finally {
      clearInterval(ticker);
      await thread.close();
    }
  };
}

export const keyMethods: Record<KeyMethod, Method> = {
  iseo: keyMethod("iseo"),
  seo: keyMethod("seo"),
  ffa: keyMethod("ffa"),
  abc: keyMethod("abc"),
};
