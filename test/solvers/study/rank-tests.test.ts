import { describe, expect, it } from "vitest";
import { friedman, holm, mannWhitney, ranks, signedRank } from "../../../solvers/study/rank-tests.js";
import { meanInterval } from "../../../solvers/study/statistics.js";

describe("published examples", () => {
  it("Mann–Whitney: ages at diagnosis, from SciPy's page on mannwhitneyu", () => {
    const males = [19, 22, 16, 29, 24];
    const females = [20, 11, 17, 12];
    expect(mannWhitney(males, females)).toEqual({ u: 17, p: expect.closeTo(0.1111111111, 9), a12: 0.85 });
    expect(mannWhitney(males, females, false).p).toBeCloseTo(0.11134688653314041, 9);
  });

  it("signed ranks: heights of corn plants, from SciPy's page on wilcoxon", () => {
    const differences = [6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75];
    expect(signedRank(differences)).toEqual({ w: 24, p: 0.041259765625, rankBiserial: expect.closeTo(0.6, 12) });
  });

  it("Friedman: pulse rates, from SciPy's tutorial on friedmanchisquare", () => {
    const before = [72, 96, 88, 92, 74, 76, 82];
    const after = [120, 120, 132, 120, 101, 96, 112];
    const later = [76, 95, 104, 96, 84, 72, 76];
    // The rank sums are 10, 21 and 11, so χ² = 662/7 − 84. With two degrees of freedom, p = exp(−χ²/2).
    expect(friedman(before.map((pulse, k) => [pulse, after[k], later[k]]))).toEqual({
      meanRanks: [10 / 7, 3, 11 / 7],
      chi2: expect.closeTo(74 / 7, 10),
      p: expect.closeTo(Math.exp(-37 / 7), 8),
    });
  });

  it("Holm: Wikipedia's four hypotheses, of which the first and the last are rejected", () => {
    expect(holm([0.01, 0.04, 0.03, 0.005])).toEqual([0.03, 0.06, 0.06, 0.02].map((p) => expect.closeTo(p, 12)));
  });
});

describe("ties", () => {
  it("share their ranks", () => {
    expect(ranks([7, 3, 7, 1])).toEqual([3.5, 2, 3.5, 1]);
  });

  it("are counted exactly", () => {
    // Ranks 1, 2.5, 2.5, 4, 5. Of the ten pairs, two sum to 3.5 or less.
    expect(mannWhitney([1, 2], [2, 3, 4])).toEqual({ u: 0.5, p: 0.4, a12: 0.5 / 6 });
    // Ranks 1.5, 1.5, 3. Three of the eight signings have a positive sum of 4.5 or more.
    expect(signedRank([0, -1, 1, 2])).toMatchObject({ w: 1.5, p: 0.75 });
    // Rank sums 2.5, 3.5, 6 give 3.25, and one tie of two divides it by 1 − 6/48.
    expect(
      friedman([
        [1, 1, 2],
        [1, 2, 3],
      ]).chi2,
    ).toBeCloseTo(3.25 / 0.875, 12);
  });

  it("throughout are no evidence", () => {
    for (const exact of [true, false]) expect(mannWhitney([1, 1], [1, 1], exact)).toMatchObject({ p: 1, a12: 0.5 });
    expect(signedRank([0, 0])).toEqual({ w: 0, p: 1, rankBiserial: 0 });
    expect(
      friedman([
        [1, 1],
        [2, 2],
      ]).p,
    ).toBe(1);
  });
});

it("gives a mean its t interval", () => {
  // With two degrees of freedom the quantile has a closed form.
  const margin = (0.95 * Math.sqrt(2 / (1 - 0.95 ** 2))) / Math.sqrt(3);
  expect(meanInterval([1, 2, 3])).toEqual({
    mean: 2,
    low: expect.closeTo(2 - margin, 6),
    high: expect.closeTo(2 + margin, 6),
  });
  expect(meanInterval([4])).toEqual({ mean: 4 });
});
