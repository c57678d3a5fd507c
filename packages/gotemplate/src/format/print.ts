import type { ByteString } from '../bytes';
import { decodeRune, encodeRune } from '../runes';
import { SizedInt, typeNameOf, type Value } from '../value';
import { plainDirective, type Directive } from './directive';
import { formatOperand, formatValue } from './operand';

/** Go takes a larger width or precision for a mistake. */
const MAX_NUMBER = 1e6;
const FLAGS = new Map(
  Object.entries({ '+': 'plus', '-': 'minus', '#': 'sharp', ' ': 'space', 0: 'zero' } as const),
);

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
  return new FormatReader(format, args).run();
}

class FormatReader {
  private output = '';
  private offset = 0;
  private nextArgument = 0;
  private usesIndexes = false;
  private hasBadIndex = false;

  constructor(
    private readonly format: ByteString,
    private readonly args: readonly Value[],
  ) {}

  run(): ByteString {
    const { format } = this;
    for (let percent = format.indexOf('%'); percent >= 0; percent = format.indexOf('%', this.offset)) {
      this.output += format.slice(this.offset, percent);
      this.offset = percent + 1;
      if (!this.writePlain()) this.write(this.readDirective());
    }
    return this.output + format.slice(this.offset) + this.describeUnused();
  }

  /** Nearly every directive in a chart is a bare `%s` or `%v`. */
  private writePlain(): boolean {
    const verb = this.format[this.offset];
    if (this.nextArgument >= this.args.length) return false;
    const value = this.args[this.nextArgument];
    if (verb !== 'v' && (verb !== 's' || typeof value !== 'string')) return false;
    this.output += formatValue(value);
    this.offset++;
    this.nextArgument++;
    return true;
  }

  private write(directive: Directive): void {
    const { verb } = directive;
    if (verb === '') this.output += '%!(NOVERB)';
    else if (verb === '%') this.output += '%';
    else if (this.hasBadIndex) this.output += `%!${verb}(BADINDEX)`;
    else if (this.nextArgument >= this.args.length) this.output += `%!${verb}(MISSING)`;
    else this.output += formatOperand(this.args[this.nextArgument++], directive);
  }

  private describeUnused(): ByteString {
    if (this.usesIndexes || this.nextArgument >= this.args.length) return '';
    const unused = this.args
      .slice(this.nextArgument)
      .map((value) => (value == null ? '<nil>' : `${typeNameOf(value)}=${formatValue(value)}`));
    return `%!(EXTRA ${unused.join(', ')})`;
  }

  private readDirective(): Directive {
    const directive = plainDirective('');
    this.hasBadIndex = false;
    for (let flag; (flag = FLAGS.get(this.format.charAt(this.offset))); this.offset++) directive[flag] = true;
    let endsInIndex = this.readWidth(directive);
    if (this.offset + 1 < this.format.length && this.skip('.')) {
      this.hasBadIndex ||= endsInIndex;
      endsInIndex = this.readPrecision(directive);
    }
    if (!endsInIndex) this.readIndex();
    directive.verb = this.readVerb();
    if (directive.verb !== 'v' && directive.verb !== 'w') return directive;
    return { ...directive, goSyntax: directive.sharp, fieldNames: directive.plus, sharp: false, plus: false };
  }

  private readVerb(): ByteString {
    const { rune, size } = decodeRune(this.format, this.offset);
    this.offset += size;
    return size === 0 ? '' : encodeRune(rune);
  }

  /** Returns whether an argument index was read and is still waiting to be used. */
  private readWidth(directive: Directive): boolean {
    const hasIndex = this.readIndex();
    if (!this.skip('*')) {
      const width = this.readNumber();
      this.hasBadIndex ||= hasIndex && width !== undefined;
      directive.width = width ?? 0;
      return hasIndex;
    }
    const width = this.takeNumberArgument();
    if (width === undefined) this.output += '%!(BADWIDTH)';
    else if (width < 0) directive.minus = true;
    directive.width = Math.abs(width ?? 0);
    return false;
  }

  /** Returns the same as `readWidth`. */
  private readPrecision(directive: Directive): boolean {
    const hasIndex = this.readIndex();
    if (!this.skip('*')) {
      directive.precision = this.readNumber() ?? 0;
      return hasIndex;
    }
    directive.precision = Math.max(this.takeNumberArgument() ?? -1, -1);
    if (directive.precision < 0) this.output += '%!(BADPREC)';
    return false;
  }

  /** Reads `[n]`, and returns whether it was well formed. */
  private readIndex(): boolean {
    if (!this.skip('[')) return false;
    this.usesIndexes = true;
    const close = this.format.length - this.offset < 2 ? -1 : this.format.indexOf(']', this.offset);
    const position = close < 0 ? undefined : this.readNumber();
    const isWellFormed = position !== undefined && this.offset === close;
    if (close >= 0) this.offset = close + 1;
    if (isWellFormed && position >= 1 && position <= this.args.length) this.nextArgument = position - 1;
    else this.hasBadIndex = true;
    return isWellFormed;
  }

  /** A number that is far too long swallows the rest of the format, as in Go. */
  private readNumber(): number | undefined {
    let number: number | undefined;
    for (let digit; (digit = this.format.charCodeAt(this.offset) - 48) >= 0 && digit <= 9; this.offset++) {
      if ((number ??= 0) > MAX_NUMBER) {
        this.offset = this.format.length;
        return undefined;
      }
      number = number * 10 + digit;
    }
    return number;
  }

  private takeNumberArgument(): number | undefined {
    if (this.nextArgument >= this.args.length) return undefined;
    const argument = this.args[this.nextArgument++];
    const integer = argument instanceof SizedInt ? argument.value : argument;
    return typeof integer === 'bigint' && Math.abs(Number(integer)) <= MAX_NUMBER
      ? Number(integer)
      : undefined;
  }

  private skip(character: string): boolean {
    if (this.format[this.offset] !== character) return false;
    this.offset++;
    return true;
  }
}
