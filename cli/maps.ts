/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) remember(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** The first item of each key. */
export function uniqueBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  return [...groupBy(items, keyOf).values()].map((group) => group[0]!);
}

interface Cache<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** Returns the cached value for a key, and computes and stores it first if there is none. */
export function remember<Key, Value>(
  cache: Cache<Key, Value>,
  key: Key,
  compute: () => NoInfer<Value>,
): Value {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known!;
  const value = compute();
  cache.set(key, value);
  return value;
}

/** A function that computes its value on the first call. */
export function once<Value>(compute: () => Value): () => Value {
  let known: [Value] | undefined;
  return () => (known ??= [compute()])[0];
}
