/** About as many steps of splitting and sequencing as one iteration of the walker takes time for. */
const STEPS_PER_ITERATION = 200;

/** Thrown out of a computation that has passed its limit. */
export class Overrun extends Error {}

/** Counts work in steps, so that it can be budgeted and bounded without a clock. */
export class Meter {
  private steps = 0.5;
  private collected = 0;
  private limit = Infinity;

  /** The whole iterations of work since it was last asked. */
  collect(): number {
    const before = this.collected;
    return (this.collected = Math.floor(this.steps / STEPS_PER_ITERATION)) - before;
  }

  /** From now on, more work than this throws an `Overrun`. */
  allow(iterations: number): void {
    this.limit = this.steps + iterations * STEPS_PER_ITERATION;
  }

  add(steps: number): void {
    if ((this.steps += steps) > this.limit) throw new Overrun();
  }
}
