import { fieldAt, type Data, type FieldPath } from '@nx-manifests/core';
import type { Origin } from '../api';
import { envWord } from '../merge/edn-env';
import { indexOfName, ownName } from '../merge/list-items';
import { EVERY } from '../merge/named-list';
import { Replacement, unmarked, type Value, type ValueMap } from '../merge/value';
import type { Keywords } from '../model/document';
import { locationOf } from '../model/position';
import { locate } from './locate';
import type { Resource } from './resource';
import type { Step } from './stack';
import { variableOrigins } from './variable-origins';

/** Lists the files that set, overrode or deleted a field, by comparing the resource before and after each. */
export function originsOf({ data, source, index, steps }: Resource, path: FieldPath): Origin[] {
  const stable = byName(data, path);
  const isFromTemplate = index !== undefined && valueAt(steps[0]?.before ?? data, stable) !== undefined;
  const first: Origin[] = isFromTemplate
    ? [{ action: 'set', role: 'template', location: { file: source } }]
    : [];
  return [...first, ...steps.flatMap((step) => originIn(step, stable) ?? [])];
}

/** The last step that wrote a field, and the field's path in that step's file. */
export function writerOf(
  data: Data,
  path: FieldPath,
  steps: readonly Step[],
): { step: Step; written: FieldPath } | undefined {
  const stable = byName(data, path);
  return steps.map((step) => ({ step, ...follow(step, stable) })).findLast(({ isReached }) => isReached);
}

function childOf(data: Data | undefined, step: string | number): Data | undefined {
  if (!Array.isArray(data)) return fieldAt(data, String(step));
  return data[indexIn(data, step)];
}

function indexIn(list: Data[], step: string | number): number {
  const named = typeof step === 'string' ? indexOfName(list, step) : -1;
  return named >= 0 ? named : Number(step);
}

export function valueAt(data: Data | undefined, path: FieldPath): Data | undefined {
  return path.reduce(childOf, data);
}

/** Replaces list indexes in a path with item names, since an item's index can change from file to file. */
function byName(data: Data, path: FieldPath): FieldPath {
  return path.map((step, depth) => {
    const list = valueAt(data, path.slice(0, depth));
    const name = Array.isArray(list) ? ownName(childOf(list, step)) : undefined;
    return typeof name === 'string' && childOf(list, name) === childOf(list, step) ? name : step;
  });
}

function originIn(step: Step, path: FieldPath): Origin | undefined {
  const [before, after] = [valueAt(step.before, path), valueAt(step.after, path)];
  const { written, isReached, isReplaced } = follow(step, path);
  if (after === undefined ? before === undefined : before === after && !isReached) return undefined;
  const { layer, scope } = step;
  const isMerged = typeof after === 'object' && typeof before === 'object' && !isReplaced;
  const isPatch = layer.family.members.some(({ document }) => document.selector);
  const { node, at } = locate(layer.document.body, written, scope);
  const variables = variableOrigins(node, scope);
  return {
    action: after === undefined ? 'deleted' : before === undefined ? 'set' : isMerged ? 'merged' : 'overrode',
    role: isPatch ? 'patch' : layer.via.length > 0 ? 'parent' : 'document',
    location: locationOf(at),
    ...(variables.length > 0 && { variables }),
  };
}

/** Translates a path in the merged resource to the path in one file, as far as that file has it. */
function follow(
  step: Step,
  path: FieldPath,
): { written: FieldPath; isReached: boolean; isReplaced: boolean } {
  const written: (string | number)[] = [];
  let value: Value | undefined = step.value;
  let isReplaced = value instanceof Replacement;
  for (const [depth, key] of path.entries()) {
    const container = unmarked(value);
    const merged = valueAt(step.after, path.slice(0, depth));
    // A scalar in `env` stands for the entry's `value`.
    if (typeof container !== 'object') return { written, isReached: key === 'value', isReplaced };
    const keys = container && writtenKeys(container, key, merged, step.keywords);
    if (!keys) return { written, isReached: false, isReplaced };
    for (const writtenKey of keys) {
      const parent = unmarked(value);
      value = Array.isArray(parent)
        ? parent[Number(writtenKey)]
        : (parent as ValueMap).get(String(writtenKey));
      isReplaced ||= value instanceof Replacement;
      written.push(writtenKey);
    }
  }
  return { written, isReached: true, isReplaced };
}

function writtenKeys(
  container: Value[] | ValueMap,
  key: string | number,
  merged: Data | undefined,
  keywords: Keywords | undefined,
): FieldPath | undefined {
  if (container instanceof Map) {
    if (container.has(String(key))) return [String(key)];
    if (!Array.isArray(merged)) return undefined;
    const spelt = keywords && keywordPath(container, String(key), keywords);
    return spelt ?? (container.has(EVERY) ? [EVERY] : undefined);
  }
  if (!Array.isArray(merged)) return undefined;
  const named = container.findIndex((item) => ownName(unmarked(item) as Data) === key);
  // Items without a name were added at the end.
  const index = named >= 0 ? named : Number(key) - (merged.length - container.length);
  return index in container ? [index] : undefined;
}

/** The keys of an EDN map that spell an item's name: `:admin-port`, or `:db :host` for `DB__HOST`. */
function keywordPath(map: ValueMap, name: string, keywords: Keywords): FieldPath | undefined {
  for (const [key, value] of map) {
    const [word, inner] = [envWord(key, keywords), unmarked(value)];
    if (name === word || name === keywords.get(key)) return [key];
    if (!name.startsWith(`${word}__`)) continue;
    const rest = inner instanceof Map ? keywordPath(inner, name.slice(word.length + 2), keywords) : [];
    if (rest) return [key, ...rest];
  }
  return undefined;
}
