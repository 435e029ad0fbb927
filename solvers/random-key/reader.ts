import type { Encoding } from "./encoding.js";

/** Keeps rounding noise from moving a key across the edge of a choice. */
const MARGIN = 1e-12;

/**
 * Turns keys into choices. While `watching`, it also notes for each key the range in which every choice that the key
 * took part in comes out the same. A change of one key within its range cannot change the plan.
 */
export class Reader {
  private keys: Float64Array = new Float64Array();
  private watching = false;
  /** By visit: the moment in its window that its order key stands for. */
  private readonly moment: Float64Array;
  /** By key: the open range. For an order key it is a range of moments. */
  private readonly low: Float64Array;
  private readonly high: Float64Array;

  constructor(
    private readonly encoding: Encoding,
    private readonly open: Float64Array,
  ) {
    this.moment = new Float64Array(open.length);
    this.low = new Float64Array(encoding.size);
    this.high = new Float64Array(encoding.size);
  }

  load(keys: Float64Array, watching: boolean): void {
    const { moment, open } = this;
    const { orderKeys, span } = this.encoding;
    this.keys = keys;
    this.watching = watching;
    for (let visit = 0; visit < open.length; visit++)
      moment[visit] = open[visit] + keys[orderKeys + visit] * span[visit];
    if (!watching) return;
    this.low.fill(-Infinity);
    this.high.fill(Infinity);
  }

  /** The choice that a key picks when all have an equal share of the interval from 0 to 1. */
  even(at: number, choices: number): number {
    const choice = this.share(at, choices);
    if (this.watching) this.confine(at, choice, choice + 1, choices);
    return choice;
  }

  /** The choice that a key picks from a ranked list, in which each has half the share of the one before it. */
  ranked(at: number, choices: number): number {
    const shares = (1 << choices) - 1;
    const rank = Math.clz32(shares - this.share(at, shares)) - Math.clz32(shares);
    if (this.watching) this.confine(at, shares - (shares >> rank), shares - (shares >> (rank + 1)), shares);
    return rank;
  }

  /** Whether the order keys put one visit before another. */
  precedes(a: number, b: number): boolean {
    const first = this.moment[a] <= this.moment[b];
    if (this.watching) this.separate(first ? a : b, first ? b : a);
    return first;
  }

  /** Whether the plan that was last watched is sure to stay as it is if one of its keys becomes `keys[at]`. */
  tolerates(keys: Float64Array, at: number): boolean {
    const { orderKeys, span } = this.encoding;
    const visit = at - orderKeys;
    const value = visit >= 0 && visit < span.length ? this.open[visit] + keys[at] * span[visit] : keys[at];
    return value > this.low[at] && value < this.high[at];
  }

  private share(at: number, shares: number): number {
    return Math.max(0, Math.min(shares - 1, (this.keys[at] * shares) | 0));
  }

  private confine(at: number, from: number, to: number, shares: number): void {
    if (from > 0) this.low[at] = Math.max(this.low[at], from / shares + MARGIN);
    if (to < shares) this.high[at] = Math.min(this.high[at], to / shares - MARGIN);
  }

  private separate(earlier: number, later: number): void {
    const { orderKeys } = this.encoding;
    this.high[orderKeys + earlier] = Math.min(this.high[orderKeys + earlier], this.moment[later]);
    this.low[orderKeys + later] = Math.max(this.low[orderKeys + later], this.moment[earlier]);
  }
}
