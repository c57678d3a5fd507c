import { FunctionError } from '../function';
import {
  ByteSlice,
  SizedInt,
  sliceTypeOf,
  TypedMap,
  typedSlice,
  typeNameOf,
  ANY_SLICE,
  type Value,
} from '../value';

function describe(value: Value): string {
  return value == null ? 'a nil or missing value' : `a value of type ${typeNameOf(value)}`;
}

/** What can be indexed by position. */
function positional(value: Value): string | Value[] | undefined {
  if (value instanceof ByteSlice) return value.bytes;
  return typeof value === 'string' || Array.isArray(value) ? value : undefined;
}

function toPosition(index: Value, highest: number): number {
  const integer = index instanceof SizedInt ? index.value : index;
  if (typeof integer !== 'bigint')
    throw new FunctionError(`a position in a list or string must be an int, but found ${describe(index)}`);
  const position = Number(integer);
  if (position < 0 || position > highest)
    throw new FunctionError(
      highest < 0
        ? `there is no position ${integer}, because the list or string is empty`
        : `there is no position ${integer}; use one from 0 to ${highest}`,
    );
  return position;
}

export function length(value: Value): bigint {
  const size = value instanceof Map ? value.size : positional(value)?.length;
  if (size === undefined)
    throw new FunctionError(`only a list, a map or a string has a length, but found ${describe(value)}`);
  return BigInt(size);
}

function notAContainer(value: Value): FunctionError {
  return new FunctionError(`only a list, a map or a string has items, but found ${describe(value)}`);
}

function element(container: Value, key: Value): Value {
  if (container instanceof Map) {
    if (typeof key !== 'string')
      throw new FunctionError(`the key of a map must be a string, but found ${describe(key)}`);
    return container.get(key) ?? (container instanceof TypedMap ? container.type.zero : null);
  }
  const items = positional(container);
  if (items === undefined) throw notAContainer(container);
  const position = toPosition(key, items.length - 1);
  return typeof items === 'string'
    ? new SizedInt(BigInt(items.charCodeAt(position)), 'uint8')
    : items[position];
}

export function index(container: Value, ...keys: Value[]): Value {
  if (container == null) throw notAContainer(container);
  let value: Value = container;
  for (const key of keys) value = element(value, key);
  return value;
}

export function slice(value: Value, ...indexes: Value[]): Value {
  const items = positional(value);
  if (items === undefined)
    throw new FunctionError(`only a list or a string can be sliced, but found ${describe(value)}`);
  if (indexes.length > (typeof value === 'string' ? 2 : 3)) {
    throw new FunctionError(`found ${indexes.length} positions; give a start and an end`);
  }
  const [start = 0, end = items.length, capacity = end] = indexes.map((each) =>
    toPosition(each, items.length),
  );
  if (start > end)
    throw new FunctionError(`the start, ${start}, is after the end, ${end}; give the smaller first`);
  if (end > capacity)
    throw new FunctionError(`the end, ${end}, is after the third position, ${capacity}; leave the third out`);
  if (typeof items === 'string') {
    return value instanceof ByteSlice ? new ByteSlice(items.slice(start, end)) : items.slice(start, end);
  }
  const type = sliceTypeOf(items);
  return type === ANY_SLICE ? items.slice(start, end) : typedSlice(type, items.slice(start, end));
}
