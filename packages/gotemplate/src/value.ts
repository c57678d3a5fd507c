import type { ByteString } from './bytes';
import { FunctionError, type GoFunction } from './function';
import { MAX_BYTE_ITEMS } from './limits';

/**
 * A Go value.
 *
 * | Go                        | Here                                       |
 * | ------------------------- | ------------------------------------------ |
 * | missing (an absent key)   | `undefined`; never stored or passed on     |
 * | `nil`                     | `null`                                     |
 * | `float64`                 | `number`                                   |
 * | `int`                     | `bigint`                                   |
 * | `int64`, `uint8`, …       | `SizedInt`                                 |
 * | `string`                  | `ByteString`                               |
 * | `[]interface {}`          | an array; other slices are `typedSlice`s   |
 * | `map[string]interface {}` | `Map`, so `__proto__` is an ordinary key   |
 * | other maps                | `TypedMap`                                 |
 * | structs and the rest      | `GoObject`                                 |
 */
export type Value = undefined | null | boolean | number | bigint | ByteString | Value[] | Dict | GoObject;

export type Dict = Map<ByteString, Value>;

/** Go's `reflect.Kind`, as Sprig's `kindOf` prints it. */
export type Kind =
  | 'invalid'
  | 'bool'
  | 'int'
  | IntegerKind
  | 'float64'
  | 'complex128'
  | 'string'
  | 'slice'
  | 'map'
  | 'struct'
  | 'ptr';

export type IntegerKind = 'int32' | 'int64' | 'uint8' | 'uint16' | 'uint32' | 'uint64';

/** A value of a Go type that JavaScript has no equivalent for. */
export abstract class GoObject {
  /** As `%T` prints it. */
  abstract readonly typeName: string;
  abstract readonly kind: Kind;

  /** The exported fields in Go's order. */
  fields(): Dict | undefined {
    return undefined;
  }

  method(_name: string): GoFunction | undefined {
    return undefined;
  }

  /** What Go's `String()` method gives, for types that have one. */
  stringify(): ByteString | undefined {
    return undefined;
  }

  /**
   * The result of a `String()` method that only the pointer type has. `{{ . }}` calls it, but `print` does
   * not.
   */
  stringifyByAddress(): ByteString | undefined {
    return undefined;
  }

  /** The fields that `fmt` shows, which include the unexported ones. */
  printedFields(): Dict | undefined {
    return this.fields();
  }

  /** The plain value that JSON encodes for this one. A returned map is encoded in its own order. */
  marshal(): Value {
    return this.fields();
  }
}

/**
 * An integer such as an `int64`. Go never converts it to `int` by itself, so the difference can change a
 * chart's result.
 */
export class SizedInt extends GoObject {
  constructor(
    readonly value: bigint,
    readonly kind: IntegerKind | 'int',
    readonly typeName: string = kind,
  ) {
    super();
  }

  /** Another integer of the same type, methods included. */
  withValue(value: bigint): SizedInt {
    return Object.assign(Object.create(Object.getPrototypeOf(this)) as SizedInt, this, { value });
  }

  override marshal(): Value {
    return this.value;
  }
}

export function int64(value: bigint): SizedInt {
  return new SizedInt(BigInt.asIntN(64, value), 'int64');
}

export interface MapType {
  readonly name: string;
  /** What an absent key gives, such as `''` for `map[string]string`. */
  readonly zero: Value;
  /** Whether Go accepts it where `map[string]interface {}` is wanted. */
  readonly isDict: boolean;
  readonly method?: (map: TypedMap, name: string) => GoFunction | undefined;
}

/** A map of another type than `map[string]interface {}`. */
export class TypedMap extends Map<ByteString, Value> {
  constructor(
    readonly type: MapType,
    entries?: Iterable<readonly [ByteString, Value]>,
    /** A nil map reads as empty, but JSON writes it as `null`. */
    readonly isNil = false,
  ) {
    super(entries);
  }
}

/** The type of a plain `Map`. Only a nil one needs to be a `TypedMap`. */
export const ANY_MAP: MapType = { name: 'map[string]interface {}', zero: null, isDict: true };
export const STRING_MAP: MapType = { name: 'map[string]string', zero: '', isDict: false };

export interface SliceType {
  readonly name: string;
  /** A nil slice reads as empty, but JSON writes it as `null`. */
  readonly isNil?: boolean;
  readonly method?: (items: Value[], name: string) => GoFunction | undefined;
}

export const ANY_SLICE: SliceType = { name: '[]interface {}' };
export const NIL_SLICE: SliceType = { name: '[]interface {}', isNil: true };
export const STRING_SLICE: SliceType = { name: '[]string' };
export const INT_SLICE: SliceType = { name: '[]int' };

const SLICE_TYPE = Symbol('slice type');

type Slice = Value[] & { [SLICE_TYPE]?: SliceType };

/**
 * Tags `items` with a slice type, in place. With a subclass of Array, `map` and `filter` would pass the type
 * on to their results.
 */
export function typedSlice(type: SliceType, items: Value[]): Value[] {
  (items as Slice)[SLICE_TYPE] = type;
  return items;
}

export function sliceTypeOf(items: Value[]): SliceType {
  return (items as Slice)[SLICE_TYPE] ?? ANY_SLICE;
}

/** A `[]byte`, kept as one string because files are large. */
export class ByteSlice extends GoObject {
  readonly typeName = '[]uint8';
  readonly kind = 'slice';

  constructor(readonly bytes: ByteString) {
    super();
  }

  override marshal(): Value {
    return Buffer.from(this.bytes, 'latin1').toString('base64');
  }
}

export function byteItems({ bytes }: ByteSlice): Value[] {
  if (bytes.length > MAX_BYTE_ITEMS) {
    throw new FunctionError(`the bytes would make a list of more than the limit of ${MAX_BYTE_ITEMS} items`);
  }
  return Array.from(bytes, (byte) => new SizedInt(BigInt(byte.charCodeAt(0)), 'uint8'));
}

export function kindOf(value: Value): Kind {
  switch (typeof value) {
    case 'string':
      return 'string';
    case 'boolean':
      return 'bool';
    case 'number':
      return 'float64';
    case 'bigint':
      return 'int';
  }
  if (value == null) return 'invalid';
  if (value instanceof Map) return 'map';
  return Array.isArray(value) ? 'slice' : value.kind;
}

/** As `%T` prints it. */
export function typeNameOf(value: Value): string {
  if (value == null) return '<nil>';
  if (typeof value !== 'object') return kindOf(value);
  if (value instanceof Map) return value instanceof TypedMap ? value.type.name : ANY_MAP.name;
  return Array.isArray(value) ? sliceTypeOf(value).name : value.typeName;
}

/** Only a literal such as `1i` makes one. */
export class Complex extends GoObject {
  readonly typeName = 'complex128';
  readonly kind = 'complex128';

  constructor(
    readonly real: number,
    readonly imaginary: number,
  ) {
    super();
  }
}

/** The order in which Go prints a map and ranges over it. */
export function sortedKeys(dict: Dict): ByteString[] {
  return [...dict.keys()].sort();
}

/** Truth as `if` sees it. A struct is always true. */
export function isTruthy(value: Value): boolean {
  if (typeof value !== 'object') return typeof value === 'number' ? value !== 0 : Boolean(value);
  if (value === null) return false;
  if (value instanceof Map) return value.size > 0;
  if (Array.isArray(value)) return value.length > 0;
  if (value instanceof SizedInt) return value.value !== 0n;
  if (value instanceof ByteSlice) return value.bytes !== '';
  return !(value instanceof Complex) || value.real !== 0 || value.imaginary !== 0;
}
