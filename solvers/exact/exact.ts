import type { Method } from "../method.js";
import { withPartialPlan } from "../search/search.js";
import { prove } from "./prove.js";

export const exact: Method = async (run) => {
  const { solver = "glpk", formulation = "arcs" } = run.settings;
  const outcome = await prove(run, { problem: run.problem, solver });
  return withPartialPlan(run, { ...outcome, chosen: { solver, formulation } });
};
