// CEL's values: an int is a bigint, a double a number, and lists and maps are arrays and `Map`s.
import type { Data } from '@nx-manifests/core';
import { isNumber } from '../basics/access';
import { schemaOfField, type Schema } from '../schema/schema';

/** A failure that Kubernetes would have too, such as a missing key. It fails the rule. */
export class RuleFailure extends Error {}

/** Something that this evaluator lacks. The rule is then reported as not checked. */
export class Unsupported extends Error {}

/** A value of one of CEL's other types. Two of one type compare by `value`. */
export class Typed<Value = unknown> {
  constructor(
    readonly type: string,
    readonly value: Value,
  ) {}
}

export const NONE = new Typed('optional', undefined);

export function optional(value: unknown): Typed {
  return new Typed('optional', value);
}

export function fail(reason: string): never {
  throw new RuleFailure(reason);
}

/** Lists of the types `set` and `map`, which are equal in any order. */
const unordered = new WeakSet<unknown[]>();

export function typeOf(value: unknown): string {
  if (value instanceof Typed) return value.type;
  if (value instanceof Map) return 'map';
  if (value instanceof Uint8Array) return 'bytes';
  if (Array.isArray(value)) return 'list';
  if (value === null) return 'null_type';
  const type = SCALAR_TYPES[typeof value];
  if (!type) throw new Unsupported('it uses a type that is not supported');
  return type;
}

const SCALAR_TYPES: Readonly<Record<string, string>> = {
  bigint: 'int',
  boolean: 'bool',
  number: 'double',
  string: 'string',
};

export function equal(a: unknown, b: unknown): boolean {
  if (isNumber(a) && isNumber(b)) return !(a < b || a > b);
  if (a instanceof Typed && b instanceof Typed) return a.type === b.type && equal(a.value, b.value);
  if (a instanceof Uint8Array && b instanceof Uint8Array) return Buffer.compare(a, b) === 0;
  if (a instanceof Map && b instanceof Map) {
    return a.size === b.size && [...a].every(([key, value]) => b.has(key) && equal(value, b.get(key)));
  }
  if (!Array.isArray(a) || !Array.isArray(b)) return a === b;
  return (
    a.length === b.length &&
    a.every((item, index) => (unordered.has(a) ? contains(b, item) : equal(item, b[index])))
  );
}

export function contains(list: readonly unknown[], value: unknown): boolean {
  return list.some((item) => equal(item, value));
}

export function compare(a: unknown, b: unknown): number {
  if (a instanceof Typed && b instanceof Typed && a.type === b.type) return compare(a.value, b.value);
  if ((isNumber(a) && isNumber(b)) || (typeof a === typeof b && typeof a !== 'object')) {
    return (a as number) < (b as number) ? -1 : Number((a as number) > (b as number));
  }
  throw new Unsupported(`it compares ${typeOf(a)} with ${typeOf(b)}`);
}

const NANOSECONDS: Readonly<Record<string, number>> = {
  ns: 1,
  us: 1e3,
  µs: 1e3,
  ms: 1e6,
  s: 1e9,
  m: 6e10,
  h: 3.6e12,
};

/** Durations and timestamps hold nanoseconds. */
export function duration(text: string): Typed<bigint> {
  if (!/^[+-]?(0|((\d+\.?\d*|\.\d+)(ns|us|µs|ms|s|m|h))+)$/.test(text)) fail('a text is not a duration');
  const parts = [...text.matchAll(/([\d.]+)([^\d.]+)/g)];
  const total = parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * NANOSECONDS[unit!]!, 0);
  return new Typed('duration', BigInt(Math.round(text.startsWith('-') ? -total : total)));
}

export function timestamp(text: string): Typed<bigint> {
  const milliseconds = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text) : NaN;
  if (Number.isNaN(milliseconds)) fail('a text is not a time');
  return new Typed('timestamp', BigInt(milliseconds) * 1_000_000n);
}

/** A field's value with the type that its schema gives it in rules. */
export function toCel(value: Data, schema: Schema | undefined): unknown {
  if (value instanceof Map) {
    return new Map([...value].map(([key, entry]) => [key, toCel(entry, schemaOfField(schema, key))]));
  }
  if (Array.isArray(value)) {
    const list = value.map((item) => toCel(item, schema?.items));
    if (schema?.listType === 'set' || schema?.listType === 'map') unordered.add(list);
    return list;
  }
  if (isNumber(value))
    return schema?.type === 'number' || !Number.isInteger(Number(value)) ? Number(value) : BigInt(value);
  if (typeof value !== 'string') return value;
  if (schema?.format === 'duration') {
    // The format also allows days and weeks, which CEL's own durations lack.
    if (/[^\d.+nuµmsh-]/.test(value)) throw new Unsupported("a duration is not in Go's syntax");
    return duration(value);
  }
  if (schema?.format === 'date' || schema?.format === 'date-time') return timestamp(value);
  return schema?.format === 'byte' ? Buffer.from(value, 'base64') : value;
}
