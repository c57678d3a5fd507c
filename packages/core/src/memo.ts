const MAX_ENTRIES = 4096;

/** The entry for `key`, computed on first use. */
export function remembered<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  compute: () => Value,
): Value {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = compute()));
  return value;
}

/**
 * Remembers the results of `parse`, because charts parse the same few versions, ranges and patterns thousands
 * of times.
 */
export function memoize<T>(parse: (text: string) => T): (text: string) => T {
  const cache = new Map<string, T>();
  return (text) => {
    if (cache.has(text)) return cache.get(text) as T;
    if (cache.size >= MAX_ENTRIES) cache.clear();
    const result = parse(text);
    cache.set(text, result);
    return result;
  };
}

/** A function that computes its result on the first call, and gives the same one after that. */
export function once<T>(compute: () => T): () => T {
  let result: { readonly value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}
