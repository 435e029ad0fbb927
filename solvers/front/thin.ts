import type { Point } from "../../model/plan/plan.js";

/**
 * At most `count` points of a sorted front, with both ends; a single one is the cheapest. It drops, one at a time,
 * the point that adds least to the hypervolume, which keeps the rest spread out and on the front's corners.
 */
export function thin<T extends Point>(front: readonly T[], count: number): T[] {
  if (front.length <= count) return [...front];
  if (count === 1) return front.slice(-1);
  const kept = [...front];
  const share = (k: number): number =>
    k === 0 || k === kept.length - 1 ? Infinity : (kept[k + 1].time - kept[k].time) * (kept[k - 1].cost - kept[k].cost);
  const shares = kept.map((_, k) => share(k));
  while (kept.length > count) {
    let least = 1;
    for (let k = 2; k < shares.length; k++) if (shares[k] < shares[least]) least = k;
    kept.splice(least, 1);
    shares.splice(least, 1);
    shares[least - 1] = share(least - 1);
    shares[least] = share(least);
  }
  return kept;
}
