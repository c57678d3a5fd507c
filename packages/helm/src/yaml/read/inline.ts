import type { Value } from '@nx-manifests/gotemplate';
import { Char } from '../syntax/char';
import { readAlias } from './anchors';
import { FAULTS } from './faults';
import { readFlowCollection } from './flow';
import { anchored, isKeySpan, readProperty, scalarNode, skipBlanks, startsProperty } from './node';
import type { Node, Properties } from './node';
import { readPlain, startsPlain } from './plain-scalar';
import { readQuoted } from './quoted-scalar';
import type { Reader } from './reader';
import { failUnexpected } from './unexpected';

/**
 * Reads a node outside brackets. A colon after it may still turn it into a key. `own` holds the anchor and
 * tag on its line. Those from the lines `above` also belong to it, unless it is a key.
 */
export function readInlineNode(
  reader: Reader,
  indent: number,
  own: Properties | undefined,
  above: Properties | undefined,
  canBeKey: boolean,
  start: number,
): Node {
  const code = reader.peek();
  const isPlain = startsPlain(reader, code, false);
  const content = isPlain ? readPlain(reader, indent, false) : readMarkedContent(reader, code, indent, own);
  const properties =
    above && !(canBeKey && atKeyColon(reader, start)) ? combine(reader, above, own, start) : own;
  if (code === Char.Star && !own) return properties ? reader.fail(FAULTS.anchoredAlias, start) : content;
  if (typeof content === 'string') return scalarNode(reader, content, isPlain, properties, start);
  return content === undefined
    ? scalarNode(reader, '', true, properties, start)
    : anchored(content, properties);
}

/** Gives undefined for an anchor or tag with nothing after it. */
function readMarkedContent(reader: Reader, code: number, indent: number, own: Properties | undefined): Value {
  let content: Value;
  if (code === Char.Quote || code === Char.DoubleQuote) content = readQuoted(reader, code);
  else if (code === Char.OpenBracket || code === Char.OpenBrace) content = readFlowCollection(reader, indent);
  else if (own) return undefined;
  else if (code === Char.Star) content = readAlias(reader);
  else failUnexpected(reader, code === Char.Colon ? FAULTS.expectedKey : FAULTS.expectedValue, indent, false);
  skipBlanks(reader);
  return content;
}

export function readLineProperties(reader: Reader, first: number): Properties | undefined {
  let properties: Properties | undefined;
  for (let code = first; startsProperty(code, properties); code = reader.peek()) {
    properties = readProperty(reader, properties);
  }
  return properties;
}

export function combine(
  reader: Reader,
  above: Properties | undefined,
  own: Properties | undefined,
  start: number,
): Properties | undefined {
  if (!above || !own) return above ?? own;
  if ((above.anchor && own.anchor) || (above.tag && own.tag)) reader.fail(FAULTS.repeatedProperty, start);
  return { anchor: above.anchor ?? own.anchor, tag: above.tag ?? own.tag };
}

/** Whether the cursor is at a colon that makes a key of the node from `start`. */
export function atKeyColon(reader: Reader, start: number): boolean {
  return reader.peek() === Char.Colon && reader.standsAlone() && isKeySpan(reader, start);
}
