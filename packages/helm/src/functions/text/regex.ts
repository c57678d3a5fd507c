import {
  goFunction,
  STRING_SLICE,
  toBytes,
  typedSlice,
  type ByteString,
  type GoFunction,
  type SliceType,
  type Value,
} from '@nx-manifests/gotemplate';
import { checkStringSize } from '../../limits';
import { withMustForms } from '../wrappers/must';
import { stringList } from '../convert/stringify';
import { decodeText } from './unicode';
import { compileRegex, InvalidPattern, type GoRegex, type Match } from '../../regex/compile';

const NIL_STRING_SLICE: SliceType = { ...STRING_SLICE, isNil: true };

function groupText(text: ByteString, match: Match | undefined, group = 0): ByteString {
  const start = match?.[2 * group] ?? -1;
  return start < 0 ? '' : text.slice(start, match?.[2 * group + 1]);
}

/**
 * An invalid pattern matches nothing here, although the other functions fail on it. A pattern that passes one
 * of our limits still fails.
 */
function matchesLeniently(pattern: ByteString, text: ByteString): boolean {
  let regex: GoRegex;
  try {
    regex = compileRegex(pattern);
  } catch (error) {
    if (error instanceof InvalidPattern) return false;
    throw error;
  }
  return regex.test(text);
}

function findAll(pattern: ByteString, text: ByteString, count: number): Value {
  const matches = compileRegex(pattern).findAll(text, count);
  const found = matches.map((match) => groupText(text, match));
  return typedSlice(found.length === 0 ? NIL_STRING_SLICE : STRING_SLICE, found);
}

/** An empty match at either end of the text makes no empty part. */
function split(pattern: ByteString, text: ByteString, count: number): Value {
  const matches = compileRegex(pattern).findAll(text, count);
  if (count === 0) return typedSlice(NIL_STRING_SLICE, []);
  if (text === '') return stringList(pattern === '' ? [] : ['']);

  const cuts = matches.filter(([, end]) => end !== 0).slice(0, count > 0 ? count - 1 : undefined);
  const parts = cuts.map(([start], index) => text.slice(cuts[index - 1]?.[1], start));
  const [lastStart, lastEnd] = cuts.at(-1) ?? [];
  if (lastStart !== text.length) parts.push(text.slice(lastEnd));
  return stringList(parts);
}

/** Literal text, or the number of a group. */
type ReplacementPart = ByteString | number;

/**
 * A `$` takes the longest name that follows it. So `$1x` means the group `1x`, which does not exist and gives
 * an empty string. `${1}x` means group 1.
 */
function parseReplacement(regex: GoRegex, replacement: ByteString): ReplacementPart[] {
  return replacement.split(/(\$\$|\$[^$]*)/).flatMap((piece): ReplacementPart[] => {
    if (piece === '$$') return ['$'];
    const [reference, bare, braced] =
      /^\$(?:([\p{L}\p{Nd}_]+)|\{([\p{L}\p{Nd}_]+)\})/u.exec(decodeText(piece)) ?? [];
    const name = bare ?? braced;
    if (reference === undefined || name === undefined) return [piece];
    const group = /^(?:0|[1-9]\d*)$/.test(name) ? Number(name) : regex.groupNumber(name);
    return [group ?? '', piece.slice(toBytes(reference).length)];
  });
}

function replaceAll(regex: GoRegex, text: ByteString, parts: ReplacementPart[]): ByteString {
  let result = '';
  let copied: number | undefined = 0;
  for (const match of regex.findAll(text)) {
    result += text.slice(copied, match[0]);
    for (const part of parts) {
      result += typeof part === 'string' ? part : groupText(text, match, part);
      checkStringSize(result.length);
    }
    copied = match[1];
  }
  return result + text.slice(copied);
}

export const regexFunctions: Record<string, GoFunction> = {
  regexMatch: goFunction(['string', 'string'], matchesLeniently),
  mustRegexMatch: goFunction(['string', 'string'], (pattern, text) => compileRegex(pattern).test(text)),
  regexQuoteMeta: goFunction(['string'], (text) => text.replace(/[\\.+*?()|[\]{}^$]/g, '\\$&')),
  ...withMustForms({
    regexFind: goFunction(['string', 'string'], (pattern, text) =>
      groupText(text, compileRegex(pattern).findAll(text, 1)[0]),
    ),
    regexFindAll: goFunction(['string', 'string', 'int'], findAll),
    regexSplit: goFunction(['string', 'string', 'int'], split),
    regexReplaceAll: goFunction(['string', 'string', 'string'], (pattern, text, replacement) => {
      const regex = compileRegex(pattern);
      return replaceAll(
        regex,
        text,
        replacement.includes('$') ? parseReplacement(regex, replacement) : [replacement],
      );
    }),
    regexReplaceAllLiteral: goFunction(['string', 'string', 'string'], (pattern, text, replacement) =>
      replaceAll(compileRegex(pattern), text, [replacement]),
    ),
  }),
};
