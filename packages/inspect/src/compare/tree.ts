import { fingerprint, type Data } from '@nx-manifests/core';
import { stringifyResource } from '@nx-manifests/layers';
import type { TextMask } from '@nx-manifests/workspace';

export type Scalar = Exclude<Data, object>;

/** A secret: comparisons use the real value, and output uses `shown`. */
export class Masked {
  constructor(
    readonly value: Data,
    /** One line for each line of the value, or a single line for all of it. */
    readonly shown: string,
  ) {}
}

/** Data whose secrets are masked. */
export type Tree = Scalar | Masked | Tree[] | Map<string, Tree>;

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** What may be printed. `maskKey` is for the keys of maps, which are compared unmasked. */
export function shownData(tree: Tree, maskKey: TextMask): Data {
  if (tree instanceof Masked) return tree.shown;
  if (Array.isArray(tree)) return tree.map((item) => shownData(item, maskKey));
  if (!(tree instanceof Map)) return tree;
  return new Map([...tree].map(([key, value]) => [maskKey(key), shownData(value, maskKey)]));
}

/** The part of a tree at a path of keys and indexes, or the masked part that holds it. */
export function treeAt(tree: Tree | undefined, path: readonly (string | number)[]): Tree | undefined {
  return path.reduce((parent, step) => {
    if (parent instanceof Map) return parent.get(String(step));
    return Array.isArray(parent) ? parent[Number(step)] : parent;
  }, tree);
}

export function holdsMasked(tree: Tree | undefined): boolean {
  return tree instanceof Map || Array.isArray(tree)
    ? [...tree.values()].some(holdsMasked)
    : tree instanceof Masked;
}

/** A key for comparing trees, including the real values behind masks. It contains secrets: never print it. */
export function treeFingerprint(tree: Tree): string {
  return fingerprint(unmasked(tree));
}

function unmasked(tree: Tree): Data {
  if (tree instanceof Masked) return tree.value;
  if (Array.isArray(tree)) return tree.map(unmasked);
  return tree instanceof Map ? new Map([...tree].map(([key, value]) => [key, unmasked(value)])) : tree;
}

/** Numbers that JSON readers would round or refuse become strings. */
export function toJson(data: Data): Json {
  if (data instanceof Map) return Object.fromEntries([...data].map(([key, value]) => [key, toJson(value)]));
  if (Array.isArray(data)) return data.map(toJson);
  if (typeof data === 'bigint') return Number.isSafeInteger(Number(data)) ? Number(data) : String(data);
  return typeof data === 'number' && !Number.isFinite(data) ? String(data) : data;
}

/** The lines of a value as YAML. */
export function yamlLines(data: Data): string[] {
  const lines = stringifyResource(new Map([['v', data]]))
    .replace(/\n$/, '')
    .split('\n');
  const [first = '', ...others] = lines;
  if (first !== 'v:') return [first.slice('v: '.length), ...others];
  return others[0]?.startsWith('  ') ? others.map((line) => line.slice(2)) : others;
}
