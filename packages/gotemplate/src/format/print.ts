import type { ByteString } from '../bytes';
import { SizedInt, typeNameOf, type Value } from '../value';
import { plainDirective, type Directive } from './directive';
import { formatOperand, formatValue } from './operand';
import { holdsIndex, MAX_AMOUNT, parseDirective, type DirectiveSyntax, type Quantity } from './syntax';

/** Go's `fmt.Sprint`: a space goes between two operands when neither is a string. */
export function sprint(args: readonly Value[]): ByteString {
  let result = '';
  for (let index = 0; index < args.length; index++) {
    const value = args[index];
    if (index > 0 && typeof value !== 'string' && typeof args[index - 1] !== 'string') result += ' ';
    result += formatValue(value);
  }
  return result;
}

export function sprintln(args: readonly Value[]): ByteString {
  return `${args.map(formatValue).join(' ')}\n`;
}

/** Go's `fmt.Sprintf`, which writes its complaints into the result. */
export function sprintf(format: ByteString, args: readonly Value[]): ByteString {
  const operands = new Operands(args);
  let output = '';
  let offset = 0;
  for (let percent; (percent = format.indexOf('%', offset)) >= 0;) {
    output += format.slice(offset, percent);
    if (operands.isPlainFor(format[percent + 1])) {
      output += formatValue(operands.take());
      offset = percent + 2;
    } else {
      const syntax = parseDirective(format, percent + 1);
      output += expand(syntax, operands);
      offset = syntax.end;
    }
  }
  return output + format.slice(offset) + operands.describeUnused();
}

function expand(syntax: DirectiveSyntax, operands: Operands): ByteString {
  const { verb } = syntax;
  const width = operands.amountOf(syntax.width);
  const precision = syntax.precision ? operands.amountOf(syntax.precision) : -1;
  operands.moveTo(syntax.index);
  const isBadPrecision = syntax.precision !== undefined && (precision ?? -1) < 0;
  const complaints = (width === undefined ? '%!(BADWIDTH)' : '') + (isBadPrecision ? '%!(BADPREC)' : '');

  if (verb === '' || verb === '%') return complaints + (verb || '%!(NOVERB)');
  if (!hasSoundIndexes(syntax, operands)) return `${complaints}%!${verb}(BADINDEX)`;
  if (operands.isEmpty) return `${complaints}%!${verb}(MISSING)`;
  return complaints + formatOperand(operands.take(), directiveOf(syntax, width, precision));
}

/** An index must name an operand, and the first must stand right before a `*` or the verb. */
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

  /** `undefined` for a `*` that finds no fitting integer. */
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
