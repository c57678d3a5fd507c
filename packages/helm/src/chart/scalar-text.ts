import { formatValue, type ByteString, type Dict, type Value } from '@nx-manifests/gotemplate';
import { toSinglePrecision } from '../yaml/syntax/float';

/**
 * A YAML value where Helm wants a string: numbers and booleans are converted, so `1.10` is `1.1`.
 * `undefined` for a map or a list.
 */
export function scalarText(value: Value): ByteString | undefined {
  if (value == null) return '';
  if (typeof value === 'object') return undefined;
  return typeof value === 'number' ? formatValue(toSinglePrecision(value)) : String(value);
}

/** The key under which `map` holds a field. Helm reads its own fields in any letter case. */
export function fieldKey(map: Dict, name: string): ByteString {
  if (map.has(name)) return name;
  const wanted = name.toLowerCase();
  for (const key of map.keys()) {
    if (key.length === wanted.length && key.toLowerCase() === wanted) return key;
  }
  return name;
}
