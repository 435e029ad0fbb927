import { z } from "zod";
import type { ObjectiveName } from "../rules/objectives.js";
import { requireShape } from "../schema-faults.js";
import type { BiobjectiveModel } from "./arc-model.js";
import type { Variable } from "./expression.js";
import { lpLines } from "./lp-writer.js";
import type { Row, Terms } from "./milp.js";
import { mpsLines } from "./mps-writer.js";
import { labelOf, uniqueNames } from "./names.js";

export interface ExportOptions {
  /** CPLEX LP (the default) or free MPS. */
  format?: "lp" | "mps";
  /** What to minimise. The default is `cost`. */
  objective?: ObjectiveName;
  /** Bounds on the objectives, which become the rows `max_time` and `max_cost`. */
  maxTime?: number;
  maxCost?: number;
}

const limit = z.number("a finite number, or nothing for no bound").optional();
const optionsSchema = z.strictObject({
  format: z.enum(["lp", "mps"]).optional(),
  objective: z.enum(["time", "cost"]).optional(),
  maxTime: limit,
  maxCost: limit,
});

/** A model ready to write: every name is legal and unique, and there is a column and a row. */
export interface NamedModel {
  objective: Terms & { name: string };
  columns: (Pick<Variable, "integer" | "lower" | "upper"> & { name: string })[];
  rows: Omit<Row, "index">[];
}

function nameModel(model: BiobjectiveModel, { objective = "cost", maxTime, maxCost }: ExportOptions): NamedModel {
  const { milp } = model;
  const rows = [...milp.rows];
  for (const [name, bound] of [
    ["time", maxTime],
    ["cost", maxCost],
  ] as const) {
    if (bound === undefined) continue;
    rows.push({ name: "max", index: [name], sense: "<=", bound, ...milp.termsOf(model[name]) });
  }
  // Readers refuse a file with no rows or no columns, which is what an instance without patients gives.
  if (rows.length === 0)
    rows.push({ name: "empty", index: ["model"], sense: ">=", bound: 0, columns: [], coefficients: [] });
  const variables =
    milp.columns.length > 0 ? milp.columns : [{ family: "zero", index: [], integer: true, lower: 0, upper: 0 }];

  const columnNames = uniqueNames(variables.map(({ family, index }) => labelOf(family, index)));
  const [name, ...rowNames] = uniqueNames([objective, ...rows.map((row) => labelOf(row.name, row.index))]);
  return {
    objective: { name, ...milp.termsOf(model[objective]) },
    columns: variables.map(({ integer, lower, upper }, k) => ({ name: columnNames[k], integer, lower, upper })),
    rows: rows.map((row, k) => ({ ...row, name: rowNames[k] })),
  };
}

/** The model as the text of a CPLEX LP or free MPS file. */
export function exportModel(model: BiobjectiveModel, options: ExportOptions = {}): string {
  requireShape(optionsSchema, options);
  const write = options.format === "mps" ? mpsLines : lpLines;
  return `${[...write(nameModel(model, options))].join("\n")}\n`;
}
