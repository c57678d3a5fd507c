import { toText, type ByteString } from '../bytes';
import { parseError, type TemplateErrorCode } from '../error';
import { MAX_TOKENS } from '../limits';
import type { Source } from '../source';
import { describeCharacter, endsWord, isDigit, isSpace, skipSpaces, skipWord } from './characters';

type Punctuation = '(' | ')' | '|' | ',' | '=';

export type TokenKind =
  Punctuation | ':=' | '}}' | 'word' | 'variable' | 'field' | 'dot' | 'string' | 'character' | 'number';

const DASH = 45;
const BACKSLASH = 92;
const NEWLINE = 10;

/** Also matches invalid numbers such as `0b2`, so that an error can quote all of one. */
const REAL = String.raw`[+-]?(?:0[xX][\da-fA-F_]*(?:\.[\da-fA-F_]*)?(?:[pP][+-]?[\d_]*)?|0[oObB][\d_]*|[\d_]*(?:\.[\d_]*)?(?:[eE][+-]?[\d_]*)?)i?`;
const NUMBER = new RegExp(`${REAL}(?:(?=[+-])${REAL})?`, 'y');

/** A cursor over a template. It holds the current token in its fields, so that scanning allocates nothing. */
export class Lexer {
  kind: TokenKind = '}}';
  start = 0;
  end = 0;
  followsSpace = false;
  /** Where the current action's `{{` stands; -1 at the end of the text. */
  actionStart = 0;
  private count = 0;
  private readonly text: ByteString;

  constructor(private readonly source: Source) {
    this.text = source.text;
  }

  get token(): ByteString {
    return this.text.slice(this.start, this.end);
  }

  /** Reads the text up to the next action, without comments, and then that action's first token. */
  readText(): ByteString {
    const { text } = this;
    let result = '';
    do {
      const open = (this.actionStart = text.indexOf('{{', this.end));
      if (open < 0) return result + text.slice(this.end);
      const trims = text.charCodeAt(open + 2) === DASH && isSpace(text.charCodeAt(open + 3));
      let textEnd = open;
      while (trims && textEnd > this.end && isSpace(text.charCodeAt(textEnd - 1))) textEnd--;
      result += text.slice(this.end, textEnd);
      this.end = open + (trims ? 4 : 2);
    } while (this.skipComment());
    this.advance();
    return result;
  }

  advance(): void {
    const start = skipSpaces(this.text, this.end);
    this.followsSpace = start > this.end;
    this.start = start;
    this.end = start + 1;
    if (start >= this.text.length)
      this.fail('this {{ is never closed; add }} where the action ends', this.actionStart);
    if (++this.count > MAX_TOKENS)
      this.fail(`the template has more than the limit of ${MAX_TOKENS} tokens`, start, 'limit');
    this.kind = this.scan(this.text[start]!);
  }

  /** The first character of the token after this one. */
  peek(): string {
    return this.text.charAt(skipSpaces(this.text, this.end));
  }

  fail(message: string, offset = this.start, code?: TemplateErrorCode): never {
    throw parseError(this.source, offset, message, code);
  }

  /** Fails on the current token. The text of a string is not shown, since it may be a secret. */
  expected(wanted: string, hint = ''): never {
    const token = this.kind === 'string' ? 'a string' : `"${this.kind === '}}' ? '}}' : toText(this.token)}"`;
    this.fail(`found ${token}, but ${wanted} must come here${hint}`);
  }

  failOnNumber(): never {
    const token = toText(this.token);
    this.fail(
      token === '-'
        ? 'found a "-" on its own; to trim white space write "{{- " or " -}}", and to subtract use sub'
        : `"${token}" is not a valid number, or is too large; if it is text, put it in double quotes`,
    );
  }

