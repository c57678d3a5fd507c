import { toBytes, toText, type ByteString } from '@nx-manifests/gotemplate';
import { Char } from '../syntax/char';
import { ESCAPED_CHARACTERS } from '../syntax/escapes';
import { isTimestamp, resolvePlain } from '../syntax/resolve';

export interface StringLayout {
  /** The column where the string starts. */
  readonly column: number;
  /** The indent of its further lines. */
  readonly indent: number;
  /** Past this column a line is folded at the next space. */
  readonly width: number;
  readonly allowsTabsInBlocks: boolean;
}

/** Most keys and values: safe without quotes, unless they read as another type. */
const SIMPLE = /^[\w/$(](?:[!-~]*[!-9;-~])?$/;
const SEXAGESIMAL = /^[-+]?\d[\d_]*(?::[0-5]?\d)+(?:\.[\d_]*)?$/;

// The patterns below are for text, not bytes. Helm escapes characters beyond U+FFFF, such as emoji.
const UNPRINTABLE = /[^\t\n -~\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/;
const NEEDS_ESCAPE = /[^ !#-[\]-~\xa0-\u2027\u202a-\ud7ff\ue000-\ufefe\uff00-\ufffd]/gu;
const UNFIT_FOR_PLAIN = /^(?:---|\.\.\.|[ #,[\]{}&*!|>'"%@`]|[-?](?: |$))|:(?: |$)| #| $|[\u2028\u2029]/;
const SPACE_BEFORE_BREAK = / [\n\u2028\u2029]/;
const SPACE_AFTER_BREAK = /[\u2028\u2029] /;
const LINE_START = /(?<=[\n\u2028\u2029])(?=[^\n\u2028\u2029])/g;
const ESCAPE_LETTERS = new Map([...ESCAPED_CHARACTERS].map(([letter, character]) => [character, letter]));

export function needsNoQuotes(bytes: ByteString): boolean {
  return SIMPLE.test(bytes) && readsAsString(bytes);
}

function readsAsString(bytes: ByteString): boolean {
  if (typeof resolvePlain(bytes) !== 'string') return false;
  return bytes.charCodeAt(0) > Char.Nine || !(SEXAGESIMAL.test(bytes) || isTimestamp(bytes));
}

/** Valid UTF-8 in the style that Helm picks for it. Only a block may end with a line break. */
export function formatString(bytes: ByteString, layout: StringLayout): ByteString {
  return toBytes(formatText(toText(bytes), layout));
}

function formatText(text: string, layout: StringLayout): string {
  if (UNPRINTABLE.test(text) || SPACE_BEFORE_BREAK.test(text)) return doubleQuoted(text, layout);
  const hasTab = text.includes('\t');
  if (text.includes('\n')) {
    const fitsBlock = !text.endsWith(' ') && (!hasTab || layout.allowsTabsInBlocks);
    return fitsBlock ? literalBlock(text, layout.indent) : doubleQuoted(text, layout);
  }
  if (hasTab || !readsAsString(text) || SPACE_AFTER_BREAK.test(text)) return doubleQuoted(text, layout);
  if (!UNFIT_FOR_PLAIN.test(text)) return foldLines(text, layout, '');
  const lines = indentLines(text.replaceAll("'", "''"), layout.indent);
  return foldLines(`'${lines}'`, layout, "'");
}

function literalBlock(text: string, indent: number): string {
  const indentHint = /^[ \n\u2028\u2029]/.test(text) ? '2' : '';
  const ending = text.slice(-2);
  const chomping = /^[\n\u2028\u2029]+$/.test(ending) ? '+' : /[\n\u2028\u2029]$/.test(ending) ? '' : '-';
  return `|${indentHint}${chomping}${indentLines(`\n${text}`, indent)}`;
}

function indentLines(text: string, indent: number): string {
  return text.replace(LINE_START, ' '.repeat(indent));
}

function doubleQuoted(text: string, layout: StringLayout): string {
  // go-yaml escapes every character of a string that starts with a byte-order mark.
  const escaped = text.replace(text.startsWith('\ufeff') ? /./gsu : NEEDS_ESCAPE, escapeCharacter);
  return foldLines(`"${escaped}"`, layout, '"');
}

function escapeCharacter(character: string): string {
  const letter = ESCAPE_LETTERS.get(character);
  if (letter) return `\\${letter}`;
  const digits = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  if (digits.length <= 2) return `\\x${digits.padStart(2, '0')}`;
  return digits.length <= 4 ? `\\u${digits.padStart(4, '0')}` : `\\U${digits.padStart(8, '0')}`;
}

/** Turns the first space past the width into a line break. Only double quotes can split a run of spaces. */
function foldLines(written: string, { column, indent, width }: StringLayout, quote: string): string {
  if (column + written.length <= width) return written;
  const last = written.length - quote.length - 1;
  let result = '';
  let start = 0;
  /** Where column 0 of the current line would lie in `written`. */
  let origin = -column;
  for (let index = quote.length; index < last; index++) {
    const character = written[index];
    if (character === '\u2028' || character === '\u2029') origin = index + 1;
    if (character !== ' ' || index - origin <= width || index === quote.length) continue;
    const splitsRun = written[index + 1] === ' ';
    if (written[index - 1] === ' ' || (splitsRun && quote !== '"')) continue;
    result += `${written.slice(start, index)}\n${' '.repeat(indent)}${splitsRun ? '\\' : ''}`;
    start = index + 1;
    origin = start - indent - Number(splitsRun);
  }
  return result + written.slice(start);
}
