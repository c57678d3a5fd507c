// CEL's own functions and operators, and the extensions for strings, lists and sets that Kubernetes turns on.
import { goPattern } from '../basics/pattern';
import {
  compare,
  contains,
  duration,
  equal,
  fail,
  NONE,
  optional,
  timestamp,
  Typed,
  typeOf,
  Unsupported,
} from './values';

/**
 * Functions by their name and the types of their operands, a method's receiver first. `*` is any type of last
 * operand. The signature has settled the operands' types, so each function declares its own.
 */
export type Library = Readonly<Record<string, (...operands: never[]) => unknown>>;

type Time = Typed<bigint>;

function checked(value: bigint): bigint {
  return BigInt.asIntN(64, value) === value ? value : fail('a number overflows');
}

function matcher(
  text: string,
  pattern: string,
): ReturnType<NonNullable<ReturnType<typeof goPattern>>['matcher']> {
  return (goPattern(pattern) ?? fail('a regular expression is invalid')).matcher(text);
}

function findAll(text: string, pattern: string, limit = -1n): string[] {
  const [matches, found] = [matcher(text, pattern), [] as string[]];
  while (found.length !== Number(limit) && matches.find()) found.push(matches.group() ?? '');
  return found;
}

function slice<Item>(items: readonly Item[], start: bigint, end = BigInt(items.length)): Item[] {
  if (start < 0 || start > end || end > items.length) fail('an index is out of range');
  return items.slice(Number(start), Number(end));
}

function split(text: string, separator: string, limit = -1n): string[] {
  const [parts, count] = [separator === '' ? [...text] : text.split(separator), Number(limit)];
  if (count < 0 || parts.length <= count) return parts;
  return count === 0 ? [] : [...parts.slice(0, count - 1), parts.slice(count - 1).join(separator)];
}

function extreme(list: readonly unknown[], sign: number): unknown {
  if (list.length === 0) fail('a list is empty');
  return list.reduce((best, item) => (compare(item, best) * sign > 0 ? item : best));
}

/** Turns a position in UTF-16 units into one in characters. */
function position(text: string, units: number): bigint {
  return BigInt(units < 0 ? -1 : [...text.slice(0, units)].length);
}

const substring = (text: string, start: bigint, end?: bigint): string =>
  slice([...text], start, end).join('');
const dateOf = ({ value }: Time): Date => new Date(Number(value / 1_000_000n));
const same = (value: unknown): unknown => value;

const OPERATORS: Library = {
  '+(int,int)': (a: bigint, b: bigint) => checked(a + b),
  '-(int,int)': (a: bigint, b: bigint) => checked(a - b),
  '*(int,int)': (a: bigint, b: bigint) => checked(a * b),
  '/(int,int)': (a: bigint, b: bigint) => (b === 0n ? fail('it divides by zero') : a / b),
  '%(int,int)': (a: bigint, b: bigint) => (b === 0n ? fail('it divides by zero') : a % b),
  '+(double,double)': (a: number, b: number) => a + b,
  '-(double,double)': (a: number, b: number) => a - b,
  '*(double,double)': (a: number, b: number) => a * b,
  '/(double,double)': (a: number, b: number) => a / b,
  '+(string,string)': (a: string, b: string) => a + b,
  '+(list,list)': (a: unknown[], b: unknown[]) => [...a, ...b],
  '+(duration,duration)': (a: Time, b: Time) => new Typed('duration', a.value + b.value),
  '-(duration,duration)': (a: Time, b: Time) => new Typed('duration', a.value - b.value),
  '+(timestamp,duration)': (a: Time, b: Time) => new Typed('timestamp', a.value + b.value),
  '-(timestamp,duration)': (a: Time, b: Time) => new Typed('timestamp', a.value - b.value),
  '-(timestamp,timestamp)': (a: Time, b: Time) => new Typed('duration', a.value - b.value),
  '-_(int)': (a: bigint) => -a,
  '-_(double)': (a: number) => -a,
  '!_(bool)': (a: boolean) => !a,
  'in(list,*)': contains,
  'in(map,*)': (map: Map<unknown, unknown>, key: unknown) => map.has(key),
};

const CONVERSIONS: Library = {
  'dyn(*)': same,
  'type(*)': (value: unknown) => new Typed('type', typeOf(value)),
  'int(int)': same,
  'int(double)': (value: number) =>
    Number.isFinite(value) ? checked(BigInt(Math.trunc(value))) : fail('a number overflows'),
  'int(string)': (text: string) =>
    /^[+-]?\d+$/.test(text) ? checked(BigInt(text)) : fail('a text is not a whole number'),
  'double(double)': same,
  'double(int)': Number,
  'double(string)': (text: string) =>
    /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : fail('a text is not a number'),
  'string(string)': same,
  'string(int)': String,
  'string(bool)': String,
  'string(bytes)': (bytes: Uint8Array) => Buffer.from(bytes).toString(),
  'bytes(string)': (text: string) => Buffer.from(text),
  'duration(string)': duration,
  'duration(duration)': same,
  'timestamp(string)': timestamp,
  'timestamp(timestamp)': same,
  'getHours(duration)': ({ value }: Time) => value / 3_600_000_000_000n,
  'getMinutes(duration)': ({ value }: Time) => value / 60_000_000_000n,
  'getSeconds(duration)': ({ value }: Time) => value / 1_000_000_000n,
  'getFullYear(timestamp)': (time: Time) => BigInt(dateOf(time).getUTCFullYear()),
  'getMonth(timestamp)': (time: Time) => BigInt(dateOf(time).getUTCMonth()),
  'getDate(timestamp)': (time: Time) => BigInt(dateOf(time).getUTCDate()),
  'getDayOfWeek(timestamp)': (time: Time) => BigInt(dateOf(time).getUTCDay()),
  'getHours(timestamp)': (time: Time) => BigInt(dateOf(time).getUTCHours()),
};

