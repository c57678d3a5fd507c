// Each formatter gives `undefined` for a verb that does not apply to its type.
import type { ByteString } from '../bytes';
import { encodeRune, isPrintable, takeRunes } from '../runes';
import type { Complex } from '../value';
import { pad, type Directive } from './directive';
import { formatFloat, type FloatStyle } from './float';
import { canBackquote, quote, quoteRune, quoteToAscii } from './quote';

const BASES = new Map(Object.entries({ v: 10, d: 10, b: 2, o: 8, O: 8, x: 16, X: 16 }));

const FLOAT_VERBS = new Map<string, readonly [style: FloatStyle, usualPrecision: number]>([
  ['v', ['g', -1]],
  ['g', ['g', -1]],
  ['G', ['g', -1]],
  ['x', ['x', -1]],
  ['X', ['x', -1]],
  ['b', ['b', -1]],
  ['e', ['e', 6]],
  ['E', ['e', 6]],
  ['f', ['f', 6]],
  ['F', ['f', 6]],
]);

function signOf(isNegative: boolean, directive: Directive): string {
  return isNegative ? '-' : directive.plus ? '+' : directive.space ? ' ' : '';
}

function basePrefix(base: number, digits: string): string {
  if (base === 8) return digits.startsWith('0') ? '' : '0';
  return base === 2 ? '0b' : base === 16 ? '0x' : '';
}

function formatInBase(value: bigint, base: number, directive: Directive): ByteString {
  const { verb, precision } = directive;
  if (precision === 0 && value === 0n) return pad('', directive, false);
  const sign = signOf(value < 0n, directive);
  const filledWidth = directive.zero && !directive.minus ? directive.width - sign.length : 0;
  const digits = (value < 0n ? -value : value)
    .toString(base)
    .padStart(precision < 0 ? filledWidth : precision, '0');
  const text = sign + (verb === 'O' ? '0o' : '') + (directive.sharp ? basePrefix(base, digits) : '') + digits;
  return pad(verb === 'X' ? text.toUpperCase() : text, directive, false);
}

function formatCodePoint(value: bigint, directive: Directive): ByteString {
  const digits = BigInt.asUintN(64, value).toString(16).toUpperCase();
  const sample = directive.sharp && isPrintable(Number(value)) ? ` '${encodeRune(Number(value))}'` : '';
  return pad(`U+${digits.padStart(Math.max(directive.precision, 4), '0')}${sample}`, directive, false);
}

export function formatInteger(
  value: bigint,
  isUnsigned: boolean,
  directive: Directive,
): ByteString | undefined {
  if (directive.goSyntax && isUnsigned && directive.verb === 'v') {
    return formatInBase(value, 16, { ...directive, sharp: true });
  }
  if (directive.verb === 'c') return pad(encodeRune(Number(value)), directive);
  if (directive.verb === 'q') return pad(quoteRune(Number(value), directive.plus), directive);
  if (directive.verb === 'U') return formatCodePoint(value, directive);
  const base = BASES.get(directive.verb);
  return base === undefined ? undefined : formatInBase(value, base, directive);
}

/** The `#` flag: always a decimal point, and zeros up to `significant` digits. */
function keepPoint(number: string, style: FloatStyle, significant: number): string {
  const exponentAt = number.indexOf(style === 'x' ? 'p' : 'e');
  const body = exponentAt < 0 ? number : number.slice(0, exponentAt);
  const shown = body === '0' ? 1 : body.replace('.', '').replace(/^0+/, '').length;
  const zeros = '0'.repeat(Math.max(significant - shown, 0));
  return body + (body.includes('.') ? '' : '.') + zeros + number.slice(body.length);
}

export function formatReal(value: number, directive: Directive): ByteString | undefined {
  const { verb } = directive;
  const known = FLOAT_VERBS.get(verb);
  if (!known) return undefined;
  const sign = signOf(value < 0 || Object.is(value, -0), directive);
  if (Number.isNaN(value)) return pad(`${sign}NaN`, directive, false);
  if (!Number.isFinite(value)) return pad(`${sign || '+'}Inf`, directive, false);

  const [style, usualPrecision] = known;
  const precision = directive.precision < 0 ? usualPrecision : directive.precision;
  let number = formatFloat(Math.abs(value), style, precision);
  if (directive.sharp && style !== 'b') {
    const significant = style === 'g' || verb === 'x' ? (precision < 0 ? 6 : precision) : 0;
    number = keepPoint(number, style, significant);
  }
  if (verb < 'a') number = number.toUpperCase();
  if (directive.zero && !directive.minus) return sign + number.padStart(directive.width - sign.length, '0');
  return pad(sign + number, directive);
}

export function formatComplex(value: Complex, directive: Directive): ByteString | undefined {
  const real = formatReal(value.real, directive);
  return real && `(${real}${formatReal(value.imaginary, { ...directive, plus: true })}i)`;
}

function formatHexBytes(bytes: ByteString, directive: Directive): ByteString {
  const shown = directive.precision < 0 ? bytes : bytes.slice(0, directive.precision);
  const digits = Buffer.from(shown, 'latin1').toString('hex');
  const prefix = directive.sharp && digits ? '0x' : '';
  const text = prefix + (directive.space ? digits.replace(/..(?=.)/g, `$& ${prefix}`) : digits);
  return pad(directive.verb === 'X' ? text.toUpperCase() : text, directive);
}

export function formatString(bytes: ByteString, directive: Directive): ByteString | undefined {
  const { verb, precision } = directive;
  if (verb === 'x' || verb === 'X') return formatHexBytes(bytes, directive);
  if (verb !== 's' && verb !== 'v' && verb !== 'q') return undefined;
  const shown = precision < 0 ? bytes : takeRunes(bytes, precision);
  if (verb === 's' || (verb === 'v' && !directive.goSyntax)) return pad(shown, directive);
  if (directive.sharp && canBackquote(shown)) return pad(`\`${shown}\``, directive);
  return pad(directive.plus ? quoteToAscii(shown) : quote(shown), directive);
}
