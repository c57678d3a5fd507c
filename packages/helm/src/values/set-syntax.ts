import type { ByteString } from '@nx-manifests/gotemplate';

/** Both limits are Helm's. */
const MAX_INDEX = 65536;
const MAX_DEPTH = 30;

/** A key of a map or an index of a list. */
export type Step = ByteString | number;

/** A fault in the text of a `--set` flag. Its message never holds a value. */
export class SetSyntaxError extends Error {}

/** Reads the parts of `a.b[0]=x,c={y,z}`. */
export class SetScanner {
  private position = 0;

  constructor(
    private readonly text: ByteString,
    /** In `--set-literal`, backslashes and commas mean nothing. */
    private readonly isLiteral: boolean,
  ) {}

  get isAtEnd(): boolean {
    return this.position >= this.text.length;
  }

  /** Reads up to and including the `=`. */
  path(): Step[] {
    const steps: Step[] = [];
    const isFirst = this.position === 0;
    for (let depth = 0; depth <= MAX_DEPTH; depth++) {
      steps.push(this.until(this.isLiteral ? '=[.' : '=[.,'));
      while (this.take('[')) steps.push(this.index());
      if (this.take('=')) return steps;
      if (this.take('.')) continue;
      // The message does not show the text after a comma, because that is often the rest of a value.
      throw new SetSyntaxError(
        isFirst
          ? "expected a key, '=' and a value"
          : "what follows a comma is not a key, '=' and a value; write \\, for a comma within a value",
      );
    }
    throw new SetSyntaxError(`a key is nested more than ${MAX_DEPTH} deep`);
  }

  /** One value, or the items of a list in braces, and the comma after it. */
  value(): ByteString | ByteString[] {
    const value = this.take('{') ? this.items() : this.until(',');
    this.take(',');
    return value;
  }

  /** The text of one JSON value, which may be empty, and the comma after it. */
  json(): ByteString {
    const tokens = /\s*(?:"(?:[^"\\]|\\.)*"|[^\s"[\]{},]+|([[{])|([\]}])|(,)|$)/sy;
    const start = this.position;
    let depth = 0;
    do {
      tokens.lastIndex = this.position;
      const [token, open, close, comma] = tokens.exec(this.text) ?? [];
      if (token === undefined) throw new SetSyntaxError('the value is not JSON');
      if (comma && depth === 0) break;
      this.position += token.length;
      depth += open ? 1 : close ? -1 : 0;
    } while (depth > 0 && !this.isAtEnd);
    const json = this.text.slice(start, this.position).trim();
    while (/\s/.test(this.text.charAt(this.position))) this.position++;
    this.take(',');
    return json;
  }

  rest(): ByteString {
    return this.until('');
  }

  private items(): ByteString[] {
    const items = [this.until(',}')];
    while (this.take(',')) items.push(this.until(',}'));
    if (!this.take('}')) throw new SetSyntaxError("a list lacks its closing '}'");
    return items;
  }

  private index(): number {
    const digits = this.until(']');
    if (this.take(']') && /^\+?\d+$/.test(digits) && Number(digits) <= MAX_INDEX) return Number(digits);
    throw new SetSyntaxError(`an index must be a number from 0 to ${MAX_INDEX} in square brackets`);
  }

  private take(character: string): boolean {
    if (this.text[this.position] !== character) return false;
    this.position++;
    return true;
  }

  private until(stops: string): ByteString {
    let read = '';
    while (!this.isAtEnd && !stops.includes(this.text.charAt(this.position))) {
      if (!this.isLiteral) this.take('\\');
      read += this.text.charAt(this.position++);
    }
    return read;
  }
}
