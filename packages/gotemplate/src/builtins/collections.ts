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
    throw new FunctionError(`cannot index a list or string with ${describe(index)}`);
  if (integer < 0 || integer > highest) throw new FunctionError(`index out of range: ${integer}`);
  return Number(integer);
}

export function length(value: Value): bigint {
  const size = value instanceof Map ? value.size : positional(value)?.length;
  if (size === undefined) throw new FunctionError(`cannot take the length of ${describe(value)}`);
  return BigInt(size);
}

function element(container: Value, key: Value): Value {
  if (container instanceof Map) {
    if (typeof key !== 'string') throw new FunctionError(`cannot index a map with ${describe(key)}`);
    return container.get(key) ?? (container instanceof TypedMap ? container.type.zero : null);
  }
  const items = positional(container);
  if (items === undefined) throw new FunctionError(`cannot index ${describe(container)}`);
  const position = toPosition(key, items.length - 1);
  return typeof items === 'string'
    ? new SizedInt(BigInt(items.charCodeAt(position)), 'uint8')
    : items[position];
}

export function index(container: Value, ...keys: Value[]): Value {
  if (container == null) throw new FunctionError(`cannot index ${describe(container)}`);
  return keys.reduce(element, container);
}

export function slice(value: Value, ...indexes: Value[]): Value {
  const items = positional(value);
  if (items === undefined) throw new FunctionError(`cannot slice ${describe(value)}`);
  if (indexes.length > (typeof value === 'string' ? 2 : 3)) {
    throw new FunctionError(`too many slice indexes: ${indexes.length}`);
  }
  const [start = 0, end = items.length, capacity = end] = indexes.map((each) =>
    toPosition(each, items.length),
  );
  if (start > end) throw new FunctionError(`invalid slice index: ${start} > ${end}`);
  if (end > capacity) throw new FunctionError(`invalid slice index: ${end} > ${capacity}`);
  if (typeof items === 'string') {
    return value instanceof ByteSlice ? new ByteSlice(items.slice(start, end)) : items.slice(start, end);
  }
  const type = sliceTypeOf(items);
  return type === ANY_SLICE ? items.slice(start, end) : typedSlice(type, items.slice(start, end));
}
