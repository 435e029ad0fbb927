import type { Entities } from "./instance/entities.js";
import { resolveEntities } from "./instance/resolve.js";
import type { Instance } from "./instance/schema.js";
import { validateInstance } from "./instance/validate.js";
import { RULES } from "./rules/index.js";
import { type Limits, noLimits } from "./rules/limits.js";
import type { Rule } from "./rules/rule.js";

/** An instance as solvers see it: its entities, and the limits that the rules put on them. */
export interface Problem extends Entities {
  limits: Limits;
}

/** Validates an instance and compiles it under the rules. */
export function compile(instance: Instance, rules: readonly Rule[] = RULES): Problem {
  const entities = resolveEntities(validateInstance(instance));
  const limits = noLimits(entities);
  for (const rule of rules) rule.limit?.(entities, limits);
  return { ...entities, limits };
}