const STRINGS: Library = {
  'size(string)': (text: string) => BigInt([...text].length),
  'size(bytes)': (bytes: Uint8Array) => BigInt(bytes.length),
  'contains(string,string)': (text: string, part: string) => text.includes(part),
  'startsWith(string,string)': (text: string, part: string) => text.startsWith(part),
  'endsWith(string,string)': (text: string, part: string) => text.endsWith(part),
  'matches(string,string)': (text: string, pattern: string) => matcher(text, pattern).find(),
  'find(string,string)': (text: string, pattern: string) => findAll(text, pattern, 1n)[0] ?? '',
  'findAll(string,string)': findAll,
  'findAll(string,string,int)': findAll,
  'charAt(string,int)': (text: string, index: bigint) => slice([...text], index)[0] ?? '',
  'indexOf(string,string)': (text: string, part: string) => position(text, text.indexOf(part)),
  'lastIndexOf(string,string)': (text: string, part: string) => position(text, text.lastIndexOf(part)),
  'lowerAscii(string)': (text: string) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
  'upperAscii(string)': (text: string) => text.replace(/[a-z]/g, (letter) => letter.toUpperCase()),
  'replace(string,string,string)': (text: string, old: string, other: string) =>
    text.replaceAll(old, () => other),
  'split(string,string)': split,
  'split(string,string,int)': split,
  'substring(string,int)': substring,
  'substring(string,int,int)': substring,
  'trim(string)': (text: string) => text.trim(),
  'join(list)': (list: string[]) => list.join(''),
  'join(list,string)': (list: string[], separator: string) => list.join(separator),
};

const COLLECTIONS: Library = {
  'size(list)': (list: unknown[]) => BigInt(list.length),
  'size(map)': (map: Map<unknown, unknown>) => BigInt(map.size),
  'isSorted(list)': (list: unknown[]) =>
    list.every((item, index) => index === 0 || compare(list[index - 1], item) <= 0),
  'sum(list)': (list: unknown[]) =>
    list.length === 0 ? 0n : list.reduce((a, b) => call(OPERATORS, '+', [a, b])),
  'min(list)': (list: unknown[]) => extreme(list, -1),
  'max(list)': (list: unknown[]) => extreme(list, 1),
  'indexOf(list,*)': (list: unknown[], value: unknown) =>
    BigInt(list.findIndex((item) => equal(item, value))),
  'lastIndexOf(list,*)': (list: unknown[], value: unknown) =>
    BigInt(list.findLastIndex((item) => equal(item, value))),
  'distinct(list)': (list: unknown[]) => list.filter((item, index) => !contains(list.slice(0, index), item)),
  'flatten(list)': (list: unknown[]) => list.flat(),
  'reverse(list)': (list: unknown[]) => list.toReversed(),
  'slice(list,int,int)': slice,
  'sort(list)': (list: unknown[]) => list.toSorted(compare),
  'sets.contains(list,list)': (a: unknown[], b: unknown[]) => b.every((item) => contains(a, item)),
  'sets.intersects(list,list)': (a: unknown[], b: unknown[]) => b.some((item) => contains(a, item)),
  'sets.equivalent(list,list)': (a: unknown[], b: unknown[]) =>
    [...a, ...b].every((item) => contains(a, item) && contains(b, item)),
  'optional.of(*)': optional,
  'optional.none()': () => NONE,
  'hasValue(optional)': ({ value }: Typed) => value !== undefined,
  'value(optional)': ({ value }: Typed) =>
    value === undefined ? fail('an optional value is absent') : value,
  'orValue(optional,*)': ({ value }: Typed, other: unknown) => (value === undefined ? other : value),
  'or(optional,optional)': (first: Typed, other: Typed) => (first.value === undefined ? other : first),
};

export const STANDARD_LIBRARY: Library = { ...OPERATORS, ...CONVERSIONS, ...STRINGS, ...COLLECTIONS };

export function call(library: Library, name: string, operands: readonly unknown[]): unknown {
  const types = operands.map(typeOf);
  const signature = `${name}(${types.join()})`;
  const target = library[signature] ?? library[`${name}(${[...types.slice(0, -1), '*'].join()})`];
  if (!target) throw new Unsupported(`${signature} is not supported`);
  return target(...(operands as never[]));
}
