import { memoize } from '@nx-manifests/core';
import { goFunction, isAscii, type ByteString, type GoFunction } from '@nx-manifests/gotemplate';
import { camelCase, separateWords } from './identifiers';
import { editAsText, lowerOf, titleOf, upperOf } from './unicode';

function mapCharacters(bytes: ByteString, map: (character: string, previous: string) => string): ByteString {
  return editAsText(bytes, (text) =>
    Array.from(text)
      .map((character, index, all) => map(character, all[index - 1] ?? ' '))
      .join(''),
  );
}

function isSpace(character: string): boolean {
  return /\p{White_Space}/u.test(character);
}

/** Any ASCII punctuation but `_` starts a word; beyond ASCII only white space does. */
function title(character: string, previous: string): string {
  const startsWord = isAscii(previous) ? /\W/.test(previous) : isSpace(previous);
  return startsWord ? titleOf(character) : character;
}

function untitle(character: string, previous: string): string {
  return isSpace(previous) ? lowerOf(character) : character;
}

function swapCase(character: string, previous: string): string {
  if (/[\p{Lu}\p{Lt}]/u.test(character)) return lowerOf(character);
  if (!/\p{Ll}/u.test(character)) return character;
  return isSpace(previous) ? titleOf(character) : upperOf(character);
}

/** Charts convert the same few names in every resource. */
function separating(separator: string): (text: ByteString) => ByteString {
  const convert = (text: ByteString): ByteString =>
    editAsText(text, (name) => separateWords(name, separator));
  const convertName = memoize(convert);
  return (text) => (text.length > 100 ? convert(text) : convertName(text));
}

export const letterCaseFunctions: Record<string, GoFunction> = {
  upper: goFunction(['string'], (text) =>
    isAscii(text) ? text.toUpperCase() : mapCharacters(text, upperOf),
  ),
  lower: goFunction(['string'], (text) =>
    isAscii(text) ? text.toLowerCase() : mapCharacters(text, lowerOf),
  ),
  title: goFunction(['string'], (text) => mapCharacters(text, title)),
  untitle: goFunction(['string'], (text) => mapCharacters(text, untitle)),
  swapcase: goFunction(['string'], (text) => mapCharacters(text, swapCase)),
  camelcase: goFunction(['string'], (text) => editAsText(text, camelCase)),
  snakecase: goFunction(['string'], separating('_')),
  kebabcase: goFunction(['string'], separating('-')),
};
