import { toText, type ByteString } from '@nx-manifests/gotemplate';
import { Char, isDigit } from '../char';

/**
 * The order of keys in Helm's output: runs of digits compare as numbers, and letters come after all else.
 * For `toYamlPretty`, letters come first where a digit precedes them.
 */
export function compareKeys(left: ByteString, right: ByteString, lettersEndNumbers: boolean): number {
  const shared = Math.min(left.length, right.length);
  let index = 0;
  while (index < shared && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  if (index === shared) return left.length - right.length;
  const leftCode = left.charCodeAt(index);
  const rightCode = right.charCodeAt(index);
  if (isAsciiLetter(leftCode) && isAsciiLetter(rightCode)) return leftCode - rightCode;
  // Common in labels and variable names, and not worth decoding the keys for.
  const letterOrder = Number(isAsciiLetter(leftCode)) - Number(isAsciiLetter(rightCode));
  if (letterOrder !== 0 && (leftCode | rightCode) < 0x80 && !lettersEndNumbers) return letterOrder;
  return compareCharacters(codePoints(left), codePoints(right), lettersEndNumbers);
}

function compareCharacters(left: number[], right: number[], lettersEndNumbers: boolean): number {
  const index = left.findIndex((code, position) => code !== right[position]);
  const leftCode = left[index] ?? 0;
  const rightCode = right[index] ?? 0;
  const letterOrder = Number(isLetter(leftCode)) - Number(isLetter(rightCode));
  if (letterOrder !== 0) return lettersEndNumbers && isAnyDigit(left[index - 1]) ? -letterOrder : letterOrder;
  if (isLetter(leftCode)) return leftCode - rightCode;

  const zerosCount = (leftCode === Char.Zero || rightCode === Char.Zero) && isWithinNumber(left, index);
  const [leftNumber, leftEnd] = readNumber(left, index, zerosCount);
  const [rightNumber, rightEnd] = readNumber(right, index, zerosCount);
  return Number(leftNumber - rightNumber) || leftEnd - rightEnd || leftCode - rightCode;
}

/** Whether a digit other than zero precedes `index` in the same run, so that a zero there is not a leading one. */
function isWithinNumber(codes: number[], index: number): boolean {
  let before = index - 1;
  while (codes[before] === Char.Zero) before--;
  return isAnyDigit(codes[before]);
}

/** Overflows as Go's int64 does. */
function readNumber(codes: number[], start: number, zerosCount: boolean): [value: bigint, end: number] {
  let value = zerosCount ? 1n : 0n;
  let end = start;
  for (; isAnyDigit(codes[end]); end++) {
    value = BigInt.asIntN(64, value * 10n + BigInt((codes[end] ?? 0) - Char.Zero));
  }
  return [value, end];
}

function codePoints(bytes: ByteString): number[] {
  const codes: number[] = [];
  for (const character of toText(bytes)) codes.push(character.codePointAt(0) ?? 0);
  return codes;
}

function isAsciiLetter(code: number): boolean {
  const lower = code | 0x20;
  return lower > Char.Backtick && lower < Char.OpenBrace;
}

function isLetter(code: number): boolean {
  return code < 0x80 ? isAsciiLetter(code) : /\p{L}/u.test(String.fromCodePoint(code));
}

function isAnyDigit(code = 0): boolean {
  return code < 0x80 ? isDigit(code) : /\p{Nd}/u.test(String.fromCodePoint(code));
}
