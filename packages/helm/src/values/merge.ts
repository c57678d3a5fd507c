import type { Dict, Value } from '@nx-manifests/gotemplate';
import { remarksOf, withRemarks } from './remarks';

/**
 * Merges as Helm merges two `-f` files. Maps are merged, and any other value replaces the lower one. Nulls
 * are kept, because they delete defaults during the render. The inputs are not changed, and the result shares
 * parts with them.
 */
export function mergeValues(lower: Dict, higher: Dict): Dict {
  return withRemarks(mergeMaps(lower, higher), [...remarksOf(lower), ...remarksOf(higher)]);
}

function mergeMaps(lower: Dict, higher: Dict): Dict {
  const merged = new Map(lower);
  for (const [key, value] of higher) {
    const below = merged.get(key);
    merged.set(key, value instanceof Map && below instanceof Map ? mergeMaps(below, value) : value);
  }
  return merged;
}

export function copyValues(values: Dict): Dict {
  const copy: Dict = new Map();
  // Unlike `for…of`, `forEach` makes no pair for each entry, and every render copies all its values.
  values.forEach((value, key) => copy.set(key, copyValue(value)));
  return copy;
}

export function copyValue(value: Value): Value {
  if (typeof value !== 'object') return value;
  if (value instanceof Map) return copyValues(value);
  return Array.isArray(value) ? value.map(copyValue) : value;
}

/** The value at a dotted path such as `db.auth.enabled`. */
export function valueAt(values: Dict, path: string): Value {
  return path.split('.').reduce<Value>((map, key) => (map instanceof Map ? map.get(key) : undefined), values);
}
