import type { Dict, Value } from '@nx-manifests/gotemplate';
import { Char } from '../syntax/char';
import { readAlias } from './anchors';
import { addEntry, addItem } from './entries';
import { FAULTS } from './faults';
import { anchored, emptyNode, isKeySpan, readProperty, scalarNode, startsProperty } from './node';
import type { Node, Properties } from './node';
import { readPlain, startsPlain } from './plain-scalar';
import { readQuoted } from './quoted-scalar';
import type { Reader } from './reader';
import { failUnexpected } from './unexpected';

/** Reads `[…]` or `{…}`. Helm does not mind how their lines are indented. */
export function readFlowCollection(reader: Reader, indent: number): Dict | Value[] {
  const isList = reader.peek() === Char.OpenBracket;
  const closer = isList ? Char.CloseBracket : Char.CloseBrace;
  const collection: Dict | Value[] = isList ? [] : new Map();
  reader.enterCollection();
  reader.offset++;
  while (reader.skipSpace(true) !== closer) {
    readEntry(reader, collection, indent, closer);
    const code = reader.skipSpace(true);
    if (code === Char.Comma) reader.offset++;
    else if (code !== closer)
      failUnexpected(reader, isList ? FAULTS.unclosedList : FAULTS.unclosedMap, indent, true);
  }
  reader.offset++;
  reader.depth--;
  reader.canStartEntry = false;
  return collection;
}

/** In a list, `key: value` is a map of one entry. In a map, a key alone has a null value. */
function readEntry(reader: Reader, collection: Dict | Value[], indent: number, closer: number): void {
  const start = reader.offset;
  const isExplicit = reader.peek() === Char.Question;
  if (isExplicit) reader.offset++;
  const first = readFlowNode(reader, indent);
  const hasValue = reader.skipSpace(true) === Char.Colon && (isExplicit || isKeySpan(reader, start));
  let value: Node = null;
  if (hasValue) {
    reader.offset++;
    const code = reader.skipSpace(true);
    if (code !== Char.Comma && code !== closer) value = readFlowNode(reader, indent);
  }

  if (!Array.isArray(collection)) return addEntry(reader, collection, first, value, start);
  if (!hasValue && !isExplicit) return addItem(reader, collection, first, start);
  const pair: Dict = new Map();
  addEntry(reader, pair, first, value, start);
  addItem(reader, collection, pair, start);
}

function readFlowNode(reader: Reader, indent: number): Node {
  let properties: Properties | undefined;
  let code = reader.skipSpace(true);
  for (; startsProperty(code, properties); code = reader.skipSpace(true)) {
    properties = readProperty(reader, properties);
  }
  const start = reader.offset;
  if (code === Char.Quote || code === Char.DoubleQuote) {
    return scalarNode(reader, readQuoted(reader, code), false, properties, start);
  }
  if (code === Char.OpenBracket || code === Char.OpenBrace) {
    return anchored(readFlowCollection(reader, indent), properties);
  }
  if (!reader.atBoundary(code) && startsPlain(reader, code, true)) {
    return scalarNode(reader, readPlain(reader, indent, true), true, properties, start);
  }
  if (properties) return emptyNode(reader, properties);
  return code === Char.Star ? readAlias(reader) : failUnexpected(reader, FAULTS.expectedValue, indent, true);
}
