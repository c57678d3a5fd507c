// What an expression of a template can be, as far as the template's text tells.
import type { ByteString } from '@nx-manifests/gotemplate';
import type { Slot } from './usage';

/** A chart's `$`. */
export interface ChartScope {
  readonly type: 'scope';
  readonly values: Slot;
  readonly parent?: ChartScope;
  readonly subcharts: Map<ByteString, ChartScope>;
}

/** A dict or a list that a template made. A list's keys are its indexes. */
export interface Collection {
  readonly type: 'collection';
  /** Set for a list whose items are all known. */
  readonly items?: readonly Shapes[];
  readonly entries: Map<ByteString, Shapes>;
  /** Its entries under keys that are not known. */
  others: Shapes;
  /** What was merged into it. */
  merged: Shapes;
  /** The depth of `include` at which it was made. */
  readonly depth: number;
}

export type Constant = ByteString | bigint | boolean;

export type Shape =
  | ChartScope
  | Collection
  /** A place in the values. `scope` is set for a chart's `.Values` itself. */
  | { readonly type: 'values'; readonly slot: Slot; readonly scope?: ChartScope }
  | { readonly type: 'subcharts'; readonly scope: ChartScope }
  | { readonly type: 'constant'; readonly value: Constant }
  /** A computed text of which some parts are known. */
  | { readonly type: 'pattern'; readonly parts: readonly ByteString[] }
  /** `.Template`, or a path that was made from it. */
  | { readonly type: 'template-path' }
  /** Any entry of a dict may be absent, since dicts change. So no condition on one counts as decided. */
  | { readonly type: 'absent' }
  | { readonly type: 'unknown' };

/** All that it can be. */
export type Shapes = readonly Shape[];

export const ABSENT: Shapes = [{ type: 'absent' }];
export const UNKNOWN: Shapes = [{ type: 'unknown' }];
export const TEMPLATE_PATH: Shapes = [{ type: 'template-path' }];

export function constant(value: Constant | undefined): Shapes {
  return value === undefined ? UNKNOWN : [{ type: 'constant', value }];
}

export function union(...all: Shapes[]): Shapes {
  if (all.length === 1) return all[0]!;
  const shapes = new Set<Shape>();
  for (const each of all) for (const shape of each) shapes.add(shape);
  return [...shapes];
}

/** What `fact` says of every shape, if it says the same of all. */
export function certain<Fact>(
  shapes: Shapes = [],
  fact: (shape: Shape) => Fact | undefined,
): Fact | undefined {
  const facts = shapes.map(fact);
  return facts.every((each) => each === facts[0]) ? facts[0] : undefined;
}

export function constantOf(shapes: Shapes | undefined): Constant | undefined {
  return certain(shapes, (shape) => (shape.type === 'constant' ? shape.value : undefined));
}

export function itemsOf(shapes: Shapes | undefined): readonly Shapes[] | undefined {
  return certain(shapes, (shape) => (shape.type === 'collection' ? shape.items : undefined));
}

/** Whether a condition holds, if the values have no say in that. */
export function truthOf(shapes: Shapes | undefined): boolean | undefined {
  return certain(shapes, (shape) => {
    if (shape.type === 'constant') return Boolean(shape.value);
    return shape.type === 'collection' && shape.items ? shape.items.length > 0 : undefined;
  });
}

/** The keys that it can be, or `undefined` if it can be any. */
export function keysOf(shapes: Shapes = []): ByteString[] | undefined {
  const present = shapes.filter(({ type }) => type !== 'absent');
  const keys = present.flatMap((shape) => (shape.type === 'constant' ? [String(shape.value)] : []));
  return keys.length > 0 && keys.length === present.length ? keys : undefined;
}

const valueShapes = new WeakMap<Slot | ChartScope, Shape>();

/** The same object for the same place, so that unions stay small. */
function valuesAt(slot: Slot, scope?: ChartScope): Shape {
  if (!valueShapes.has(scope ?? slot)) valueShapes.set(scope ?? slot, { type: 'values', slot, scope });
  return valueShapes.get(scope ?? slot)!;
}

/** Reads an entry, or any entry if there is no key. */
export function entryOf(shapes: Shapes, key?: ByteString, outer: Shapes = []): Shapes {
  return union(...shapes.map((shape) => entryOfOne(shape, key, outer)));
}

/** `outer` are the dicts that it was merged into, which may include itself. */
function entryOfOne(shape: Shape, key: ByteString | undefined, outer: Shapes): Shapes {
  switch (shape.type) {
    case 'scope':
      if (key === 'Values' || key === undefined) return [valuesAt(shape.values, shape)];
      if (key === 'Subcharts') return [{ type: 'subcharts', scope: shape }];
      return key === 'Template' ? TEMPLATE_PATH : UNKNOWN;
    case 'subcharts':
      return [...shape.scope.subcharts].filter(([name]) => name === (key ?? name)).map(([, scope]) => scope);
    case 'values': {
      const { slot, scope } = shape;
      if (key === 'AsMap') return [shape];
      if (key === 'YAML' || key === 'Table' || key === 'PathValue') slot.readWhole();
      // A chart's `global` is made of its own and those of its ancestors.
      const inherited =
        key === 'global' && scope?.parent ? entryOf(entryOf([scope.parent], 'Values'), key) : [];
      return [valuesAt(slot.read(key)), ...inherited];
    }
    case 'collection': {
      if (shape.items)
        return key === undefined ? union(ABSENT, ...shape.items) : (shape.items[Number(key)] ?? ABSENT);
      if (outer.includes(shape)) return ABSENT;
      const named = key === undefined ? [...shape.entries.values()] : [shape.entries.get(key) ?? []];
      return union(ABSENT, ...named, shape.others, entryOf(shape.merged, key, [...outer, shape]));
    }
    default:
      return shape.type === 'template-path' || shape.type === 'absent' ? [shape] : UNKNOWN;
  }
}

/** Reads the entry under a computed key. */
export function entryAt(shapes: Shapes, key: Shapes | undefined): Shapes {
  return union(...(keysOf(key) ?? [undefined]).map((text) => entryOf(shapes, text)));
}

/** Notes that all of something is used. With `sparesScopes`, a chart's `$` within it is only being handed on. */
export function useWhole(shapes: Shapes, sparesScopes = false, seen?: Set<Shape>): void {
  for (const shape of shapes) {
    if (shape.type === 'values') {
      shape.slot.readWhole();
      if (shape.scope) useWhole(entryOf([shape], 'global'));
    } else if (shape.type === 'collection' && !seen?.has(shape)) {
      const parts = union(...(shape.items ?? shape.entries.values()), shape.others, shape.merged);
      useWhole(parts, sparesScopes, (seen ??= new Set()).add(shape));
    } else if (shape.type === 'scope' && !sparesScopes) useWhole(entryOf([shape], 'Values'));
  }
}
