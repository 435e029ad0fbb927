import seedrandom from "seedrandom";

/**
 * A seeded stream of random numbers. seedrandom turns the seed into the state of a 32-bit xorshift generator,
 * whose steps are inlined into hot loops without allocating.
 */
export class Random {
  private readonly state: Int32Array;

  /** Different labels, such as a seed and a thread's number, give independent streams. */
  constructor(...labels: (string | number)[]) {
    const source = seedrandom(labels.join("/"));
    this.state = Int32Array.from({ length: 4 }, () => source.int32() | 1);
  }

  /** Uniform on the open interval (0, 1). */
  next(): number {
    const state = this.state;
    const t = state[0] ^ (state[0] << 11);
    const w = state[3];
    state[0] = state[1];
    state[1] = state[2];
    state[2] = w;
    const bits = w ^ (w >>> 19) ^ t ^ (t >>> 8);
    state[3] = bits;
    return ((bits >>> 0) + 0.5) / 4294967296;
  }

  /** A whole number from 0 to count − 1. */
  below(count: number): number {
    return (this.next() * count) | 0;
  }

  /** One of low, low + step, …, high. */
  between(low: number, high: number, step = 1): number {
    return low + step * this.below(Math.floor((high - low) / step) + 1);
  }

  pick<T>(items: ArrayLike<T>): T {
    return items[this.below(items.length)];
  }

  /** Shuffles the first `count` items in place. */
  shuffle<T extends { [index: number]: unknown; length: number }>(items: T, count = items.length): T {
    for (let i = count - 1; i > 0; i--) {
      const j = this.below(i + 1);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
    return items;
  }
}
