// Two-sided rank tests. Tied values share the mean of their ranks.
import jStat from "jstat";
import { groupBy, range, total } from "../../model/collections.js";

/** Up to this many values in all, the rank-sum test is exact. */
const MOST_EXACT = 60;

const sum = (values: readonly number[]): number => total(values, (value) => value);

/** Ranks from 1 for the least value. */
export function ranks(values: readonly number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return values.map((value) => (sorted.indexOf(value) + sorted.lastIndexOf(value)) / 2 + 1);
}

/** Σ(t³ − t) over the groups of t equal values. */
function ties(values: readonly number[]): number {
  return total(groupBy(values, (value) => value).values(), ({ length }) => length ** 3 - length);
}

/** Twice the smaller tail at `observed`, of a distribution given as a weight for each whole number. */
function twoSided(weights: Float64Array, observed: number): number {
  const mass = (part: Float64Array): number => total(part, (weight) => weight);
  const tail = Math.min(mass(weights.subarray(0, observed + 1)), mass(weights.subarray(observed)));
  return Math.min(1, (2 * tail) / mass(weights));
}

/** For each sum, in how many ways `count` of the whole numbers make it. */
function subsetSums(numbers: readonly number[], count: number): Float64Array {
  const ways = range(count + 1).map(() => new Float64Array(sum(numbers) + 1));
  ways[0][0] = 1;
  for (const number of numbers) {
    for (let size = count; size > 0; size--) {
      const [to, from] = [ways[size], ways[size - 1]];
      for (let at = number; at < to.length; at++) to[at] += from[at - number];
    }
  }
  return ways[count];
}

/**
 * The Mann–Whitney test of two independent samples. `a12` is Vargha and Delaney's effect size: the chance that a value
 * of `a` exceeds one of `b`, with a tie counting half. Large samples take the normal approximation.
 */
export function mannWhitney(
  a: readonly number[],
  b: readonly number[],
  exact = a.length + b.length <= MOST_EXACT,
): { u: number; p: number; a12: number } {
  const [m, n, all] = [a.length, b.length, ranks([...a, ...b])];
  const rankSum = sum(all.slice(0, m));
  const u = rankSum - (m * (m + 1)) / 2;
  const a12 = u / (m * n);
  const doubled = all.map((rank) => 2 * rank);
  if (exact) return { u, a12, p: twoSided(subsetSums(doubled, m), 2 * rankSum) };
  const variance = ((m * n) / 12) * (m + n + 1 - ties(all) / ((m + n) * (m + n - 1)));
  const excess = Math.abs(u - (m * n) / 2) - 0.5;
  return { u, a12, p: excess > 0 ? 2 * jStat.normal.cdf(-excess / Math.sqrt(variance), 0, 1) : 1 };
}

/** Wilcoxon's exact signed-rank test. Zeros are dropped. The effect size runs from −1, all negative, to 1, all positive. */
export function signedRank(differences: readonly number[]): { w: number; p: number; rankBiserial: number } {
  const moved = differences.filter((difference) => difference !== 0);
  const all = ranks(moved.map(Math.abs));
  const [whole, positive] = [sum(all), sum(all.filter((_, k) => moved[k] > 0))];
  const chances = new Float64Array(2 * whole + 1);
  chances[0] = 1;
  for (const rank of all) {
    for (let at = chances.length - 1; at >= 0; at--)
      chances[at] = (chances[at] + (at >= 2 * rank ? chances[at - 2 * rank] : 0)) / 2;
  }
  return {
    w: Math.min(positive, whole - positive),
    p: twoSided(chances, 2 * positive),
    rankBiserial: whole > 0 ? (2 * positive) / whole - 1 : 0,
  };
}

/** Friedman's test, by its χ² approximation. Each block holds one value for each treatment. */
export function friedman(blocks: readonly (readonly number[])[]): { meanRanks: number[]; chi2: number; p: number } {
  const [n, k, ranked] = [blocks.length, blocks[0].length, blocks.map(ranks)];
  const meanRanks = range(k).map((j) => total(ranked, (block) => block[j]) / n);
  const spread = total(meanRanks, (rank) => (rank - (k + 1) / 2) ** 2);
  const chi2 = spread && (12 * n * spread) / (k * (k + 1)) / (1 - total(blocks, ties) / (n * (k ** 3 - k)));
  return { meanRanks, chi2, p: chi2 > 0 ? 1 - jStat.chisquare.cdf(chi2, k - 1) : 1 };
}

/** Holm's step-down adjustment of a family of p-values. */
export function holm(p: readonly number[]): number[] {
  const adjusted = [...p];
  let floor = 0;
  for (const [step, k] of [...p.keys()].sort((a, b) => p[a] - p[b]).entries())
    adjusted[k] = floor = Math.max(floor, Math.min(1, (p.length - step) * p[k]));
  return adjusted;
}
