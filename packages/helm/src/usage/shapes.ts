// What an expression of a template can be, as far as the template's text tells.
import type { ByteString } from '@nx-manifests/gotemplate';
import type { ValuesUsage } from './usage';

/** A chart's `$`. */
export interface ChartScope {
  readonly type: 'scope';
  readonly values: ValuesUsage;
  readonly parent?: ChartScope;
  readonly subcharts: Map<ByteString, ChartScope>;
}

/** A dict or a list that a template made. A list's keys are its indexes. */
export interface Collection {
  readonly type: 'collection';
  readonly entries: Map<ByteString, Shapes>;
  /** Its entries under keys that are not known. */
  others: Shapes;
  /** What was merged into it. */
  merged: Shapes;
  /** The depth of `include` at which it was made. */
  readonly depth: number;
}

export type Shape =
  | ChartScope
  | Collection
  /** A place in the values. `scope` is set for a chart's `.Values` itself. */
  | { readonly type: 'values'; readonly usage: ValuesUsage; readonly scope?: ChartScope }
  | { readonly type: 'subcharts'; readonly scope: ChartScope }
  | { readonly type: 'text'; readonly text: ByteString }
  /** A computed text of which some parts are known. */
  | { readonly type: 'pattern'; readonly parts: readonly ByteString[] }
  /** `.Template`, or a path that was made from it. */
  | { readonly type: 'template-path' }
  | { readonly type: 'unknown' };

/** All that it can be. */
export type Shapes = readonly Shape[];

export const UNKNOWN: Shapes = [{ type: 'unknown' }];
export const TEMPLATE_PATH: Shapes = [{ type: 'template-path' }];

export function union(...all: Shapes[]): Shapes {
  return all.length === 1 ? all[0]! : [...new Set(all.flat())];
}

/** The texts that it can be, or `undefined` if it can be anything else. */
export function textsOf(shapes: Shapes = []): ByteString[] | undefined {
  const texts = shapes.flatMap((shape) => (shape.type === 'text' ? [shape.text] : []));
  return texts.length > 0 && texts.length === shapes.length ? texts : undefined;
}

const valueShapes = new WeakMap<ValuesUsage, Shape>();

/** The same object for the same place, so that unions stay small. */
function valuesAt(usage: ValuesUsage, scope?: ChartScope): Shape {
  if (scope ?? !valueShapes.has(usage)) valueShapes.set(usage, { type: 'values', usage, scope });
  return valueShapes.get(usage)!;
}

/** Reads an entry, or any entry if there is no key. */
export function entryOf(shapes: Shapes, key?: ByteString, seen?: Set<Shape>): Shapes {
  return union(...shapes.map((shape) => entryOfOne(shape, key, seen)));
}

function entryOfOne(shape: Shape, key: ByteString | undefined, seen = new Set<Shape>()): Shapes {
  switch (shape.type) {
    case 'scope':
      if (key === 'Values' || key === undefined) return [valuesAt(shape.values, shape)];
      if (key === 'Subcharts') return [{ type: 'subcharts', scope: shape }];
      return key === 'Template' ? TEMPLATE_PATH : UNKNOWN;
    case 'subcharts':
      return [...shape.scope.subcharts].filter(([name]) => name === (key ?? name)).map(([, scope]) => scope);
    case 'values': {
      const { usage, scope } = shape;
      if (key === 'AsMap') return [shape];
      if (key === 'YAML' || key === 'Table' || key === 'PathValue') usage.readWhole();
      // A chart's `global` is made of its own and those of its ancestors.
      const inherited =
        key === 'global' && scope?.parent ? entryOf(entryOf([scope.parent], 'Values'), key) : [];
      return [valuesAt(usage.read(key)), ...inherited];
    }
    case 'collection': {
      if (seen.has(shape)) return [];
      const named = key === undefined ? [...shape.entries.values()] : [shape.entries.get(key) ?? []];
      return union(...named, shape.others, entryOf(shape.merged, key, seen.add(shape)));
    }
    default:
      return shape.type === 'template-path' ? TEMPLATE_PATH : UNKNOWN;
  }
}

/** Reads the entry under a computed key. */
export function entryAt(shapes: Shapes, key: Shapes | undefined): Shapes {
  return union(...(textsOf(key) ?? [undefined]).map((text) => entryOf(shapes, text)));
}

/** Notes that all of something is used. With `sparesScopes`, a chart's `$` within it is only being handed on. */
export function useWhole(shapes: Shapes, sparesScopes = false, seen = new Set<Shape>()): void {
  for (const shape of shapes) {
    if (seen.has(shape)) continue;
    seen.add(shape);
    if (shape.type === 'values') {
      shape.usage.readWhole();
      if (shape.scope) useWhole(entryOf([shape], 'global'), sparesScopes, seen);
    } else if (shape.type === 'collection') {
      useWhole(union(...shape.entries.values(), shape.others, shape.merged), sparesScopes, seen);
    } else if (shape.type === 'scope' && !sparesScopes) useWhole(entryOf([shape], 'Values'), false, seen);
  }
}
