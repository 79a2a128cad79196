/** The element at an index that must exist: a gap is a fault, never a silent zero. */
export function at<T>(list: readonly T[], index: number): T {
  const value = list[index];
  if (value === undefined) throw new RangeError(`no element ${index} among ${list.length}`);
  return value;
}

/** The whole numbers from `first` to `last`, both included. */
export function range(first: number, last: number): number[] {
  const numbers: number[] = [];
  for (let n = first; n <= last; n++) numbers.push(n);
  return numbers;
}

/** The number itself, or the nearer end of the span. */
export const clamp = (n: number, { from, to }: { from: number; to: number }): number => Math.min(Math.max(n, from), to);

/** The cached value for a key, made on first use. A cache that reaches `limit` starts afresh. */
export function cached<K, V>(cache: Map<K, V>, key: K, make: () => V, limit: number = Infinity): V {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    if (cache.size >= limit) cache.clear();
    cache.set(key, value);
  }
  return value;
}

/** The value that belongs to an object for as long as that lives, made on first use. */
export function cachedFor<K extends object, V>(cache: WeakMap<K, V>, owner: K, make: () => V): V {
  let value = cache.get(owner);
  if (value === undefined) {
    value = make();
    cache.set(owner, value);
  }
  return value;
}

/** The items by their key, in the order in which each key first occurs. */
export function groupedBy<T>(items: Iterable<T>, keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) cached(groups, keyOf(item), () => []).push(item);
  return groups;
}
