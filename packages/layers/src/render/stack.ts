import { remembered, type Code, type DataMap, type Diagnostic, type FieldPath } from '@nx-manifests/core';
import { placesOf } from '@nx-manifests/kubernetes';
import { extendTrail, LayerError, withTrail } from '../error';
import { mergeData } from '../merge/merge';
import type { IncompleteEntry, MergeSource } from '../merge/site';
import { unmarked, type Value } from '../merge/value';
import type { Keywords } from '../model/document';
import type { Scope } from '../model/expression';
import { childNode, type Node } from '../model/node';
import { locationOf } from '../model/position';
import type { MetaDefinition } from '../plan/meta';
import { trailOf, type Family, type Layer, type Stack } from '../plan/parents';
import { evaluate } from './evaluate';
import { locate } from './locate';
import { createScope, variableTable, type Surroundings, type VariableTable } from './variables';

/** The state of one render, shared by all its documents. */
export interface Session extends Surroundings {
  readonly meta: readonly MetaDefinition[];
  /** Leaves maps from name to entry as they are written. */
  readonly keepsNamedMaps?: boolean;
}

/**
 * The record of merging one file into a resource. It is cheap to keep, since `before` and `after` share their
 * unchanged parts.
 */
export interface Step {
  readonly layer: Layer;
  readonly scope: Scope;
  readonly keywords?: Keywords;
  readonly source: MergeSource;
  readonly incomplete: readonly IncompleteEntry[];
  readonly value: Value;
  readonly before: DataMap | undefined;
  readonly after: DataMap;
}

// A stack always has the same `meta` files, so its table can be cached for all environments that share it.
const tables = new WeakMap<Stack, VariableTable>();

export function scopeOf(stack: Stack, session: Session): Scope {
  const table = remembered(tables, stack, () =>
    variableTable([session.meta, ...stack.layers.map(({ document }) => document.definitions)]),
  );
  return createScope(session, table);
}

export function evaluateIn(layer: Layer, node: Node, scope: Scope): Value | undefined {
  return withTrail(
    () => trailOf(layer.via),
    () => evaluate(node, scope),
  );
}

/**
 * The layers that remain after `$if`. Leaving out a parent also leaves out the ancestors that no other layer
 * inherits. If that removes the `kind` or the `$patch`, the whole document is left out.
 */
export function activeLayers({ family, layers }: Stack, scope: Scope): readonly Layer[] {
  if (!layers.some(({ document }) => document.condition)) return layers;
  const visited = new Set<Family>();
  const kept = new Set<Layer['document']>();
  const visit = (current: Family): void => {
    if (visited.has(current)) return;
    visited.add(current);
    const decider = layers.findLast((layer) => layer.family === current && layer.document.condition);
    const condition = decider?.document.condition;
    if (condition && evaluateIn(decider, condition, scope) !== true) return;
    for (const { document, parents } of current.members) {
      kept.add(document);
      parents.forEach(visit);
    }
  };
  visit(family);
  const active = layers.filter(({ document }) => kept.has(document));
  const givesIdentity = ({ document }: Layer): unknown =>
    document.selector ?? childNode(document.body, 'kind');
  return layers.some(givesIdentity) && !active.some(givesIdentity) ? [] : active;
}

/** Evaluates every layer, then merges them in order, over a resource if one is given. */
export function mergeLayers(
  layers: readonly Layer[],
  scope: Scope,
  session: Session,
  base?: DataMap,
): Step[] {
  for (const { document } of layers) scope.budget.spendOnMerge(document);
  const values = layers.map((layer) => evaluateIn(layer, layer.document.body, scope) ?? new Map());
  const fieldOf = (value: Value | undefined, key: string): unknown => {
    const map = unmarked(value);
    return map instanceof Map ? unmarked(map.get(key)) : undefined;
  };
  const finalField = (key: string): unknown =>
    fieldOf(
      values.findLast((value) => fieldOf(value, key) !== undefined),
      key,
    ) ?? base?.get(key);
  const [apiVersion, kind] = [finalField('apiVersion'), finalField('kind')];
  const isResource = !session.keepsNamedMaps && typeof apiVersion === 'string' && typeof kind === 'string';
  const place = isResource ? placesOf(apiVersion, kind) : undefined;
  let current = base;
  return layers.map((layer, index) => {
    const [value, before] = [values[index] as Value, current];
    const keywords = layer.document.keywords && keywordsFor(layer, layers, session);
    const incomplete: IncompleteEntry[] = [];
    const source = mergeSource(
      layer,
      scope,
      { keywords, isResource, isPatch: base !== undefined },
      session.warnings,
      incomplete,
    );
    current = mergeData(before, value, { place, source }) as DataMap;
    return { layer, scope, keywords, source, incomplete, value, before, after: current };
  });
}

/**
 * Collects the EDN keywords of all files, since a map in this file may come from a variable defined in
 * another.
 */
function keywordsFor(layer: Layer, layers: readonly Layer[], { meta }: Session): Keywords {
  const files = [...meta, ...layers.map(({ document }) => document), layer.document];
  return new Map(files.flatMap(({ keywords }) => [...(keywords ?? [])]));
}

function mergeSource(
  layer: Layer,
  scope: Scope,
  { keywords, isResource, isPatch }: Pick<MergeSource, 'keywords' | 'isResource' | 'isPatch'>,
  warnings: Diagnostic[],
  incomplete: IncompleteEntry[],
): MergeSource {
  const { body } = layer.document;
  const diagnose = (path: FieldPath, code: Code, message: string): Diagnostic =>
    extendTrail({ code, message, location: locationOf(locate(body, path, scope).at) }, trailOf(layer.via));
  return {
    keywords,
    isResource,
    isPatch,
    warn: (path, code, message, note) => warnings.push({ ...diagnose(path, code, message), notes: [note] }),
    fail: (path, code, message, notes) => {
      throw new LayerError({ ...diagnose(path, code, message), ...(notes && { notes }) });
    },
    typedText: (path) => {
      const { node } = locate(body, path, scope);
      return node.kind === 'scalar' ? node.typed : undefined;
    },
    noticePrinted: (path, value) => scope.noticePrinted?.(value, locate(body, path, scope).node.at),
    noticeIncomplete: (entry) => incomplete.push(entry),
  };
}
