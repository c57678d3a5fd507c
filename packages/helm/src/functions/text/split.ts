import type { ByteString } from '@nx-manifests/gotemplate';
import { checkListSize, checkStringSize, MAX_LIST_ITEMS, MAX_STRING_BYTES } from '../../limits';
import { characters } from './unicode';

/** Go's `strings.SplitN`: the last of `count` parts holds the rest, and a negative count means all. */
export function split(separator: ByteString, text: ByteString, count = -1): ByteString[] {
  if (count === 0) return [];
  const parts = separator === '' ? characters(text) : text.split(separator, MAX_LIST_ITEMS + 1);
  checkListSize(parts.length);
  if (count > 0 && parts.length > count) parts.push(parts.splice(count - 1).join(separator));
  return parts;
}

export function join(separator: ByteString, parts: readonly ByteString[]): ByteString {
  checkStringSize(parts.reduce((size, part) => size + part.length + separator.length, 0));
  return parts.join(separator);
}

export function replaceAll(old: ByteString, replacement: ByteString, text: ByteString): ByteString {
  if (old === '') return join(replacement, ['', ...split('', text), '']);
  const isSurelySmall = text.length <= MAX_LIST_ITEMS && text.length * replacement.length <= MAX_STRING_BYTES;
  // `replaceAll` is faster, but it treats `$` in the replacement as special.
  if (isSurelySmall && !replacement.includes('$')) return text.replaceAll(old, replacement);
  return join(replacement, split(old, text));
}
