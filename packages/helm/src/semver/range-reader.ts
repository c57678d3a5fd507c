// Reads a range of versions, such as `>=1.2, <2 || 3.1 - 3.4`, from left to right:
//
//   range       = alternative { "||" alternative }
//   alternative = term { ( "," | space ) term }
//   term        = [ operator ] bound | bound space "-" space bound
import { OPERATORS, type Bound, type Operator } from './operators';
import { IDENTIFIERS, parseVersion } from './version';

export interface Comparison {
  readonly operator: Operator;
  readonly bound: Bound;
}

const SPACE = String.raw`[ \t\n\f\r]`;

function boundPattern(digit: string): string {
  return String.raw`v?${digit}+(?:\.${digit}+){0,2}(?:-${IDENTIFIERS})?(?:\+${IDENTIFIERS})?`;
}

// Helm takes `|` for a digit. It does no harm after a wildcard, as in `1.x.|`, where nothing is read.
const BOUND = boundPattern(String.raw`(?:[\dxX*]|\|(?!\|))`);
// At either end of `A - B`, that holds for `||` too. See `addSpanEnd`.
const SPAN_END = boundPattern(String.raw`[\dxX*|]`);

const TOKENS = {
  space: new RegExp(`${SPACE}+`, 'y'),
  span: new RegExp(`(${SPAN_END})${SPACE}+-${SPACE}+(${SPAN_END})`, 'y'),
  or: /\|\|/y,
  comma: /,/y,
  comparison: new RegExp(`([<>=!~^]*)${SPACE}*(${BOUND})`, 'y'),
};
const WHOLE_BOUND = new RegExp(`^${BOUND}$`);

/** What was read last, which decides what may come next. */
type Last = 'start' | 'comma' | 'comparison' | 'span';

/** The alternatives, each with the comparisons that must all hold. `undefined` for an invalid range. */
export function readRange(text: string): Comparison[][] | undefined {
  return new RangeReader(text).read();
}

class RangeReader {
  private readonly alternatives: Comparison[][] = [[]];
  private offset = 0;
  private last: Last = 'start';

  constructor(private readonly text: string) {}

  read(): Comparison[][] | undefined {
    for (;;) {
      const isSpaced = this.take(TOKENS.space) !== null;
      if (this.offset === this.text.length) return this.followsTerm ? this.alternatives : undefined;
      if (!this.readToken(isSpaced)) return undefined;
    }
  }

  private get followsTerm(): boolean {
    return this.last === 'comparison' || this.last === 'span';
  }

  /** This and the methods below return whether the range is still valid. */
  private readToken(isSpaced: boolean): boolean {
    const span = this.take(TOKENS.span);
    if (span) return this.addSpan(span[1]!, span[2]!);
    if (this.take(TOKENS.or)) return this.addAlternative();
    if (this.take(TOKENS.comma)) return this.addComma();
    if (this.last === 'comparison' && !isSpaced) return false;
    const comparison = this.take(TOKENS.comparison);
    return comparison !== null && this.addComparison(comparison[1]!, comparison[2]!);
  }

  private addSpan(lowest: string, highest: string): boolean {
    // Helm refuses `>1 2 - 3`. Between a comparison and a span it needs a comma.
    if (this.last === 'comparison') return false;
    if (!this.addSpanEnd('>=', lowest) || !this.addComma() || !this.addSpanEnd('<=', highest)) return false;
    if (this.followsTerm) this.last = 'span';
    return true;
  }

  /** Helm reads `1||2 - 3` as `>=1 || 2, <=3`: the operator goes to the first of the versions that `||` joins. */
  private addSpanEnd(operator: string, text: string): boolean {
    return text.split('||').every((bound, index, { length }) => {
      if (index > 0 && !this.addAlternative()) return false;
      if (index > 0 && index === length - 1 && bound === '') return true;
      return WHOLE_BOUND.test(bound) && this.addComparison(index === 0 ? operator : '', bound);
    });
  }

  private addAlternative(): boolean {
    if (!this.followsTerm) return false;
    this.alternatives.push([]);
    this.last = 'start';
    return true;
  }

  private addComma(): boolean {
    if (!this.followsTerm) return false;
    this.last = 'comma';
    return true;
  }

  private addComparison(symbol: string, boundText: string): boolean {
    const operator = OPERATORS[symbol];
    const bound = readBound(boundText);
    if (!operator || !bound) return false;
    this.alternatives.at(-1)!.push({ operator, bound });
    this.last = 'comparison';
    return true;
  }

  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.offset;
    const match = token.exec(this.text);
    if (match) this.offset = token.lastIndex;
    return match;
  }
}

/** Only the numbers before the first wildcard count, so `1.x.3` is `1`. */
function readBound(text: string): Bound | undefined {
  const [, numbers = '', prerelease = '', metadata = ''] = /^v?([^-+]+)([^+]*)(.*)$/.exec(text) ?? [];
  const parts = numbers.split('.');
  const wildcard = parts.findIndex((part) => part === 'x' || part === 'X' || part === '*');
  const given = wildcard < 0 ? parts : parts.slice(0, wildcard);
  const version = parseVersion(`${given.join('.') || '0'}${prerelease}${metadata}`);
  return version && { version, precision: given.length };
}
