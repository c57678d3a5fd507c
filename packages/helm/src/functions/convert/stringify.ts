import {
  ByteSlice,
  formatValue,
  kindOf,
  sliceTypeOf,
  STRING_SLICE,
  typedSlice,
  type ByteString,
  type Value,
} from '@nx-manifests/gotemplate';
import { itemsOf } from './items';

/** Sprig's `toString`: as `%v`, except that bytes are read as text. */
export function stringOf(value: Value): ByteString {
  if (typeof value === 'string') return value;
  return value instanceof ByteSlice ? value.bytes : formatValue(value);
}

/** Sprig's `toStrings`: drops nil, makes a list of a lone value, and returns a `[]string` itself. */
export function stringsOf(value: Value): ByteString[] {
  if (Array.isArray(value) && sliceTypeOf(value).name === STRING_SLICE.name) return value as ByteString[];
  const items = kindOf(value) === 'slice' ? itemsOf(value) : [value];
  return stringList(items.filter((item) => item !== null).map(stringOf));
}

export function stringList(items: ByteString[]): ByteString[] {
  return typedSlice(STRING_SLICE, items) as ByteString[];
}
