import type { Random } from "../../../model/random.js";

/** A cache of fixed size from keys to numbers. A new entry replaces the one in its slot. */
export class Memo {
  private readonly cells: Float64Array;
  private readonly mask: number;

  constructor(bits: number) {
    this.cells = new Float64Array(2 << bits);
    this.mask = (1 << bits) - 1;
  }

  /** −1 if the key is not there. */
  get(key: number): number {
    const slot = (key & this.mask) << 1;
    return this.cells[slot] === key ? this.cells[slot + 1] : -1;
  }

  set(key: number, value: number): void {
    const slot = (key & this.mask) << 1;
    this.cells[slot] = key;
    this.cells[slot + 1] = value;
  }
}

/** A set's key is the sum of its members' keys. Each has 46 random bits, so sums of up to 128 are exact. */
export function drawKeys(keys: Float64Array, random: Random): void {
  for (let k = 0; k < keys.length; k++) keys[k] = (1 + random.below(2 ** 22 - 1)) * 2 ** 24 + random.below(2 ** 24);
}

/** The position of the lowest bit that is set. */
export function lowest(mask: number): number {
  return 31 - Math.clz32(mask & -mask);
}
