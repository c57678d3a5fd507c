import type { Data, DataMap } from '@nx-manifests/core';
import { SizedInt, toText, type Dict, type Value } from '@nx-manifests/helm';

/** Helm's values as layers see them: ordinary text, and whole numbers as integers. */
export function toData(value: Value): Data {
  if (typeof value === 'string') return toText(value);
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (value instanceof Map) return toDataMap(value);
  if (Array.isArray(value)) return value.map(toData);
  return value instanceof SizedInt ? value.value : toData(value.marshal());
}

export function toDataMap(dict: Dict): DataMap {
  const map: DataMap = new Map();
  for (const [key, value] of dict) map.set(toText(key), toData(value));
  return map;
}
