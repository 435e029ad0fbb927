/** A slice of a trail's memory. Read `values` directly, and write at `at + index` through the trail. */
export interface Field<T> {
  values: T;
  at: number;
}

/** Memory whose writes can be undone. Rejecting a move then costs no more than making it did. */
export class Trail {
  private readonly ints: Int32Array;
  private readonly reals: Float64Array;
  private intsUsed = 0;
  private realsUsed = 0;
  /** The log: a cell and its old value. Cells of `ints` are stored as their bitwise complement. */
  private cells = new Int32Array(2 ** 16);
  private olds = new Float64Array(2 ** 16);
  private top = 0;

  constructor(intCount: number, realCount: number) {
    this.ints = new Int32Array(intCount);
    this.reals = new Float64Array(realCount);
  }

  intField(length: number, fill = 0): Field<Int32Array> {
    const at = (this.intsUsed += length) - length;
    if (this.intsUsed > this.ints.length) throw new RangeError("The trail is too small for its fields");
    return { values: this.ints.subarray(at, at + length).fill(fill), at };
  }

  realField(length: number): Field<Float64Array> {
    const at = (this.realsUsed += length) - length;
    if (this.realsUsed > this.reals.length) throw new RangeError("The trail is too small for its fields");
    return { values: this.reals.subarray(at, at + length), at };
  }

  /** Makes room for this many writes. Writes do not check, so every operation calls it first. */
  reserve(writes: number): void {
    if (this.top + writes > this.cells.length) this.grow(2 * (this.top + writes));
  }

  private grow(length: number): void {
    const [cells, olds] = [new Int32Array(length), new Float64Array(length)];
    cells.set(this.cells);
    olds.set(this.olds);
    this.cells = cells;
    this.olds = olds;
  }

  setInt(cell: number, value: number): void {
    this.cells[this.top] = ~cell;
    this.olds[this.top++] = this.ints[cell];
    this.ints[cell] = value;
  }

  addInt(cell: number, change: number): void {
    this.setInt(cell, this.ints[cell] + change);
  }

  setReal(cell: number, value: number): void {
    this.cells[this.top] = cell;
    this.olds[this.top++] = this.reals[cell];
    this.reals[cell] = value;
  }

  addReal(cell: number, change: number): void {
    this.setReal(cell, this.reals[cell] + change);
  }

  /** A point to which `undo` can return. */
  mark(): number {
    return this.top;
  }

  /**
   * Keeps the log short while the same cells are written over and over: once it has grown long since a mark, only each
   * cell's oldest value stays. Marks that were taken after that one are void.
   */
  condense(mark: number): void {
    if (this.top - mark > 2 * (this.ints.length + this.reals.length)) this.keepOldest(mark);
  }

  private keepOldest(mark: number): void {
    const { cells, olds, ints, reals } = this;
    const seen = new Uint8Array(ints.length + reals.length);
    const end = this.top;
    this.top = mark;
    for (let k = mark; k < end; k++) {
      if (seen[ints.length + cells[k]] === 1) continue;
      seen[ints.length + cells[k]] = 1;
      cells[this.top] = cells[k];
      olds[this.top++] = olds[k];
    }
  }

  undo(mark: number): void {
    const { cells, olds, ints, reals } = this;
    for (let k = this.top - 1; k >= mark; k--) {
      const cell = cells[k];
      if (cell < 0) ints[~cell] = olds[k];
      else reals[cell] = olds[k];
    }
    this.top = mark;
  }

  /** Returns a function that puts all memory back as it is now, which is quicker than undoing a whole plan. */
  checkpoint(): () => void {
    const [ints, reals] = [this.ints.slice(), this.reals.slice()];
    return () => {
      this.ints.set(ints);
      this.reals.set(reals);
      this.top = 0;
    };
  }

  /** Makes all writes so far final. */
  commit(): void {
    this.top = 0;
  }
}
