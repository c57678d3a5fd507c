import { describeType, scalarText } from '@nx-manifests/core';
import { KEPT_NULL, Replacement, type Value, type ValueMap } from '../merge/value';
import type { Scope } from '../model/expression';
import type { Entry, MapNode, Node, Splice } from '../model/node';
import { errorAt } from '../model/position';

/** A node's value, or nothing if it is left out. */
export function evaluate(node: Node, scope: Scope): Value | undefined {
  switch (node.kind) {
    case 'scalar':
      return node.value;
    case 'expression':
      return node.expression(scope);
    case 'list':
      return node.constant ?? node.items.flatMap((item) => evaluateItem(item, scope));
    case 'map':
      return node.constant ?? (holds(node.condition, scope) ? evaluateEntries(node, scope) : undefined);
    case 'replace': {
      if (node.keepsNull) return KEPT_NULL;
      const value = evaluate(node.value, scope);
      return value === undefined ? undefined : new Replacement(value);
    }
  }
}

export function holds(condition: Node | undefined, scope: Scope): boolean {
  return condition === undefined || evaluate(condition, scope) === true;
}

/** Evaluates a list item to any number of items. `- <<: ${{ list }}` gives all the items of that list. */
export function evaluateItem(node: Node, scope: Scope): Value[] {
  const [only] = node.kind === 'map' && node.entries.length === 1 ? node.entries : [];
  if (node.kind !== 'map' || !only || only.key !== undefined) {
    const value = evaluate(node, scope);
    return value === undefined ? [] : [value];
  }
  const spliced = holds(node.condition, scope) ? only.value.expression(scope) : undefined;
  if (spliced == null) return [];
  return Array.isArray(spliced) ? spliced : [splicedMap(spliced, only)];
}

function evaluateEntries(node: MapNode, scope: Scope): ValueMap {
  const map: ValueMap = new Map();
  let splicedKeys: Set<string> | undefined;
  for (const entry of node.entries) {
    if (entry.key === undefined) {
      for (const [key, value] of splicedMap(entry.value.expression(scope) ?? new Map(), entry)) {
        if (map.has(key)) continue;
        map.set(key, value);
        (splicedKeys ??= new Set()).add(key);
      }
      continue;
    }
    const key = evaluateKey(entry, scope);
    const value = key === undefined ? undefined : evaluate(entry.value, scope);
    if (key === undefined || value === undefined) continue;
    if (map.has(key) && !splicedKeys?.delete(key)) {
      throw errorAt(
        entry.at,
        'repeated-key',
        'an expression makes this key the same as an earlier one in its map',
      );
    }
    map.set(key, value);
  }
  return map;
}

/** An absent key leaves its entry out. */
export function evaluateKey({ key, at }: Entry, scope: Scope): string | undefined {
  const value = typeof key === 'string' ? key : key.expression(scope);
  const text = scalarText(value);
  if (text !== undefined || value === undefined) return text;
  throw errorAt(at, 'invalid-key', `a key must be text, but this is ${describeType(value)}`);
}

function splicedMap(value: Value, { at }: Splice): ValueMap {
  if (value instanceof Map) return value;
  throw errorAt(
    at,
    'invalid-splice',
    `a map is needed here, but the expression gives ${describeType(value)}`,
  );
}