  private skipComment(): boolean {
    if (!this.text.startsWith('/*', this.end)) return false;
    const close = this.text.indexOf('*/', this.end + 2);
    if (close < 0) this.fail('this comment is never closed; end it with */}}', this.actionStart);
    const after = close + 2;
    const isSpaced = isSpace(this.text.charCodeAt(after));
    if (!(isSpaced ? this.closeTrimming(after + 1) : this.close(after))) {
      this.fail('the action goes on after its comment; end a comment with exactly "*/}}" or "*/ -}}"', after);
    }
    return true;
  }

  private close(offset: number): boolean {
    if (!this.text.startsWith('}}', offset)) return false;
    this.end = offset + 2;
    return true;
  }

  private closeTrimming(offset: number): boolean {
    if (!this.text.startsWith('-}}', offset)) return false;
    this.end = skipSpaces(this.text, offset + 3);
    return true;
  }

  private scan(first: string): TokenKind {
    const { text, start } = this;
    switch (first) {
      case '.':
        if (isDigit(text.charCodeAt(start + 1))) return this.scanNumber();
        return this.scanName(start + 1) ? 'field' : 'dot';
      case '$':
        this.scanName(start + 1);
        return 'variable';
      case '}':
        return this.close(start) ? '}}' : this.failOnCharacter(start);
      case '-':
        return this.followsSpace && this.closeTrimming(start) ? '}}' : this.scanNumber();
      case '"':
        return this.scanQuoted('string');
      case '(':
      case ')':
      case '|':
      case ',':
      case '=':
        return first;
      case ':':
        return text[this.end++] === '='
          ? ':='
          : this.fail('found a ":" on its own; to declare a variable, write := with no space in it');
      case '`':
        this.end = text.indexOf('`', start + 1) + 1;
        return this.end > 0 ? 'string' : this.fail('this string is never closed; add a ` where it ends');
      case "'":
        return this.scanQuoted('character');
    }
    if (first === '+' || isDigit(text.charCodeAt(start))) return this.scanNumber();
    return this.scanName(start) ? 'word' : this.failOnCharacter(start);
  }

  /** Returns whether there was a name. */
  private scanName(from: number): boolean {
    this.end = skipWord(this.text, from);
    if (!endsWord(this.text, this.end)) this.failOnCharacter(this.end);
    return this.end > from;
  }

  private scanNumber(): 'number' {
    NUMBER.lastIndex = this.start;
    NUMBER.test(this.text);
    this.end = skipWord(this.text, NUMBER.lastIndex);
    if (this.end > NUMBER.lastIndex) this.failOnNumber();
    return 'number';
  }

  private scanQuoted(kind: 'string' | 'character'): TokenKind {
    const { text } = this;
    const delimiter = text.charCodeAt(this.start);
    for (let offset = this.start + 1; offset < text.length; offset++) {
      const code = text.charCodeAt(offset);
      if (code === delimiter) {
        this.end = offset + 1;
        return kind;
      }
      if ((code === BACKSLASH ? text.charCodeAt(++offset) : code) === NEWLINE) break;
    }
    this.fail(
      kind === 'string'
        ? 'this string is not closed on its line; add a " where it ends, or use backquotes for several lines'
        : 'this single quote is not closed on its line; write text in double quotes',
    );
  }

  private failOnCharacter(offset: number): never {
    const character = describeCharacter(this.text, offset);
    this.fail(`the character ${character} cannot stand here; ${this.adviceOnCharacter(offset)}`, offset);
  }

  private adviceOnCharacter(offset: number): string {
    const { text, start } = this;
    if (text[offset] === '-' && text[start] === '.' && offset > start + 1)
      return 'reach a key that has a dash with index, as in index .Values "a-b"';
    if (text.startsWith('/*', offset)) return 'start a comment with exactly "{{/*" or "{{- /*"';
    if (text[offset] === '=') return 'put a space before it';
    if (text[offset] === '}') return 'close the action with }}';
    return 'remove it, or put it in double quotes if it is text';
  }
}
