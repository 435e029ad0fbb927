import { createRequire } from "node:module";
import type { Highs, ModelData } from "highs";
import type { Backend, Solution } from "./backend.js";
import type { Program } from "./program.js";

const FEASIBLE = 2;

let runtime: Promise<Highs> | undefined;

/** The HiGHS runtime of this thread. */
export function loadHighs(): Promise<Highs> {
  return (runtime ??= (createRequire(import.meta.url)("highs") as () => Promise<Highs>)());
}

export function modelData({ cost, lower, upper, integer, rows }: Program): ModelData {
  const starts = new Int32Array(rows.length + 1);
  rows.forEach((row, r) => (starts[r + 1] = starts[r] + row.columns.length));
  const [indices, values] = [new Int32Array(starts[rows.length]), new Float64Array(starts[rows.length])];
  rows.forEach((row, r) => {
    indices.set(row.columns, starts[r]);
    values.set(row.coefficients, starts[r]);
  });
  const size = { numCols: cost.length, numRows: rows.length };
  return {
    ...size,
    colCost: cost,
    colLower: lower,
    colUpper: upper,
    rowLower: rows.map((row) => row.lower),
    rowUpper: rows.map((row) => row.upper),
    matrix: { format: "csr", ...size, starts, indices, values },
    ...(integer.includes(1) ? { integrality: Int32Array.from(integer) } : {}),
  };
}

export async function load(): Promise<Backend> {
  const highs = await loadHighs();
  const { optimal, infeasible } = highs.constants.modelStatus;
  return (program, seconds) =>
    highs.withModel(modelData(program), (model): Solution => {
      model.options.set({
        output_flag: false,
        mip_rel_gap: 0,
        mip_abs_gap: 0,
        time_limit: Math.min(2e6, Math.max(0.01, seconds)),
      });
      const { modelStatus } = model.run();
      if (modelStatus === infeasible) return { status: "infeasible" };
      if (model.info.get("primal_solution_status") !== FEASIBLE) return { status: "stopped" };
      const { colValue: values, rowDual: duals } = model.getSolution();
      return modelStatus === optimal ? { status: "optimal", values, duals } : { status: "stopped", values };
    });
}
