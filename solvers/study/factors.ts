/** What a sensitivity analysis can vary. */
export const FACTORS = ["transport-cost", "staff", "penalty", "max-distance", "working-time"] as const;
export type Factor = (typeof FACTORS)[number];

/** The factors whose cases are multiples of the instance's own values. */
export type ScaledFactor = Exclude<Factor, "staff">;
