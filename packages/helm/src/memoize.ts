const MAX_ENTRIES = 4096;

/** Charts parse the same few versions, ranges and patterns thousands of times. */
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
