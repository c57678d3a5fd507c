import type { Dict, Value } from '@nx-manifests/gotemplate';
import { Char } from '../syntax/char';
import { readBlockScalar } from './block-scalar';
import { addEntry, addItem } from './entries';
import { FAULTS } from './faults';
import { atKeyColon, combine, readInlineNode, readLineProperties } from './inline';
import { anchored, emptyNode, scalarNode, type Node, type Properties } from './node';
import type { Reader } from './reader';
import { failUnexpected } from './unexpected';

/**
 * Reads a node that belongs to a collection at column `indent`, which is -1 for a document's root. `above`
 * holds an anchor and tag from earlier lines. If a map starts here, they belong to the map and not to its
 * first key.
 */
export function readBlockNode(reader: Reader, indent: number, inMap: boolean, above?: Properties): Node {
  const code = reader.skipSpace(false);
  const { offset: start, canStartEntry } = reader;
  const column = reader.column();
  if (column < indent || reader.atBoundary(code)) return emptyNode(reader, above);
  if (code === Char.Pipe || code === Char.Greater) {
    return scalarNode(reader, readBlockScalar(reader, indent), false, above, start);
  }
  if (code === Char.Dash && reader.standsAlone() && (column > indent || inMap)) {
    return anchored(readList(reader, column, column === indent), above);
  }
  if (column === indent) return emptyNode(reader, above);
  if (code === Char.Question && reader.standsAlone()) {
    if (!canStartEntry) reader.fail(FAULTS.misplacedQuestionMark);
    return anchored(readMap(reader, column, undefined, start), above);
  }

  const own = readLineProperties(reader, code);
  if (own && !hasInlineContent(reader)) {
    return readBlockNode(reader, indent, inMap, combine(reader, above, own, start));
  }
  const node = readInlineNode(reader, indent, own, above, canStartEntry, start);
  if (canStartEntry && atKeyColon(reader, start))
    return anchored(readMap(reader, column, node, start), above);
  return node;
}

function hasInlineContent(reader: Reader): boolean {
  const code = reader.peek();
  return code > Char.Space && code !== Char.Hash && code !== Char.Pipe && code !== Char.Greater;
}

/**
 * With `isFlush`, the list's dashes are in the same column as the keys of its map, so the next key ends the
 * list.
 */
function readList(reader: Reader, indent: number, isFlush: boolean): Value[] {
  const items: Value[] = [];
  reader.enterCollection();
  for (;;) {
    if (!reader.canStartEntry) reader.fail(FAULTS.misplacedDash);
    const start = reader.offset++;
    addItem(reader, items, readBlockNode(reader, indent, false), start);

    const code = reader.skipSpace(false);
    const column = reader.column();
    if (column < indent || reader.atBoundary(code)) break;
    if (column === indent && code === Char.Dash && reader.standsAlone()) continue;
    if (isFlush) break;
    failUnexpected(reader, FAULTS.expectedItem, indent, false);
  }
  reader.depth--;
  return items;
}

/** Starts at the colon after `firstKey` or, without one, at a `?`. */
function readMap(reader: Reader, indent: number, firstKey: Node, firstStart: number): Dict {
  const map: Dict = new Map();
  reader.enterCollection();
  for (let key = firstKey, start = firstStart; ;) {
    if (key === undefined) {
      readExplicitEntry(reader, map, indent);
    } else {
      reader.offset++;
      addEntry(reader, map, key, readBlockNode(reader, indent, true), start);
    }

    const code = reader.skipSpace(false);
    const column = reader.column();
    if (column < indent || reader.atBoundary(code)) break;
    if (!reader.canStartEntry) failUnexpected(reader, FAULTS.textAfterValue, indent, false);
    if (column > indent) failUnexpected(reader, FAULTS.wrongIndent, indent, false);
    start = reader.offset;
    key = code === Char.Question && reader.standsAlone() ? undefined : readKey(reader, code, indent);
  }
  reader.depth--;
  return map;
}

function readKey(reader: Reader, code: number, indent: number): Node {
  const start = reader.offset;
  if ((code === Char.Dash || code === Char.Colon) && reader.standsAlone()) reader.fail(FAULTS.expectedKey);
  const key = readInlineNode(reader, indent, readLineProperties(reader, code), undefined, true, start);
  if (atKeyColon(reader, start)) return key;
  if (reader.lineStart <= start) reader.skipSpace(true);
  return reader.fail(FAULTS.missingColon, start, reader.offset);
}

function readExplicitEntry(reader: Reader, map: Dict, indent: number): void {
  const start = reader.offset++;
  const key = readBlockNode(reader, indent, true);
  let value: Node = null;
  const atColon = reader.skipSpace(false) === Char.Colon && reader.standsAlone();
  if (atColon && reader.column() === indent && reader.canStartEntry) {
    reader.offset++;
    value = readBlockNode(reader, indent, true);
  }
  addEntry(reader, map, key, value, start);
}
