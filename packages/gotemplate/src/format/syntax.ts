import type { ByteString } from '../bytes';
import { decodeRune, encodeRune } from '../runes';

/** A width or a precision, with the `[n]` before it. */
export interface Quantity {
  /** Counted from 1; `NaN` for brackets that hold no number. */
  readonly index?: number;
  readonly amount?: number | '*';
}

/** A directive as it is written: `%`, flags, `[n]`width, `.[n]`precision, `[n]`, verb. */
export interface DirectiveSyntax {
  readonly flags: string;
  readonly width: Quantity;
  readonly precision?: Quantity;
  readonly index?: number;
  /** Empty at the end of the format. */
  readonly verb: ByteString;
  readonly end: number;
}

/**
 * The largest width or precision that Go accepts from a `*`. One that is written in the format may have one
 * more digit.
 */
export const MAX_AMOUNT = 1e6;

const FLAGS = /[-+# 0]*/y;
const BRACKETS = /\[(?:(?=[^]{2})[^\]]*\])?/y;
const AMOUNT = /\*|\d+/y;
const POINT = /\.(?=[^])/y;
const NOTHING: Quantity = {};

function numberOf(digits: string): number {
  return /^\d+$/.test(digits) && Number(digits.slice(0, -1)) <= MAX_AMOUNT ? Number(digits) : NaN;
}

/** Whether the `[n]` applies to the verb, as in `%[2]d`. In `%[2]*d` it applies to the `*`. */
export function holdsIndex({ index = NaN, amount }: Quantity): boolean {
  return !Number.isNaN(index) && amount !== '*';
}

/** `start` is just after the `%`. */
export function parseDirective(format: ByteString, start: number): DirectiveSyntax {
  const first = format.charAt(start);
  if (first >= 'a' && first <= 'z') return { flags: '', width: NOTHING, verb: first, end: start + 1 };

  let offset = start;
  const take = (token: RegExp): string => {
    token.lastIndex = offset;
    return token.test(format) ? format.slice(offset, (offset = token.lastIndex)) : '';
  };
  const takeIndex = (): number | undefined => {
    const brackets = take(BRACKETS);
    return brackets ? numberOf(brackets.slice(1, -1)) : undefined;
  };
  const takeQuantity = (): Quantity => {
    const index = takeIndex();
    const written = take(AMOUNT);
    if (written === '' || written === '*') return { index, amount: written || undefined };
    const amount = numberOf(written);
    if (!Number.isNaN(amount)) return { index, amount };
    // After a number that is far too long, Go ignores the rest of the format.
    offset = format.length;
    return { index };
  };

  const flags = take(FLAGS);
  const width = takeQuantity();
  const precision = take(POINT) ? takeQuantity() : undefined;
  const index = holdsIndex(precision ?? width) ? undefined : takeIndex();
  const { rune, size } = decodeRune(format, offset);
  return { flags, width, precision, index, verb: size === 0 ? '' : encodeRune(rune), end: offset + size };
}
