import type { ByteString } from '../bytes';
import { FunctionError } from '../function';
import {
  byteItems,
  ByteSlice,
  Complex,
  GoObject,
  SizedInt,
  sliceTypeOf,
  sortedKeys,
  TypedMap,
  typeNameOf,
  type Dict,
  type Value,
} from '../value';
import { pad, plainDirective, type Directive } from './directive';
import { formatFloat } from './float';
import { formatComplex, formatInteger, formatReal, formatString } from './scalars';

const MAX_NESTING = 500;
/**
 * Bounds the text. Lists that each hold the previous one twice take little memory, but their text doubles at
 * each level.
 */
const MAX_LENGTH = 32 * 2 ** 20;
export const STRING_VERBS = 'vsxXq';
const PLAIN = plainDirective('v');
const plainBytes = new WeakMap<ByteSlice, ByteString>();

/** Go's `%v`. */
export function formatValue(value: Value): ByteString {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return formatFloat(value, 'g', -1);
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  return formatOperand(value, PLAIN);
}

/** What an action prints: `%v`, except that it follows a pointer and prints nil as `<no value>`. */
export function formatActionValue(value: Value): ByteString {
  if (value == null) return '<no value>';
  if (typeof value !== 'object') return formatValue(value);
  return (
    (value instanceof GoObject ? value.stringifyByAddress() : undefined) ?? formatNested(value, PLAIN, 1)
  );
}

export function formatOperand(value: Value, directive: Directive): ByteString {
  const { verb } = directive;
  if (verb === 'T') return formatString(typeNameOf(value), { ...directive, verb: 's' })!;
  if (value == null) return verb === 'v' ? pad('<nil>', directive) : `%!${verb}(<nil>)`;
  if (verb === 'w' || verb === 'p') return complain(value, directive, 0);
  return formatNested(value, directive, 0);
}

function complain(value: Value, directive: Directive, depth: number): ByteString {
  const shown = formatNested(value, { ...directive, verb: 'v', complaining: true }, depth);
  return `%!${directive.verb}(${typeNameOf(value)}=${shown})`;
}

function formatNested(value: Value, directive: Directive, depth: number): ByteString {
  if (value == null) return directive.goSyntax ? 'interface {}(nil)' : '<nil>';
  if (depth > MAX_NESTING) {
    throw new FunctionError(
      `cannot print a value that contains itself or is nested over ${MAX_NESTING} deep`,
    );
  }
  return formatByType(value, directive, depth) ?? complain(value, directive, depth);
}

function formatByType(
  value: NonNullable<Value>,
  directive: Directive,
  depth: number,
): ByteString | undefined {
  switch (typeof value) {
    case 'string':
      return formatString(value, directive);
    case 'number':
      return formatReal(value, directive);
    case 'bigint':
      return formatInteger(value, false, directive);
    case 'boolean':
      return directive.verb === 'v' || directive.verb === 't' ? pad(String(value), directive) : undefined;
  }
  if (value instanceof Map) return formatMap(value, directive, depth);
  if (!Array.isArray(value)) return formatObject(value, directive, depth);
  const { name, isNil } = sliceTypeOf(value);
  return isNil && directive.goSyntax ? `${name}(nil)` : formatList(value, name, directive, depth);
}

function joinItems<T>(items: T[], directive: Directive, format: (item: T) => ByteString): ByteString {
  let length = 0;
  const texts: ByteString[] = [];
  for (const item of items) {
    const text = format(item);
    length += text.length + 1;
    if (length > MAX_LENGTH)
      throw new FunctionError(`cannot print a list or map of over ${MAX_LENGTH} bytes`);
    texts.push(text);
  }
  return texts.join(directive.goSyntax ? ', ' : ' ');
}

function formatList(items: Value[], typeName: string, directive: Directive, depth: number): ByteString {
  const body = joinItems(items, directive, (item) => formatNested(item, directive, depth + 1));
  return directive.goSyntax ? `${typeName}{${body}}` : `[${body}]`;
}

function formatMap(map: Dict, directive: Directive, depth: number): ByteString {
  const format = (value: Value): ByteString => formatNested(value, directive, depth + 1);
  const body = joinItems(sortedKeys(map), directive, (key) => `${format(key)}:${format(map.get(key))}`);
  if (!directive.goSyntax) return `map[${body}]`;
  return typeNameOf(map) + (map instanceof TypedMap && map.isNil ? '(nil)' : `{${body}}`);
}

function formatObject(object: GoObject, directive: Directive, depth: number): ByteString | undefined {
  const { verb, goSyntax } = directive;
  const text =
    !goSyntax && !directive.complaining && STRING_VERBS.includes(verb) ? object.stringify() : undefined;
  if (text !== undefined) return formatString(text, directive);
  if (object instanceof SizedInt) return formatInteger(object.value, object.kind.startsWith('u'), directive);
  if (object instanceof Complex) return formatComplex(object, directive);
  if (!(object instanceof ByteSlice)) return formatStruct(object, directive, depth);
  if (directive === PLAIN) return formatPlainBytes(object);
  if (verb !== 'v' && STRING_VERBS.includes(verb)) return formatString(object.bytes, directive);
  return formatList(byteItems(object), depth === 0 ? '[]byte' : object.typeName, directive, depth);
}

/**
 * A fast path. Some published charts print their whole context many times by mistake, which prints the bytes
 * of every file.
 */
function formatPlainBytes(slice: ByteSlice): ByteString {
  let text = plainBytes.get(slice);
  if (text === undefined) plainBytes.set(slice, (text = `[${Buffer.from(slice.bytes, 'latin1').join(' ')}]`));
  return text;
}

/** Go prints a nested pointer as its address. We have no addresses, so we print the value that it points to. */
function formatStruct(object: GoObject, directive: Directive, depth: number): ByteString {
  const hasNames = directive.goSyntax || directive.fieldNames;
  const body = joinItems(
    [...(object.printedFields() ?? [])],
    directive,
    ([name, value]) => (hasNames ? `${name}:` : '') + formatNested(value, directive, depth + 1),
  );
  const typeName = directive.goSyntax ? object.typeName.replace('*', '') : '';
  return `${object.kind === 'ptr' && depth === 0 ? '&' : ''}${typeName}{${body}}`;
}
