import { expect, test } from "vitest";
import { range } from "../../model/collections.js";
import { Trail } from "../../model/trail.js";

test("a condensed log stays short, and undoes to its mark and to those before", () => {
  const trail = new Trail(3, 3);
  const [ints, reals] = [trail.intField(3, 7), trail.realField(3)];
  trail.setReal(0, 0.5);
  trail.setInt(2, 8);
  const mark = trail.mark();
  for (const k of range(1000)) {
    trail.addInt(k % 3, 1);
    trail.addReal(k % 3, 1);
    trail.condense(mark);
    expect(trail.mark()).toBeLessThanOrEqual(mark + 12);
  }
  expect([...ints.values, ...reals.values]).toEqual([341, 340, 341, 334.5, 333, 333]);
  trail.undo(mark);
  expect([...ints.values, ...reals.values]).toEqual([7, 7, 8, 0.5, 0, 0]);
  trail.undo(0);
  expect([...ints.values, ...reals.values]).toEqual([7, 7, 7, 0, 0, 0]);
});
