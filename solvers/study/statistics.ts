import jStat from "jstat";

/** The values that are there. */
export function present(values: readonly (number | undefined)[]): number[] {
  return values.filter((value) => value !== undefined);
}

export function mean(values: readonly number[]): number | undefined {
  return values.length > 0 ? jStat.mean(values) : undefined;
}

export function median(values: readonly number[]): number | undefined {
  return values.length > 0 ? jStat.median(values) : undefined;
}

/** The mean with its 95% confidence interval by Student's t. One value has no interval. */
export function meanInterval(values: readonly number[]): { mean?: number; low?: number; high?: number } {
  const [n, center] = [values.length, mean(values)];
  if (center === undefined || n < 2) return { mean: center };
  const margin = (jStat.studentt.inv(0.975, n - 1) * jStat.stdev(values, true)) / Math.sqrt(n);
  return { mean: center, low: center - margin, high: center + margin };
}
