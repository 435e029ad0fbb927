/** 0, 1, …, count − 1. */
export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function total<T>(items: Iterable<T>, valueOf: (item: T) => number): number {
  let sum = 0;
  for (const item of items) sum += valueOf(item);
  return sum;
}

/** The least value, or Infinity for no items. Unlike `Math.min(...)`, it takes lists of any length. */
export function least<T>(items: Iterable<T>, valueOf: (item: T) => number): number {
  let min = Infinity;
  for (const item of items) min = Math.min(min, valueOf(item));
  return min;
}

/** The greatest value, or −Infinity for no items. */
export function greatest<T>(items: Iterable<T>, valueOf: (item: T) => number): number {
  return -least(items, (item) => -valueOf(item));
}

/** The first item of least value. `items` must not be empty. */
export function leastBy<T>(items: readonly T[], valueOf: (item: T) => number): T {
  return items.reduce((best, item) => (valueOf(item) < valueOf(best) ? item : best));
}

export function byId<T extends { id: string }>(items: readonly T[]): Map<string, T> {
  return new Map(items.map((item) => [item.id, item]));
}
