import {
  ByteSlice,
  FunctionError,
  goFunction,
  isTruthy,
  NIL_SLICE,
  sliceTypeOf,
  typedSlice,
  variadicFunction,
  type GoFunction,
  type SliceType,
  type Value,
} from '@nx-manifests/gotemplate';
import { checkListSize } from '../../limits';
import { withMustForms } from '../wrappers/must';
import { toInteger } from '../convert/cast';
import { deepEqual } from './deep-equal';
import { itemsOf } from '../convert/items';

const SLICE_OF_SLICES: SliceType = { name: '[][]interface {}' };

function includes(items: readonly Value[], wanted: Value): boolean {
  return items.some((item) => deepEqual(item, wanted));
}

function unique(items: readonly Value[]): Value[] {
  const scalars = new Set<Value>();
  const others: Value[] = [];
  return items.filter((item) => {
    if (typeof item === 'object' || Number.isNaN(item)) return !includes(others, item) && others.push(item);
    return !scalars.has(item) && scalars.add(item);
  });
}

/** `rest` and `initial`, which give a nil slice for an empty list. */
function shortened(start: number, end?: number): GoFunction {
  return goFunction(['any'], (list) => {
    const items = itemsOf(list);
    return items.length === 0 ? typedSlice(NIL_SLICE, []) : items.slice(start, end);
  });
}

/** Replaces Go's built-in of the same name, and unlike it refuses strings. */
function slice(list: Value, ...bounds: Value[]): Value {
  const { length } = list instanceof ByteSlice ? list.bytes : itemsOf(list);
  if (length === 0) return null;
  const [start = 0, end = length] = bounds.map((bound) => Number(toInteger(bound)));
  if (start < 0 || start > end || end > length) {
    throw new FunctionError(`the range ${start} to ${end} does not fit a list of ${length} items`);
  }
  if (list instanceof ByteSlice) return new ByteSlice(list.bytes.slice(start, end));
  return typedSlice(sliceTypeOf(list as Value[]), itemsOf(list).slice(start, end));
}

function chunk(size: number, list: Value): Value {
  const items = itemsOf(list);
  // Sprig does not check the size. A negative size happens to work there if the list is short enough.
  if (size < -1 && items.length === 1) return chunk(1, list);
  const count = Math.floor((items.length - 1) / size) + 1;
  if (size === 0 || (size < 0 && count !== 0)) {
    throw new FunctionError(`the size must be positive, but is ${size}`);
  }
  const chunks = Array.from({ length: count }, (_, index) => items.slice(index * size, (index + 1) * size));
  return typedSlice(SLICE_OF_SLICES, chunks);
}

function concat(...lists: Value[]): Value {
  const parts = lists.map(itemsOf);
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  checkListSize(length);
  return length === 0 ? typedSlice(NIL_SLICE, []) : ([] as Value[]).concat(...parts);
}

const list = variadicFunction([], 'any', (...items) => items);
const append = goFunction(['any', 'any'], (items, item) => [...itemsOf(items), item]);

export const listFunctions: Record<string, GoFunction> = {
  list,
  tuple: list,
  concat: variadicFunction([], 'any', concat),
  ...withMustForms({
    append,
    push: append,
    prepend: goFunction(['any', 'any'], (items, item) => [item, ...itemsOf(items)]),
    first: goFunction(['any'], (items) => itemsOf(items)[0] ?? null),
    last: goFunction(['any'], (items) => itemsOf(items).at(-1) ?? null),
    rest: shortened(1),
    initial: shortened(0, -1),
    reverse: goFunction(['any'], (items) => itemsOf(items).toReversed()),
    compact: goFunction(['any'], (items) => itemsOf(items).filter(isTruthy)),
    uniq: goFunction(['any'], (items) => unique(itemsOf(items))),
    without: variadicFunction(['any'], 'any', (items, ...unwanted) =>
      itemsOf(items).filter((item) => !includes(unwanted, item)),
    ),
    has: goFunction(['any', 'any'], (wanted, items) => items !== null && includes(itemsOf(items), wanted)),
    slice: variadicFunction(['any'], 'any', slice),
    chunk: goFunction(['int', 'any'], chunk),
  }),
};
