import { Char } from '../char';
import { FAULTS, type Fault } from './faults';
import { readPlain, startsPlain } from './plain-scalar';
import { readQuoted } from './quoted-scalar';
import type { Reader } from './reader';

/** Fails at the cursor with `fault`, unless what stands there is faulty in itself. */
export function failUnexpected(reader: Reader, fault: Fault, indent: number, inFlow: boolean): never {
  const start = reader.offset;
  checkWord(reader, indent, inFlow);
  return reader.fail(fault, start);
}

/** Helm looks one word ahead, so a fault there counts even where the word has no place. */
export function checkWord(reader: Reader, indent: number, inFlow: boolean): void {
  const code = reader.peek();
  const { offset: start, canStartEntry } = reader;
  if (reader.atBoundary(code)) return;
  if (code === Char.Quote || code === Char.DoubleQuote) {
    readQuoted(reader, code);
  } else if (startsPlain(reader, code, inFlow)) {
    readPlain(reader, indent, inFlow);
  } else {
    return checkIndicator(reader, code, inFlow);
  }
  const hasColon = !inFlow && reader.peek() === Char.Colon && reader.standsAlone();
  if (hasColon && canStartEntry && reader.lineStart > start && !reader.canStartEntry) {
    reader.fail(FAULTS.misplacedColon);
  }
}

function checkIndicator(reader: Reader, code: number, inFlow: boolean): void {
  if ((inFlow ? '@`%|>' : '@`%').includes(String.fromCharCode(code))) reader.fail(FAULTS.reservedStart);
  if (inFlow || reader.canStartEntry) return;
  if (code === Char.Colon) reader.fail(FAULTS.misplacedColon);
  if (code === Char.Dash) reader.fail(FAULTS.misplacedDash);
  if (code === Char.Question) reader.fail(FAULTS.misplacedQuestionMark);
}
