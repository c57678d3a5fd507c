import type { ByteString } from '../bytes';
import { SizedInt, typeNameOf, type Value } from '../value';
import { plainDirective, type Directive } from './directive';
import { formatOperand, formatValue, STRING_VERBS } from './operand';
import { holdsIndex, MAX_AMOUNT, parseDirective, type DirectiveSyntax, type Quantity } from './syntax';

/** Called for each `<nil>` and each error marker, such as `%!d(string=a)`. Returns what to write in its place. */
export type FaultListener = (text: ByteString) => ByteString;

const asItIs: FaultListener = (text) => text;

function formatPlainly(value: Value, onFault: FaultListener): ByteString {
  return value == null ? onFault(formatValue(value)) : formatValue(value);
}

/** Go's `fmt.Sprint`: a space goes between two operands when neither is a string. */
export function sprint(args: readonly Value[], onFault = asItIs): ByteString {
  let result = '';
  for (let index = 0; index < args.length; index++) {
    const value = args[index];
    if (index > 0 && typeof value !== 'string' && typeof args[index - 1] !== 'string') result += ' ';
    result += formatPlainly(value, onFault);
  }
  return result;
}

export function sprintln(args: readonly Value[], onFault = asItIs): ByteString {
  return `${args.map((value) => formatPlainly(value, onFault)).join(' ')}\n`;
}

/** Go's `fmt.Sprintf`, which does not fail on a bad format but writes an error marker into the result. */
export function sprintf(format: ByteString, args: readonly Value[], onFault = asItIs): ByteString {
  const operands = new Operands(args);
  let output = '';
  let offset = 0;
  for (let percent; (percent = format.indexOf('%', offset)) >= 0;) {
    output += format.slice(offset, percent);
    if (operands.isPlainFor(format[percent + 1])) {
      output += formatPlainly(operands.take(), onFault);
      offset = percent + 2;
    } else {
      const syntax = parseDirective(format, percent + 1);
      output += expand(syntax, operands, onFault);
      offset = syntax.end;
    }
  }
  const unused = operands.describeUnused();
  return output + format.slice(offset) + (unused && onFault(unused));
}

function expand(syntax: DirectiveSyntax, operands: Operands, onFault: FaultListener): ByteString {
  const { verb } = syntax;
  const width = operands.amountOf(syntax.width);
  const precision = syntax.precision ? operands.amountOf(syntax.precision) : -1;
  operands.moveTo(syntax.index);
  const isBadPrecision = syntax.precision !== undefined && (precision ?? -1) < 0;
  const complaints =
    (width === undefined ? onFault('%!(BADWIDTH)') : '') + (isBadPrecision ? onFault('%!(BADPREC)') : '');

  if (verb === '' || verb === '%') return complaints + (verb || onFault('%!(NOVERB)'));
  if (!hasSoundIndexes(syntax, operands)) return complaints + onFault(`%!${verb}(BADINDEX)`);
  if (operands.isEmpty) return complaints + onFault(`%!${verb}(MISSING)`);
  const operand = operands.take();
  const text = formatOperand(operand, directiveOf(syntax, width, precision));
  return complaints + (isFault(text, operand, verb) ? onFault(text) : text);
}

/** For a list or a map, the error marker belongs to an item, so it can be anywhere in the text. */
function isFault(text: ByteString, operand: Value, verb: string): boolean {
  if (verb === 'T') return false;
  if (operand == null) return true;
  return !(typeof operand === 'string' ? STRING_VERBS : 'v').includes(verb) && text.includes(`%!${verb}(`);
}

/**
 * Checks the `[n]` in a directive such as `%[2]d`. Each must refer to an argument, and the first must stand
 * right before a `*` or the verb.
 */
function hasSoundIndexes({ width, precision, index }: DirectiveSyntax, operands: Operands): boolean {
  if (holdsIndex(width) && (width.amount !== undefined || precision)) return false;
  return [width.index, precision?.index, index].every((each) => each === undefined || operands.has(each));
}

function directiveOf({ flags, verb }: DirectiveSyntax, width = 0, precision = -1): Directive {
  const directive = plainDirective(verb);
  const isGeneric = verb === 'v' || verb === 'w';
  directive.width = Math.abs(width);
  directive.precision = Math.max(precision, -1);
  directive.minus = width < 0 || flags.includes('-');
  directive.space = flags.includes(' ');
  directive.zero = flags.includes('0');
  if (flags.includes('+')) directive[isGeneric ? 'fieldNames' : 'plus'] = true;
  if (flags.includes('#')) directive[isGeneric ? 'goSyntax' : 'sharp'] = true;
  return directive;
}

/** The arguments of one format, taken in turn unless an index says otherwise. */
class Operands {
  private next = 0;
  private isIndexed = false;

  constructor(private readonly values: readonly Value[]) {}

  get isEmpty(): boolean {
    return this.next >= this.values.length;
  }

  has(index: number): boolean {
    return index >= 1 && index <= this.values.length;
  }

  take(): Value {
    return this.values[this.next++];
  }

  /** Nearly every directive in a chart is a bare `%s`, `%d` or `%v`, which needs no parsing. */
  isPlainFor(verb: string | undefined): boolean {
    if (this.isEmpty) return false;
    const type = typeof this.values[this.next];
    return verb === 'v' || (verb === 's' && type === 'string') || (verb === 'd' && type === 'bigint');
  }

  moveTo(index: number | undefined): void {
    if (index === undefined) return;
    this.isIndexed = true;
    if (this.has(index)) this.next = index - 1;
  }

  /** The width or precision. It is `undefined` if the argument for a `*` is missing or is not a usable integer. */
  amountOf({ index, amount = 0 }: Quantity): number | undefined {
    this.moveTo(index);
    if (amount !== '*') return amount;
    const operand = this.isEmpty ? undefined : this.take();
    const integer = operand instanceof SizedInt ? operand.value : operand;
    return typeof integer === 'bigint' && Math.abs(Number(integer)) <= MAX_AMOUNT
      ? Number(integer)
      : undefined;
  }

  describeUnused(): ByteString {
    if (this.isIndexed || this.isEmpty) return '';
    const unused = this.values
      .slice(this.next)
      .map((value) => (value == null ? '<nil>' : `${typeNameOf(value)}=${formatValue(value)}`));
    return `%!(EXTRA ${unused.join(', ')})`;
  }
}
