import { FunctionError } from '@nx-manifests/gotemplate';
import { lowerOf, upperOf } from './unicode';

const CONNECTOR = String.raw`[-_\p{White_Space}]`;
/** A letter that is neither a capital nor a Chinese character. */
const SMALL = String.raw`[^\P{L}\p{Lu}\u3400-\u4d85\u4e00-\u9fcc\u{20000}-\u{2b81d}]`;
const WORD = [
  `(?<connectors>${CONNECTOR}+)`,
  String.raw`(?<punctuation>\p{P}+)`,
  // In `HTTPServer`, the last capital belongs to the next word.
  String.raw`\p{Lu}${SMALL}+|(?:\p{Lu}(?!${SMALL}))+`,
  `${SMALL}+`,
  String.raw`(?<number>\p{N}+(?!\p{N}|${SMALL}))`,
  String.raw`\p{N}(?:\p{N}|${SMALL})+`,
  String.raw`(?:(?!${CONNECTOR}|${SMALL})[^\p{Lu}\p{N}\p{P}])+`,
].join('|');

// Compiled on first use, since Unicode classes are slow to build.
let wordPattern: RegExp | undefined;

/** `snakecase` and `kebabcase`. A bare number stays with the word before it: `http2`, but `http_2xx`. */
export function separateWords(name: string, separator: string): string {
  // Helm attaches invalid bytes to a neighbouring word, in ways that are accidents of its decoder. We refuse
  // such a name and do not guess.
  if (name.includes('\ufffd')) throw new FunctionError('the text is not valid UTF-8');
  wordPattern ??= new RegExp(WORD, 'gu');
  let result = '';
  let followsWord = false;
  for (const { 0: word, groups = {} } of name.matchAll(wordPattern)) {
    const isWord = !groups.connectors && !groups.punctuation;
    if (isWord && followsWord && !groups.number) result += separator;
    if (groups.connectors) result += separator.repeat(word.length);
    else result += word.replace(/\p{Lu}/gu, lowerOf);
    followsWord = isWord;
  }
  return result;
}

/** Removes one separator before each word but the first. Any further separators stay. */
export function camelCase(name: string): string {
  // Sprig doubles the last character of a name that has no word.
  if (!/[^-_\p{White_Space}]/u.test(name)) return name + name.slice(-1);
  return name.replace(
    /([-_\p{White_Space}]*)([^-_\p{White_Space}]*)/gu,
    (_match, connectors: string, word: string, offset: number) =>
      (offset > 0 && word !== '' ? connectors.slice(0, -1) : connectors) + capitalise(word),
  );
}

/** Of the capitals that start a word, only the first stays: `HTTPServer` gives `Httpserver`. */
function capitalise(word: string): string {
  return word.replace(/^(?:\p{Lu}+|.)/u, (opening) =>
    Array.from(opening, (character, index) => (index === 0 ? upperOf : lowerOf)(character)).join(''),
  );
}
