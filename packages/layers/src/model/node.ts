import type { Data } from '@nx-manifests/core';
import { CHARACTERS_PER_VALUE } from '../limits';
import type { Expression } from './expression';
import { errorAt, locationOf, type Position } from './position';

/** The syntax tree that YAML and EDN files are both read into. Nodes are immutable and shared by all apps. */
export type Node = ScalarNode | ExpressionNode | MapNode | ListNode | ReplaceNode;

export interface ScalarNode {
  readonly kind: 'scalar';
  readonly at: Position;
  readonly value: Exclude<Data, object>;
  /** The source text of a number, boolean or null, such as `1.10`. It is empty after a key with no value. */
  readonly typed?: string;
}

export interface ExpressionNode {
  readonly kind: 'expression';
  readonly at: Position;
  readonly expression: Expression;
}

export interface Entry {
  readonly at: Position;
  readonly key: string | ExpressionNode;
  readonly value: Node;
}

/** `<<: ${{ map }}`: entries that come from an expression. */
export interface Splice {
  readonly at: Position;
  readonly key?: undefined;
  readonly value: ExpressionNode;
}

export interface MapNode {
  readonly kind: 'map';
  readonly at: Position;
  readonly entries: readonly (Entry | Splice)[];
  readonly condition?: Node;
  /** The value, built once, when nothing in the map needs evaluating. */
  readonly constant?: Data;
}

export interface ListNode {
  readonly kind: 'list';
  readonly at: Position;
  readonly items: readonly Node[];
  readonly constant?: Data;
}

export interface ReplaceNode {
  readonly kind: 'replace';
  readonly at: Position;
  readonly value: Node;
  /** Set on a `null` inside `!literal`. */
  readonly keepsNull?: boolean;
}

export function keptNullNode(at: Position): ReplaceNode {
  return { kind: 'replace', at, value: { kind: 'scalar', at, value: null }, keepsNull: true };
}

export function constantOf(node: Node): Data | undefined {
  if (node.kind === 'scalar') return node.value;
  return node.kind === 'map' || node.kind === 'list' ? node.constant : undefined;
}

export function listNode(at: Position, items: readonly Node[]): ListNode {
  const values = items.map(constantOf);
  return {
    kind: 'list',
    at,
    items,
    constant: values.every((value) => value !== undefined) ? values : undefined,
  };
}

export function mapNode(at: Position, entries: readonly (Entry | Splice)[], condition?: Node): MapNode {
  return { kind: 'map', at, entries, condition, constant: condition ? undefined : constantMap(entries) };
}

function constantMap(entries: readonly (Entry | Splice)[]): Data | undefined {
  const map = new Map<string, Data>();
  for (const { key, value } of entries) {
    const constant = constantOf(value);
    if (typeof key !== 'string' || constant === undefined) return undefined;
    map.set(key, constant);
  }
  return map;
}

export function refuseRepeatedKeys(entries: readonly (Entry | Splice)[]): void {
  const seen = new Map<string, Position>();
  for (const { key, at } of entries) {
    if (typeof key !== 'string') continue;
    const first = seen.get(key);
    if (first) {
      throw errorAt(at, 'repeated-key', `the key '${key}' is written twice in one map`, [
        `it is first written on line ${locationOf(first).line}`,
      ]);
    }
    seen.set(key, at);
  }
}

/** The node written under a literal key. */
export function childNode(node: Node | undefined, key: string): Node | undefined {
  if (node?.kind === 'replace') return childNode(node.value, key);
  return node?.kind === 'map' ? node.entries.find((entry) => entry.key === key)?.value : undefined;
}

/** How many values are written in a node. What its expressions give is counted when they run. */
export function sizeOf(node: Node): number {
  const textSize = (text: unknown): number =>
    typeof text === 'string' ? text.length / CHARACTERS_PER_VALUE : 0;
  switch (node.kind) {
    case 'map':
      return node.entries.reduce((size, { key, value }) => size + textSize(key) + sizeOf(value), 1);
    case 'list':
      return node.items.reduce((size, item) => size + sizeOf(item), 1);
    case 'replace':
      return sizeOf(node.value);
    default:
      return 1 + (node.kind === 'scalar' ? textSize(node.value) : 0);
  }
}
