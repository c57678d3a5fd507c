import { toText, type ByteString } from '@nx-manifests/gotemplate';
import { Char, isDigit } from '../syntax/char';

/**
 * The order of keys in Helm's output. Runs of digits are compared as numbers, and letters come after all
 * other characters. In `toYamlPretty`, letters come first if they follow a digit.
 */
export function compareKeys(left: ByteString, right: ByteString, lettersEndNumbers: boolean): number {
  const shared = Math.min(left.length, right.length);
  let index = 0;
  while (index < shared && left.charCodeAt(index) === right.charCodeAt(index)) index++;
  if (index === shared) return left.length - right.length;
  const leftCode = left.charCodeAt(index);
  const rightCode = right.charCodeAt(index);
  if (isAsciiLetter(leftCode) && isAsciiLetter(rightCode)) return leftCode - rightCode;
  // A shortcut for two ASCII letters, which saves decoding the keys. This case is common in labels and
  // variable names.
  const letterOrder = Number(isAsciiLetter(leftCode)) - Number(isAsciiLetter(rightCode));
  if (letterOrder !== 0 && (leftCode | rightCode) < 0x80 && !lettersEndNumbers) return letterOrder;
  return compareCharacters(codePoints(left), codePoints(right), lettersEndNumbers);
}

function compareCharacters(left: number[], right: number[], lettersEndNumbers: boolean): number {
  const fork = left.findIndex((code, position) => code !== right[position]);
  const lettersLead = lettersEndNumbers && isAnyDigit(left[fork - 1]);
  const continuesNumber =
    (left[fork] === Char.Zero || right[fork] === Char.Zero) && followsNonZero(left, fork);
  const ours = rankAt(left, fork, lettersLead, continuesNumber);
  const theirs = rankAt(right, fork, lettersLead, continuesNumber);
  return (
    ours.group - theirs.group ||
    Number(ours.number - theirs.number) ||
    ours.digits - theirs.digits ||
    ours.code - theirs.code
  );
}

/**
 * What decides the order of two keys, from the first character in which they differ. The fields are in order
 * of priority.
 */
interface Rank {
  readonly group: number;
  /** Wraps around at 64 bits. */
  readonly number: bigint;
  readonly digits: number;
  readonly code: number;
}

function rankAt(key: number[], fork: number, lettersLead: boolean, continuesNumber: boolean): Rank {
  const code = key[fork] ?? 0;
  if (isLetter(code)) return { group: lettersLead ? -1 : 1, number: 0n, digits: 0, code };
  // A 1 stands in for the digits that both keys share, so that a zero after them is not a leading one.
  let number = BigInt(continuesNumber);
  let digits = 0;
  while (isAnyDigit(key[fork + digits])) {
    number = BigInt.asIntN(64, number * 10n + BigInt(key[fork + digits++]! - Char.Zero));
  }
  return { group: 0, number, digits, code };
}

function followsNonZero(key: number[], fork: number): boolean {
  return isAnyDigit(key.findLast((code, position) => position < fork && code !== Char.Zero));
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
