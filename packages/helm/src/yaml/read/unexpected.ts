import { Char } from '../syntax/char';
import { readAnchorName } from './anchors';
import { readBlockScalar } from './block-scalar';
import { FAULTS, type Fault } from './faults';
import { readPlain, startsPlain } from './plain-scalar';
import { readQuoted } from './quoted-scalar';
import type { Reader } from './reader';
import { readTag } from './tags';

/** Fails at the cursor with `fault`. If the text there has a fault of its own, that one is reported. */
export function failUnexpected(reader: Reader, fault: Fault, indent: number, inFlow: boolean): never {
  const start = reader.offset;
  checkWord(reader, indent, inFlow);
  return reader.fail(fault, start);
}

/** Helm reads one word ahead. So it reports a fault inside that word, even if no word is allowed there. */
export function checkWord(reader: Reader, indent: number, inFlow: boolean): void {
  const code = reader.peek();
  if (reader.atBoundary(code)) return;
  if (code === Char.Quote || code === Char.DoubleQuote) readQuoted(reader, code);
  else if (startsPlain(reader, code, inFlow)) readPlain(reader, indent, inFlow);
  else checkIndicator(reader, code, indent, inFlow);
}

function checkIndicator(reader: Reader, code: number, indent: number, inFlow: boolean): void {
  if ((inFlow ? '@`%|>' : '@`%').includes(String.fromCharCode(code))) reader.fail(FAULTS.reservedStart);
  if (code === Char.Pipe || code === Char.Greater) readBlockScalar(reader, indent);
  if (code === Char.Ampersand || code === Char.Star) readAnchorName(reader);
  if (code === Char.Bang) readTag(reader);
  if (inFlow || reader.canStartEntry) return;
  if (code === Char.Colon) reader.fail(FAULTS.misplacedColon);
  if (code === Char.Dash) reader.fail(FAULTS.misplacedDash);
  if (code === Char.Question) reader.fail(FAULTS.misplacedQuestionMark);
}
