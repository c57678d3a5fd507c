import type { Data } from '@nx-manifests/core';

/** What a file evaluates to: data in which `!replace` is still marked and `null` still means "delete". */
export type Value = Data | Replacement | Value[] | ValueMap;
export type ValueMap = Map<string, Value>;

export class Replacement {
  constructor(readonly value: Value) {}
}

/** A `null` inside `!literal`, which is written instead of deleting its key. */
export const KEPT_NULL = new Replacement(null);

export function unmarked(value: Value | undefined): Exclude<Value, Replacement> | undefined {
  return value instanceof Replacement ? unmarked(value.value) : value;
}

/**
 * Turns a value that has no base into plain data: removes `!replace` marks, and keys whose value is `null`.
 * Unchanged parts are shared, not copied.
 */
export function settle(value: Value): Data {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Replacement) return settle(value.value);
  if (Array.isArray(value)) {
    const items = value.map(settle);
    return items.every((item, index) => item === value[index]) ? (value as Data[]) : items;
  }
  let copy: ValueMap | undefined;
  for (const [key, item] of value) {
    const settled = settle(item);
    if (settled === null && item !== KEPT_NULL) (copy ??= new Map(value)).delete(key);
    else if (settled !== item) (copy ??= new Map(value)).set(key, settled);
  }
  return (copy ?? value) as Data;
}
