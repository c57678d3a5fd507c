import {
  formatValue,
  FunctionError,
  goFunction,
  kindOf,
  quote,
  STRING_MAP,
  toBytes,
  TypedMap,
  variadicFunction,
  type ByteString,
  type GoFunction,
  type Value,
} from '@nx-manifests/gotemplate';
import { checkCharacterCount } from '../../limits';
import { decodeBase32, encodeBase32 } from './base32';
import { decodeBase64, encodeBase64 } from './base64';
import { join, replaceAll, split } from './split';
import { stringList, stringOf, stringsOf } from '../convert/stringify';
import { trimCharacters, trimSpace } from './trim';

/** `nospace` and `initials` read each byte as a Latin-1 character, and so garble other text. */
function wordsOf(text: ByteString): ByteString[] {
  checkCharacterCount(text.length);
  return text.split(/[\t-\r \x85\xa0]+/);
}

function removeSpaces(text: ByteString): ByteString {
  const words = wordsOf(text);
  return words.length === 1 ? text : toBytes(words.join(''));
}

function initials(text: ByteString): ByteString {
  const letters = wordsOf(text).map((word) => word.charAt(0));
  return toBytes(letters.join(''));
}

/** A negative start means the beginning; otherwise, an end out of range means the end. */
function substring(start: number, end: number, text: ByteString): ByteString {
  const from = Math.max(start, 0);
  const to = start >= 0 && (end < 0 || end > text.length) ? text.length : end;
  if (from > to || to > text.length) {
    throw new FunctionError(`the range ${start} to ${end} does not fit a string of ${text.length} bytes`);
  }
  return text.slice(from, to);
}

function numberedParts(parts: ByteString[]): TypedMap {
  return new TypedMap(
    STRING_MAP,
    parts.map((part, index) => [`_${index}`, part]),
  );
}

/** A function that formats each argument but nil, and puts spaces between them. */
function spaced(format: (value: Value) => ByteString): GoFunction {
  return variadicFunction([], 'any', (...values) => {
    if (values.length === 1 && values[0] !== null) return format(values[0]);
    return join(' ', values.filter((value) => value !== null).map(format));
  });
}

/** A `[]string` is sorted in place, as in Sprig. */
function sortAlpha(value: Value): Value {
  return kindOf(value) === 'slice' ? stringsOf(value).sort() : stringList([stringOf(value)]);
}

export const stringFunctions: Record<string, GoFunction> = {
  hello: goFunction([], () => 'Hello!'),
  toString: goFunction(['any'], stringOf),
  toStrings: goFunction(['any'], stringsOf),
  quote: spaced((value) => quote(stringOf(value))),
  squote: spaced((value) => `'${formatValue(value)}'`),
  cat: spaced((value) => formatValue(value)),
  plural: goFunction(['string', 'string', 'int'], (one, many, count) => (count === 1 ? one : many)),

  contains: goFunction(['string', 'string'], (part, text) => text.includes(part)),
  hasPrefix: goFunction(['string', 'string'], (prefix, text) => text.startsWith(prefix)),
  hasSuffix: goFunction(['string', 'string'], (suffix, text) => text.endsWith(suffix)),

  trim: goFunction(['string'], trimSpace),
  trimAll: goFunction(['string', 'string'], trimCharacters),
  trimall: goFunction(['string', 'string'], trimCharacters),
  trimPrefix: goFunction(['string', 'string'], (prefix, text) =>
    text.startsWith(prefix) ? text.slice(prefix.length) : text,
  ),
  trimSuffix: goFunction(['string', 'string'], (suffix, text) =>
    text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text,
  ),
  trunc: goFunction(['int', 'string'], (count, text) =>
    count < 0 ? text.slice(count) : text.slice(0, count),
  ),
  substr: goFunction(['int', 'int', 'string'], substring),
  nospace: goFunction(['string'], removeSpaces),
  initials: goFunction(['string'], initials),
  replace: goFunction(['string', 'string', 'string'], replaceAll),

  join: goFunction(['string', 'any'], (separator, list) => join(separator, stringsOf(list))),
  splitList: goFunction(['string', 'string'], (separator, text) => stringList(split(separator, text))),
  split: goFunction(['string', 'string'], (separator, text) => numberedParts(split(separator, text))),
  splitn: goFunction(['string', 'int', 'string'], (separator, count, text) =>
    numberedParts(split(separator, text, count)),
  ),
  sortAlpha: goFunction(['any'], sortAlpha),

  b64enc: goFunction(['string'], encodeBase64),
  b64dec: goFunction(['string'], decodeBase64),
  b32enc: goFunction(['string'], encodeBase32),
  b32dec: goFunction(['string'], decodeBase32),
};
