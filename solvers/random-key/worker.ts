import type { Outcome } from "../method.js";
import { isRaised, type StopFlag } from "../threads/clock.js";
import { abc } from "./abc.js";
import { drive, type Task } from "./drive.js";
import { ffa } from "./ffa.js";
import { iseo } from "./iseo.js";
import type { KeySearch } from "./key-search.js";
import { DEFAULT_ITERATIONS, type KeyMethod, type ParametersOf } from "./parameters.js";
import { seo } from "./seo.js";

const ALGORITHMS: { [M in KeyMethod]: (search: KeySearch, parameters: ParametersOf<M>, iterations: number) => void } = {
  iseo,
  seo,
  ffa,
  abc,
};

interface Order<M extends KeyMethod> extends Task {
  method: M;
  stop: StopFlag;
  /** Shared memory in which the worker keeps the front's size, least time and least cost. */
  gauge: Float64Array;
}

export function work<M extends KeyMethod>({ method, stop, gauge, ...task }: Order<M>): Omit<Outcome, "method"> {
  const { parameters, iterations = DEFAULT_ITERATIONS[method] } = task.settings;
  return drive(
    task,
    (search) => ALGORITHMS[method](search, parameters as ParametersOf<M>, iterations),
    (front) => {
      if (front.length > 0) gauge.set([front.length, front[0].time, front[front.length - 1].cost]);
      return isRaised(stop);
    },
  );
}
