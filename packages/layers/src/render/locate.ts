import type { FieldPath } from '@nx-manifests/core';
import type { Scope } from '../model/expression';
import type { Node } from '../model/node';
import type { Position } from '../model/position';
import { evaluateItem, evaluateKey } from './evaluate';

export interface Located {
  readonly node: Node;
  /** The key's position for a map's entry, else the node's. */
  readonly at: Position;
}

/**
 * Finds the node that produced the value at a path. If an expression produced a whole map, that expression is
 * the result for every path inside the map.
 * Values carry no positions, because looking them up only when needed keeps a normal render fast.
 */
export function locate(root: Node, path: FieldPath, scope: Scope): Located {
  let found: Located = { node: root, at: root.at };
  for (const step of path) {
    const child = childAt(found.node, step, scope);
    if (!child) break;
    found = child;
  }
  return found;
}

function childAt(node: Node, step: string | number, scope: Scope): Located | undefined {
  if (node.kind === 'replace') return childAt(node.value, step, scope);
  if (node.kind === 'list' && typeof step === 'number') {
    let count = 0;
    const item = node.items.find((candidate) => (count += evaluateItem(candidate, scope).length) > step);
    return item && { node: item, at: item.at };
  }
  if (node.kind !== 'map') return undefined;
  const entry =
    node.entries.find((other) => other.key !== undefined && evaluateKey(other, scope) === step) ??
    node.entries.find((other) => {
      const spliced = other.key === undefined ? other.value.expression(scope) : undefined;
      return spliced instanceof Map && spliced.has(String(step));
    });
  return entry && { node: entry.value, at: entry.at };
}
