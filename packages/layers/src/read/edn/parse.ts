import type { LayerError } from '../../error';
import { MAX_NESTING, MAX_TOKENS } from '../../limits';
import { errorAt, type Position, type SourceFile } from '../../model/position';

// This is our own parser, because edn-data silently drops `^:replace` and keeps no positions.

export type Form = {
  readonly at: Position;
  readonly isReplacement?: boolean;
  readonly isLiteral?: boolean;
} & (
  | { readonly kind: 'scalar'; readonly value: null | boolean | number | bigint | string }
  | { readonly kind: 'keyword' | 'symbol'; readonly name: string }
  | { readonly kind: 'vector'; readonly items: readonly Form[] }
  | { readonly kind: 'map'; readonly pairs: readonly (readonly [Form, Form])[] }
);

const BLANK = /[\s,]+|;[^\n]*/y;
const TOKEN = /[^\s,;"()[\]{}^\\]+/y;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|[^])/g;
const ESCAPES = new Map(
  Object.entries({ t: '\t', r: '\r', n: '\n', b: '\b', f: '\f', '\\': '\\', '"': '"' }),
);
const CONSTANTS = new Map(Object.entries({ nil: null, true: true, false: false }));

const UNSUPPORTED: readonly [RegExp, string][] = [
  [/^#?\(/, 'inline code'],
  [/^['`~@]/, 'quoted code'],
  [/^#\{/, 'a set'],
  [/^#"/, 'a regular expression'],
  [/^#:/, 'a namespaced map'],
  [/^##/, 'a symbolic number'],
  [/^#\?/, 'a reader conditional'],
  [/^#/, 'a tagged literal'],
  [/^\\/, 'a character literal'],
  [/^::/, 'an auto-resolved keyword'],
];

export function unsupported(at: Position, form: string, ...notes: string[]): LayerError {
  return errorAt(at, 'unsupported-edn', `${form} is not supported in EDN layers`, notes);
}

export function checkNesting(depth: number, at: Position): void {
  if (depth > MAX_NESTING)
    throw errorAt(at, 'limit', `forms are nested more than ${MAX_NESTING} levels deep`);
}

/** The top-level forms of a file. */
export function parseEdn(file: SourceFile): Form[] {
  return new EdnParser(file).sequence(undefined, 0);
}

class EdnParser {
  private offset = 0;
  private count = 0;

  constructor(private readonly file: SourceFile) {}

  /** Reads forms up to the bracket that closes `opening`, or to the end of the file. */
  sequence(opening: Position | undefined, depth: number): Form[] {
    const opener = opening && this.file.text[opening.offset];
    const closer = opener && (opener === '{' ? '}' : ']');
    const forms: Form[] = [];
    while (this.peek(depth) !== closer) {
      if (opening && this.offset >= this.file.text.length)
        throw invalid(opening, `this '${opener}' is never closed`);
      forms.push(this.form(depth));
    }
    this.offset++;
    return forms;
  }

  private here(): Position {
    return { file: this.file, offset: this.offset };
  }

  private take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.file.text)?.[0];
    this.offset += match?.length ?? 0;
    return match;
  }

  /** The next character after blanks, comments and forms discarded with `#_`. */
  private peek(depth: number): string | undefined {
    checkNesting(depth, this.here());
    for (;;) {
      if (this.take(BLANK)) continue;
      if (!this.file.text.startsWith('#_', this.offset)) return this.file.text[this.offset];
      this.offset += 2;
      this.form(depth + 1);
    }
  }

  private form(depth: number): Form {
    const next = this.peek(depth);
    const at = this.here();
    if (++this.count > MAX_TOKENS)
      throw errorAt(at, 'limit', `the file has more than the limit of ${MAX_TOKENS} forms`);
    if (next === undefined) throw invalid(at, 'the file ends where a value is expected');
    if (')]}'.includes(next)) throw invalid(at, `unexpected '${next}'`);
    const start = this.file.text.slice(at.offset, at.offset + 2);
    const refused = UNSUPPORTED.find(([pattern]) => pattern.test(start));
    if (refused) throw unsupported(at, refused[1]);
    if (!'"[{^'.includes(next)) return atom(this.take(TOKEN) ?? '', at);
    this.offset++;
    if (next === '"') return { kind: 'scalar', at, value: this.string(at) };
    if (next === '^') return this.marked(at, depth);
    const items = this.sequence(at, depth + 1);
    return next === '[' ? { kind: 'vector', at, items } : { kind: 'map', at, pairs: pairUp(items, at) };
  }

  private string(at: Position): string {
    const { text } = this.file;
    while (text[this.offset] !== '"') {
      if (this.offset >= text.length) throw invalid(at, 'this string is never closed');
      this.offset += text[this.offset] === '\\' ? 2 : 1;
    }
    return text.slice(at.offset + 1, this.offset++).replace(ESCAPE, (escape, index: number) => {
      const isCode = escape.length === 6;
      const character = isCode
        ? String.fromCharCode(parseInt(escape.slice(2), 16))
        : ESCAPES.get(escape.slice(1));
      if (character === undefined)
        throw invalid({ ...at, offset: at.offset + 1 + index }, 'unknown escape in a string');
      return character;
    });
  }

  private marked(at: Position, depth: number): Form {
    const mark = this.form(depth + 1);
    const [key, value] = mark.kind === 'map' && mark.pairs.length === 1 ? (mark.pairs[0] ?? []) : [mark];
    const isOn = !value || (value.kind === 'scalar' && value.value === true);
    if (key?.kind !== 'keyword' || !['replace', 'literal'].includes(key.name) || !isOn) {
      throw unsupported(at, 'metadata other than ^:replace and ^:literal');
    }
    return { ...this.form(depth + 1), [key.name === 'replace' ? 'isReplacement' : 'isLiteral']: true };
  }
}

function invalid(at: Position, cause: string): LayerError {
  return errorAt(at, 'edn-syntax', `invalid EDN: ${cause}`);
}

function pairUp(items: Form[], at: Position): [Form, Form][] {
  if (items.length % 2 === 1) throw invalid(at, 'this map has a key without a value');
  return items.flatMap((key, index): [Form, Form][] =>
    index % 2 === 0 ? [[key, items[index + 1] as Form]] : [],
  );
}

function atom(token: string, at: Position): Form {
  const constant = CONSTANTS.get(token);
  if (constant !== undefined) return { kind: 'scalar', at, value: constant };
  if (/^[-+]?\d/.test(token)) return { kind: 'scalar', at, value: number(token, at) };
  if (/[\u201c\u201d]/.test(token)) throw invalid(at, 'a string needs straight quotes, not curly ones');
  if (/[\0-\x1f\ufffd]/.test(token)) throw invalid(at, 'this name holds a character that is not text');
  if (token === ':' || token.endsWith(':'))
    throw invalid(at, "a keyword starts with ':', and no name ends with it");
  return token.startsWith(':')
    ? { kind: 'keyword', at, name: token.slice(1) }
    : { kind: 'symbol', at, name: token };
}

function number(token: string, at: Position): number | bigint {
  const [, sign, digits] = /^([-+]?)(0x[\da-fA-F]+|0[0-7]*|[1-9]\d*)N?$/.exec(token) ?? [];
  if (digits !== undefined) return BigInt(digits.replace(/^0(?=\d)/, '0o')) * (sign === '-' ? -1n : 1n);
  if (/^[-+]?\d+\/\d+$/.test(token)) throw unsupported(at, 'a ratio');
  const value = /^[-+]?\d+(?=[.eEM])(?:\.\d*)?(?:[eE][-+]?\d+)?M?$/.test(token) ? parseFloat(token) : NaN;
  if (!Number.isFinite(value)) throw invalid(at, 'this is not a number; put text such as "100m" in quotes');
  return value;
}
