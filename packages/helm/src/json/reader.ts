import {
  FunctionError,
  quote,
  toBytes,
  type ByteString,
  type Dict,
  type Value,
} from '@nx-manifests/gotemplate';
import { MAX_NESTING, MAX_VALUES } from '../limits';
import { replaceInvalidBytes } from '../utf8';

// `JSON.parse` would not do. It would mix decoded escapes into byte strings, and templates can see the text
// of Go's errors.

/** Invalid JSON. The message is the one that Go gives. */
export class JsonError extends FunctionError {
  constructor(
    message: ByteString,
    readonly offset: number,
    /**
     * If the only fault is a number out of range, Go still returns the rest of the data. This is that data.
     */
    readonly partial?: Value,
  ) {
    super(message);
  }
}

const SPACE = /[ \t\r\n]*/y;
const DIGITS = /\d*/y;
const HEX_DIGITS = /[\da-f]{0,4}/iy;
const UNESCAPED = /[^\0-\x1f"\\]*/y;
const LOW_SURROGATE = /(?:\\ud[c-f][\da-fA-F]{2})?/iy;
const LITERALS: Record<string, boolean | null> = { true: true, false: false, null: null };

/** As Go's `encoding/json` reads it: every number is a float64. Throws a `JsonError`. */
export function parseJson(bytes: ByteString): Value {
  return new JsonReader(bytes).readDocument();
}

class JsonReader {
  private offset = 0;
  private count = 0;
  private overflow: { text: string; offset: number } | undefined;

  constructor(private readonly text: ByteString) {}

  readDocument(): Value {
    const value = this.readValue(1);
    if (this.skipSpace() !== '') this.fail('after top-level value');
    if (!this.overflow) return value;
    const message = `json: cannot unmarshal number ${this.overflow.text} into Go value of type float64`;
    throw new JsonError(message, this.overflow.offset, value);
  }

  private readValue(depth: number): Value {
    if (++this.count > MAX_VALUES)
      throw new FunctionError(`the JSON has more than the limit of ${MAX_VALUES} values`);
    const first = this.skipSpace();
    if (first === '"') return this.readString();
    if (first === '{' || first === '[') {
      if (depth > MAX_NESTING) throw new FunctionError(`the JSON nests more than ${MAX_NESTING} levels deep`);
      this.offset++;
      return first === '{' ? this.readObject(depth) : this.readArray(depth);
    }
    if (first === '-' || (first >= '0' && first <= '9')) return this.readNumber();
    const word = Object.keys(LITERALS).find((name) => name.charAt(0) === first);
    if (!word) this.fail('looking for beginning of value');
    for (const letter of word) {
      if (!this.accept(letter)) this.failInWord(`in literal ${word} (expecting '${letter}')`);
    }
    return LITERALS[word];
  }

  private readObject(depth: number): Dict {
    const map: Dict = new Map();
    if (this.acceptNext('}')) return map;
    do {
      if (this.skipSpace() !== '"') this.fail('looking for beginning of object key string');
      const key = this.readString();
      if (!this.acceptNext(':')) this.fail('after object key');
      map.set(key, this.readValue(depth + 1));
    } while (this.acceptNext(','));
    return this.accept('}') ? map : this.fail('after object key:value pair');
  }

  private readArray(depth: number): Value[] {
    const items: Value[] = [];
    if (this.acceptNext(']')) return items;
    do items.push(this.readValue(depth + 1));
    while (this.acceptNext(','));
    return this.accept(']') ? items : this.fail('after array element');
  }

  private readNumber(): number | null {
    const start = this.offset;
    this.accept('-');
    if (!this.accept('0') && !this.take(DIGITS)) this.failInWord('in numeric literal');
    if (this.accept('.') && !this.take(DIGITS)) this.failInWord('after decimal point in numeric literal');
    if (this.accept('e') || this.accept('E')) {
      if (!this.accept('+')) this.accept('-');
      if (!this.take(DIGITS)) this.failInWord('in exponent of numeric literal');
    }
    const text = this.text.slice(start, this.offset);
    if (Number.isFinite(Number(text))) return Number(text);
    this.overflow ??= { text, offset: start };
    return null;
  }

  private readString(): ByteString {
    this.offset++;
    for (let value = ''; ; value += this.readEscape()) {
      value += replaceInvalidBytes(this.take(UNESCAPED));
      if (this.accept('"')) return value;
      if (!this.accept('\\')) this.fail('in string literal');
    }
  }

  /** Half a surrogate pair becomes U+FFFD. */
  private readEscape(): ByteString {
    const start = this.offset - 1;
    if (this.accept('u')) {
      const digits = this.take(HEX_DIGITS);
      if (digits.length < 4) this.failInWord('in \\u hexadecimal character escape');
      if (/^d[89ab]/i.test(digits) && this.text.startsWith('\\u', this.offset)) this.take(LOW_SURROGATE);
    } else if (![...'"\\/bfnrt'].some((letter) => this.accept(letter))) {
      this.failInWord('in string escape code');
    }
    return toBytes(JSON.parse(`"${this.text.slice(start, this.offset)}"`) as string);
  }

  /** Gives the next character, or '' at the end. */
  private skipSpace(): string {
    if (this.text.charAt(this.offset) <= ' ') this.take(SPACE);
    return this.text.charAt(this.offset);
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0] ?? '';
    this.offset += found.length;
    return found;
  }

  private accept(character: string): boolean {
    if (this.text.charAt(this.offset) !== character) return false;
    this.offset++;
    return true;
  }

  private acceptNext(character: string): boolean {
    this.skipSpace();
    return this.accept(character);
  }

  private fail(context: string, found = this.text.charAt(this.offset)): never {
    if (found === '') throw new JsonError('unexpected end of JSON input', this.offset);
    const shown = found === '"' ? found : found === "'" ? "\\'" : quote(toBytes(found)).slice(1, -1);
    throw new JsonError(`invalid character '${shown}' ${context}`, this.offset);
  }

  /** If the text ends within a word such as `true`, Go reports a space as the unexpected character. */
  private failInWord(context: string): never {
    return this.fail(context, this.text.charAt(this.offset) || ' ');
  }
}
