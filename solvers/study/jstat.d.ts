// jstat ships no types. These are the functions that are used.
declare module "jstat" {
  const jStat: {
    mean(values: readonly number[]): number;
    median(values: readonly number[]): number;
    stdev(values: readonly number[], ofSample: boolean): number;
    chisquare: { cdf(x: number, degrees: number): number };
    normal: { cdf(x: number, mean: number, deviation: number): number };
    studentt: { inv(p: number, degrees: number): number };
  };
  export default jStat;
}
