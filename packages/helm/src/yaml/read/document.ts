import type { ByteString, Value } from '@nx-manifests/gotemplate';
import { Char } from '../syntax/char';
import { YamlError } from '../syntax/error';
import { readBlockNode } from './block';
import { toValue } from './entries';
import { FAULTS } from './faults';
import { Reader, type Offsets, type ParseOptions, type Position } from './reader';
import { checkWord, failUnexpected } from './unexpected';

const ROOT_INDENT = -1;
const NO_OPTIONS: ParseOptions = {};
const LINE_WITH_CONTENT = /^(?:(?:---|\.\.\.)[ \t]|(?!---|\.\.\.|%))[ \t]*[^\s#\0]/m;
const DIRECTIVE =
  /^%(?:YAML[ \t]+(\d\d?\.\d\d?)[ \t]*(?:#.*)?|TAG[ \t]+(!(?:[-\w]*!)?)[ \t]+((?:[-\w;/?:@&=+$,.!~*'()[\]]|%[\da-fA-F]{2})+)(?:[ \t]+(?:#.*)?)?)$/;

/** The first document, or null if there is none. Like Helm, it does not read what follows. */
export function parseYaml(text: ByteString, options = NO_OPTIONS): Value {
  return readFirstDocument(new Reader(text, options));
}

/** Every document. An empty one after `---` is null; a text of only comments has none. */
export function parseYamlDocuments(text: ByteString, options = NO_OPTIONS): Value[] {
  const reader = new Reader(text, options);
  const documents: Value[] = [];
  while (reader.skipSpace(false) !== Char.End) {
    if (documents.length > 0 && atMarker(reader, Char.Dot)) {
      skipMarker(reader);
    } else {
      documents.push(readDocument(reader, documents.length === 0));
      if (reader.refusal) throw reader.refusal;
    }
  }
  return documents;
}

/** Where the first document writes the key or list item at `path`. Undefined if nowhere, or if it is faulty. */
export function locateKey(text: ByteString, path: readonly (ByteString | number)[]): Position | undefined {
  try {
    const offsets: Offsets = new Map();
    const reader = new Reader(text, NO_OPTIONS, offsets);
    let value = readFirstDocument(reader);
    let offset: number | undefined;
    for (const step of path) {
      if (!(value instanceof Map) && !Array.isArray(value)) return undefined;
      offset = offsets.get(value)?.get(Array.isArray(value) ? Number(step) : String(step));
      value = Array.isArray(value) ? value[Number(step)] : value.get(String(step));
    }
    return offset === undefined ? undefined : reader.positionAt(offset);
  } catch (error) {
    if (error instanceof YamlError) return undefined;
    throw error;
  }
}

function readFirstDocument(reader: Reader): Value {
  if (reader.skipSpace(false) === Char.End) return null;
  const value = readDocument(reader, true);
  checkRest(reader);
  if (reader.refusal) throw reader.refusal;
  reader.options.onCounted?.(reader.valueCount + reader.aliasedValueCount);
  return value;
}

/**
 * Checks what follows the document as far as Helm does: the next word, or the rest of the line on which the
 * document ends.
 */
function checkRest(reader: Reader): void {
  const code = reader.skipSpace(false);
  if (reader.atBoundary(code)) {
    if (code === Char.Percent) readDirective(reader);
    if (code !== Char.End) reportFurtherDocument(reader);
    return;
  }
  const { offset, canStartEntry } = reader;
  if (!canStartEntry && /:(?:[ \t]|$)/.test(reader.text.slice(offset, reader.lineEnd(offset)))) {
    failUnexpected(reader, FAULTS.textAfterValue, ROOT_INDENT, false);
  }
  checkWord(reader, ROOT_INDENT, false);
  reader.options.onIgnoredText?.(reader.lineAt(offset));
}

function reportFurtherDocument(reader: Reader): void {
  const { onIgnoredText } = reader.options;
  if (!onIgnoredText) return;
  const distance = reader.text.slice(reader.offset).search(LINE_WITH_CONTENT);
  if (distance >= 0) onIgnoredText(reader.lineAt(reader.offset + distance));
}

function readDocument(reader: Reader, isFirst: boolean): Value {
  reader.anchors = reader.tagPrefixes = undefined;
  const hasDirectives = readDirectives(reader);
  if (atMarker(reader, Char.Dash)) skipMarker(reader);
  else if (hasDirectives || !isFirst) failUnexpected(reader, FAULTS.expectedDocument, ROOT_INDENT, false);
  else if (atMarker(reader, Char.Dot)) reader.fail(FAULTS.expectedValue);
  const start = reader.offset;
  return toValue(reader, readBlockNode(reader, ROOT_INDENT, false), start);
}

function readDirectives(reader: Reader): boolean {
  let seen: Set<string | undefined> | undefined;
  while (reader.skipSpace(false) === Char.Percent && reader.column() === 0) {
    const [line, version, handle, prefix] = readDirective(reader);
    if (seen?.has(handle)) reader.fail(FAULTS.repeatedDirective);
    (seen ??= new Set()).add(handle);
    if (handle && prefix) (reader.tagPrefixes ??= new Map()).set(handle, prefix);
    else if (!/^0?1\.0?1$/.test(version ?? '')) reader.fail(FAULTS.wrongVersion);
    reader.offset += line.length;
  }
  return seen !== undefined;
}

function readDirective(reader: Reader): RegExpExecArray {
  const line = reader.text.slice(reader.offset, reader.lineEnd(reader.offset));
  return DIRECTIVE.exec(line) ?? reader.fail(FAULTS.badDirective);
}

function atMarker(reader: Reader, code: number): boolean {
  return reader.peek() === code && reader.column() === 0 && reader.hasMarker(reader.offset);
}

function skipMarker(reader: Reader): void {
  reader.offset += '---'.length;
  reader.canStartEntry = false;
}
