/** A set of ASCII characters: bit `n` stands for the character with code `n`. */
export type CharacterSet = bigint;

export type Term =
  | { readonly type: 'character'; readonly set: CharacterSet }
  | { readonly type: 'assertion'; readonly source: string }
  | { readonly type: 'group'; readonly captures: boolean; readonly branches: readonly Term[][] }
  | {
      readonly type: 'repeat';
      readonly body: Term;
      readonly min: number;
      readonly max: number;
      readonly source: string;
    };

/** Thrown for a pattern that needs the full engine. The pattern may or may not be valid. */
export class NotSimple extends Error {}

const span = (first: string, last = first): CharacterSet =>
  (2n << BigInt(last.charCodeAt(0))) - (1n << BigInt(first.charCodeAt(0)));

const ASCII = span('\0', '\x7f');
const DIGITS = span('0', '9');
const CLASSES: Record<string, CharacterSet> = {
  d: DIGITS,
  s: span('\t', '\n') | span('\f', '\r') | span(' '),
  w: DIGITS | span('A', 'Z') | span('a', 'z') | span('_'),
};
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t' };
const QUANTIFIER = /(?:([*+?])|\{(0|[1-9]\d*)(,(0|[1-9]\d*)?)?\})\??/y;

/** Parses the everyday part of Go's syntax, in ASCII and without flags, names or POSIX classes. */
export function parseSimplePattern(pattern: string): Term {
  const parser = new Parser(pattern);
  const branches = parser.branches();
  if (!parser.isAtEnd()) throw new NotSimple();
  return { type: 'group', captures: false, branches };
}

class Parser {
  private index = 0;

  constructor(private readonly pattern: string) {}

  isAtEnd(): boolean {
    return this.index === this.pattern.length;
  }

  branches(): Term[][] {
    const branches: Term[][] = [];
    do {
      const terms: Term[] = [];
      while (!this.isAtEnd() && !this.sees(/[|)]/y)) terms.push(this.quantified(this.atom()));
      branches.push(terms);
    } while (this.take(/\|/y));
    return branches;
  }

  private atom(): Term {
    const [assertion] = this.take(/[$^]|\\[bB]/y) ?? [];
    if (assertion) return { type: 'assertion', source: assertion };

    const [opening] = this.take(/\((?:\?:)?/y) ?? [];
    if (opening) {
      const branches = this.branches();
      this.expect(/\)/y);
      return { type: 'group', captures: opening === '(', branches };
    }
    if (this.take(/\./y)) return { type: 'character', set: ASCII ^ span('\n') };
    if (this.take(/\[/y)) return { type: 'character', set: this.brackets() };
    if (this.sees(/[*+?{]/y)) throw new NotSimple();
    return { type: 'character', set: this.namedClass() ?? span(this.literal()) };
  }

  private quantified(body: Term): Term {
    const [source, symbol, least, comma, most] = this.take(QUANTIFIER) ?? [];
    if (source === undefined) return body;
    const min = symbol ? Number(symbol === '+') : Number(least);
    const max = symbol === '?' ? 1 : Number(symbol || comma ? (most ?? Infinity) : least);
    if (min > max) throw new NotSimple();
    return { type: 'repeat', body, min, max, source };
  }

  private brackets(): CharacterSet {
    const isNegated = this.take(/\^/y) !== undefined;
    let set = 0n;
    do {
      if (this.sees(/\[:|\]|\\[dsw]-[^\]]/iy)) throw new NotSimple();
      set |= this.namedClass() ?? this.range();
    } while (!this.take(/\]/y));
    return isNegated ? ASCII ^ set : set;
  }

  private range(): CharacterSet {
    const first = this.literal();
    const last = this.take(/-(?!\])/y) ? this.literal() : first;
    if (last < first) throw new NotSimple();
    return span(first, last);
  }

  private namedClass(): CharacterSet | undefined {
    const [, letter = ''] = this.take(/\\([dsw])/iy) ?? [];
    const set = CLASSES[letter.toLowerCase()];
    return set === undefined || letter in CLASSES ? set : ASCII ^ set;
  }

  private literal(): string {
    const [text, escaped] = this.expect(/\\([nrt!-/:-@[-`{-~])|[^\\\x80-\uffff]/y);
    return escaped === undefined ? text : (CONTROLS[escaped] ?? escaped);
  }

  private sees(token: RegExp): RegExpExecArray | undefined {
    token.lastIndex = this.index;
    return token.exec(this.pattern) ?? undefined;
  }

  private take(token: RegExp): RegExpExecArray | undefined {
    const match = this.sees(token);
    this.index += match?.[0].length ?? 0;
    return match;
  }

  private expect(token: RegExp): RegExpExecArray {
    const match = this.take(token);
    if (!match) throw new NotSimple();
    return match;
  }
}
