import { describe, expect, test } from "vitest";
import { loadBackend, SOLVERS } from "../../../solvers/backends/backend.js";
import type { Program } from "../../../solvers/backends/program.js";

/** Least 3x + 2y + z with 2x + y ≥ 3.5, y ≤ 1 and z = 2. */
const program = (integer: number, more: Program["rows"] = []): Program => ({
  cost: Float64Array.of(3, 2, 1),
  lower: Float64Array.of(0, 0, 2),
  upper: Float64Array.of(Infinity, 1, 2),
  integer: Uint8Array.of(integer, integer, 0),
  rows: [{ columns: [0, 1], coefficients: [2, 1], lower: 3.5, upper: Infinity }, ...more],
});

describe.each(SOLVERS)("%s", async (name) => {
  const solve = await loadBackend(name);
  const values = (...expected: number[]) => expected.map((value) => expect.closeTo(value, 6));

  test("solves an LP and a MILP", () => {
    expect([...solve(program(0), 10).values!]).toEqual(values(1.75, 0, 2));
    expect([...solve(program(1), 10).values!]).toEqual(values(2, 0, 2));
  });

  test("proves infeasibility, of an empty row too", () => {
    expect(solve(program(1, [{ columns: [0], coefficients: [2], lower: 3, upper: 3 }]), 10)).toEqual({
      status: "infeasible",
    });
    expect(solve(program(1, [{ columns: [], coefficients: [], lower: 1, upper: 1 }]), 10)).toEqual({
      status: "infeasible",
    });
  });
});
