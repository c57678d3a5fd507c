// Text pasted from a web page often has no-break spaces. YAML treats them as letters, so a key and its value
// become one string. Any error then points at a later line.
import type { ByteString } from '@nx-manifests/gotemplate';
import { YamlError } from '../syntax/error';
import { countCharacters } from '../../utf8';
import { parseYamlDocuments } from './document';
import { linesOf } from './encoding';
import { Reader, type Position } from './reader';

const NO_BREAK_SPACE = '\xc2\xa0';
/** Only this much of a line is searched, so that a very long line stays fast. */
const MAX_KEY_LENGTH = 300;

interface Misplacement {
  /** Matches the line up to the no-break space. */
  readonly before: RegExp;
  readonly after?: RegExp;
  readonly effect: string;
}

const MISPLACEMENTS: readonly Misplacement[] = [
  { before: /^ *$/, effect: 'is in the indent, so it is read as text' },
  { before: /^[ -]*-$/, effect: "follows the '-', so this line is not read as a list item" },
  {
    before: /(?:^[ -]*|^[^{]*\{(?:.*[{,])? *)(?:[\w./][\w./-]*|"[^"]*"|'[^']*'):$/,
    effect: "follows the ':', so this line is not read as a key and a value",
  },
  {
    before: /^[ -]*[\w./][\w./-]*$/,
    after: /^ *:[\0- ]/,
    effect: "stands before the ':', so it is part of the key",
  },
];

export interface StraySpace extends Position {
  readonly message: string;
}

/** The no-break spaces that stand where YAML needs a space. Those in quotes, text blocks and comments do not. */
export function strayNoBreakSpaces(source: ByteString): StraySpace[] {
  if (!source.includes(NO_BREAK_SPACE)) return [];
  const strays = new Map<number, StraySpace>();
  unlessFaulty(() => {
    const reader = new Reader(source, {});
    const onPlainText = (start: number, end: number): void => {
      const distance = reader.text.slice(start, end).indexOf(NO_BREAK_SPACE);
      const effect = distance >= 0 && effectAt(reader.text, start + distance);
      if (!effect) return;
      const message = `a no-break space (U+00A0) ${effect}; replace it with a space`;
      strays.set(start + distance, { ...reader.positionAt(start + distance), message });
    };
    parseYamlDocuments(source, { onPlainText });
  });
  return [...strays.values()];
}

/**
 * Finds the no-break space that caused a fault: the last stray one up to the fault's line. It is blamed only
 * if the fault goes away with ordinary spaces.
 */
export function spaceBehind({ line }: YamlError, source: ByteString): StraySpace | undefined {
  if (!source.includes(NO_BREAK_SPACE)) return undefined;
  const stray = strayNoBreakSpaces(source).findLast((space) => space.line <= line) ?? spaceNear(line, source);
  const fault = stray && unlessFaulty(() => parseYamlDocuments(source.replaceAll(NO_BREAK_SPACE, ' ')));
  return fault?.line === line ? undefined : stray;
}

/**
 * In other places a no-break space may be intended, as in a price. So it is suspected only this close to a
 * fault.
 */
function spaceNear(faultLine: number, source: ByteString): StraySpace | undefined {
  const lines = linesOf(source);
  const line = [faultLine, faultLine - 1].find((number) => lines[number - 1]?.includes(NO_BREAK_SPACE));
  if (!line) return undefined;
  const [before = ''] = lines[line - 1]!.split(NO_BREAK_SPACE, 1);
  const message = 'a no-break space (U+00A0) stands where YAML needs a space; replace it';
  return { line, column: countCharacters(before) + 1, message };
}

function effectAt(text: ByteString, offset: number): string | undefined {
  const head = text.slice(Math.max(offset - MAX_KEY_LENGTH, 0), offset);
  const lineStart = head.lastIndexOf('\n') + 1;
  if (lineStart === 0 && head.length < offset) return undefined;
  const rest = text.slice(offset + NO_BREAK_SPACE.length, offset + MAX_KEY_LENGTH);
  return MISPLACEMENTS.find(
    ({ before, after }) => before.test(head.slice(lineStart)) && (after?.test(rest) ?? true),
  )?.effect;
}

function unlessFaulty(read: () => unknown): YamlError | undefined {
  try {
    read();
    return undefined;
  } catch (error) {
    if (error instanceof YamlError) return error;
    throw error;
  }
}
