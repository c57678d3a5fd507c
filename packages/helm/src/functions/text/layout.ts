import { FunctionError, goFunction, type ByteString, type GoFunction } from '@nx-manifests/gotemplate';
import { checkStringSize } from '../../limits';
import { replaceAll } from './split';

const ELLIPSIS = '...';

function repeat(count: number, text: ByteString): ByteString {
  if (count < 0) throw new FunctionError(`the count must not be negative, but is ${count}`);
  checkStringSize(count * text.length);
  return text === '' ? '' : text.repeat(count);
}

function indent(width: number, text: ByteString): ByteString {
  const margin = repeat(width, ' ');
  return margin + replaceAll('\n', `\n${margin}`, text);
}

/** At most `width` bytes that include the one at `offset`, with an ellipsis for each end that was cut. */
function abbreviate(offset: number, width: number, text: ByteString): ByteString {
  if (width < 4 || (offset > 0 && width < 7) || text.length <= width) return text;
  const room = width - ELLIPSIS.length;
  const start = Math.min(offset, text.length - room);
  if (start <= 4) return text.slice(0, room) + ELLIPSIS;
  return ELLIPSIS + abbreviate(0, room, text.slice(start));
}

/** Spaces that would start a line are dropped, but only while the rest is too long for one line. */
function wrap(limit: number, lineBreak: ByteString, text: ByteString, breaksWords: boolean): ByteString {
  const width = Math.max(limit, 1);
  const tailStart = text.length - width;
  if (tailStart <= 0) return text;
  const longWord = breaksWords ? `[^ ]{${width}}` : '[^ ]+(?= )';
  const line = new RegExp(`( *)(?:([^ ][^]{0,${width - 1}}(?= )|${longWord}) ?)?`, 'y');
  let wrapped = '';
  for (;;) {
    const { index, 1: spaces = '', 2: words } = line.exec(text)!;
    const start = Math.max(index, Math.min(index + spaces.length, tailStart));
    if (words === undefined || start >= tailStart) return wrapped + text.slice(start);
    checkStringSize((wrapped += words + lineBreak).length);
  }
}

export const layoutFunctions: Record<string, GoFunction> = {
  repeat: goFunction(['int', 'string'], repeat),
  indent: goFunction(['int', 'string'], indent),
  nindent: goFunction(['int', 'string'], (width, text) => `\n${indent(width, text)}`),
  abbrev: goFunction(['int', 'string'], (width, text) => abbreviate(0, width, text)),
  abbrevboth: goFunction(['int', 'int', 'string'], abbreviate),
  wrap: goFunction(['int', 'string'], (width, text) => wrap(width, '\n', text, false)),
  wrapWith: goFunction(['int', 'string', 'string'], (width, lineBreak, text) =>
    wrap(width, lineBreak || '\n', text, true),
  ),
};
