import type { ByteString, Value } from '@nx-manifests/gotemplate';
import { Char, isBlank, MAX_KEY_LENGTH } from '../syntax/char';
import { resolvePlain } from '../syntax/resolve';
import { countCharacters } from '../../utf8';
import { readAnchor } from './anchors';
import type { Anchor, Reader } from './reader';
import { MERGE_TAG, readTag, resolveTagged } from './tags';
import { WrittenScalar } from './written';

/** The key `<<` without quotes. */
export const MERGE_KEY = Symbol('<<');

/** A value as it is read, before it becomes a key or is stored. Integers are still `bigint`. */
export type Node = Value | typeof MERGE_KEY;

/** The anchor and tag written before a node. */
export interface Properties {
  readonly anchor: Anchor | undefined;
  readonly tag: string | undefined;
}

/** Whether `code` starts an anchor or tag that `known` still lacks. */
export function startsProperty(code: number, known: Properties | undefined): boolean {
  return code === Char.Ampersand ? !known?.anchor : code === Char.Bang && known?.tag === undefined;
}

/** Adds the anchor or tag at the cursor to `known`, and moves past the blanks after it. */
export function readProperty(reader: Reader, known: Properties | undefined): Properties {
  const properties =
    reader.peek() === Char.Ampersand
      ? { anchor: readAnchor(reader), tag: known?.tag }
      : { anchor: known?.anchor, tag: readTag(reader) };
  reader.canStartEntry = false;
  skipBlanks(reader);
  return properties;
}

export function skipBlanks(reader: Reader): void {
  while (isBlank(reader.peek())) reader.offset++;
}

export function anchored<T extends Value>(value: T, properties: Properties | undefined): T {
  if (properties?.anchor) properties.anchor.value = value;
  return value;
}

export function scalarNode(
  reader: Reader,
  text: ByteString,
  isPlain: boolean,
  properties: Properties | undefined,
  start: number,
): Node {
  const tag = properties?.tag;
  if (reader.options.asWritten) return anchored(new WrittenScalar(text, isPlain, tag), properties);
  const value =
    tag !== undefined ? resolveTagged(reader, text, tag, start) : isPlain ? resolvePlain(text) : text;
  anchored(value, properties);
  if (typeof value === 'string') {
    return text === '<<' && (tag === undefined ? isPlain : tag === '!' || tag === MERGE_TAG)
      ? MERGE_KEY
      : value;
  }
  if (reader.options.onNumber && value !== null && typeof value !== 'boolean') {
    reader.options.onNumber(Number(value), text, reader.lineAt(start));
  }
  return value;
}

export function emptyNode(reader: Reader, properties: Properties | undefined): Node {
  return properties ? scalarNode(reader, '', true, properties, reader.offset) : null;
}

/** Whether the colon at the cursor is near enough to `start` to make a key of what lies between. */
export function isKeySpan(reader: Reader, start: number): boolean {
  if (reader.lineStart > start) return false;
  const length = reader.offset - start;
  if (length <= MAX_KEY_LENGTH) return true;
  return (
    length <= 4 * MAX_KEY_LENGTH && countCharacters(reader.text.slice(start, reader.offset)) <= MAX_KEY_LENGTH
  );
}
