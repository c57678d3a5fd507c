import type { ByteString, Dict, Value } from '@nx-manifests/gotemplate';
import { MAX_NESTING, MAX_VALUES } from '../../limits';
import { Char, isBreak } from '../syntax/char';
import { YamlError } from '../syntax/error';
import { countCharacters } from '../../utf8';
import { prepareText } from './encoding';
import { FAULTS, type Fault } from './faults';

export interface ParseOptions {
  /** `float` (the default) makes every number a float64, as Helm does. `exact` keeps integers as `bigint`. */
  readonly numbers?: 'float' | 'exact';
  /** Gives a `WrittenScalar` for each scalar and a `WrittenEntry` for each entry, and merges no maps. */
  readonly asWritten?: boolean;
  /** A key is written twice in one map. The last wins. */
  readonly onDuplicateKey?: (key: ByteString, line: number) => void;
  readonly onNumber?: (value: number, written: string, line: number) => void;
  /** `parseYaml` drops, as Helm does, text after a complete document, such as lines indented less than the first. */
  readonly onIgnoredText?: (line: number) => void;
  /** Where a scalar without quotes lies on one of its lines, in the reader's text. */
  readonly onPlainText?: (start: number, end: number) => void;
  /** The text ends inside a block scalar, whose value would gain a line break if the text had a final one. */
  readonly onOpenBlockScalar?: () => void;
  /** How many keys and values `parseYaml` made. */
  readonly onCounted?: (count: number) => void;
}

/** Counted from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** `value` is undefined until the anchored node has been read to its end. */
export interface Anchor {
  value: Value;
}

/** Where each key or item of each collection is written. */
export type Offsets = Map<Dict | Value[], Map<ByteString | number, number>>;

/** The state of one parse: a cursor over the text, and what has been learnt so far. */
export class Reader {
  readonly text: ByteString;
  offset = 0;
  lineStart = 0;
  /** Whether a key or list item may start here: only indent, `- ` or `? ` precedes it on its line. */
  canStartEntry = true;
  depth = 0;

  anchors: Map<string, Anchor> | undefined;
  tagPrefixes: Map<string, string> | undefined;
  valueCount = 0;
  aliasedValueCount = 0;
  aliasedByteCount = 0;
  /**
   * The first fault that is not one of syntax. It is thrown at the end of the document, because Helm reports
   * syntax errors first.
   */
  refusal: YamlError | undefined;

  private countedOffset = 0;
  private countedLine = 1;

  constructor(
    bytes: ByteString,
    readonly options: ParseOptions,
    readonly offsets?: Offsets,
  ) {
    this.text = prepareText(bytes);
  }

  peek(): number {
    return this.text.charCodeAt(this.offset);
  }

  column(): number {
    return this.offset - this.lineStart;
  }

  /** Whether the character at the cursor stands alone, as the `-` of a list item does. */
  standsAlone(): boolean {
    return this.text.charCodeAt(this.offset + 1) <= Char.Space;
  }

  /** Moves past spaces, comments and line breaks, and returns the next character. */
  skipSpace(inFlow: boolean): number {
    const text = this.text;
    for (let offset = this.offset; ; offset++) {
      const code = text.charCodeAt(offset);
      if (code === Char.Space) continue;
      if (code === Char.Hash) {
        offset = this.lineEnd(offset) - 1;
      } else if (code > Char.Space || code === Char.End) {
        this.offset = offset;
        return code;
      } else if (code !== Char.Tab) {
        this.lineStart = offset + 1;
        this.canStartEntry = true;
      } else if (this.canStartEntry && !inFlow) {
        this.fail(FAULTS.tabIndent, offset);
      }
    }
  }

  lineEnd(from: number): number {
    const text = this.text;
    for (let offset = from; ; offset++) {
      const code = text.charCodeAt(offset);
      if (code <= Char.ParagraphSeparator && code !== Char.Tab) return offset;
    }
  }

  /** Whether `---` or `...` stands at `offset`, which starts a line. */
  hasMarker(offset: number): boolean {
    const text = this.text;
    const code = text.charCodeAt(offset);
    return (
      (code === Char.Dash || code === Char.Dot) &&
      text.charCodeAt(offset + 1) === code &&
      text.charCodeAt(offset + 2) === code &&
      text.charCodeAt(offset + 3) <= Char.Space
    );
  }

  /** Whether the document's content stops at the cursor, where `code` stands. */
  atBoundary(code: number): boolean {
    if (code > Char.Dot) return false;
    if (code === Char.End) return true;
    return this.offset === this.lineStart && (code === Char.Percent || this.hasMarker(this.offset));
  }

  countValue(offset: number): void {
    if (++this.valueCount <= MAX_VALUES) return;
    throw this.errorAt(offset, `data has more than the limit of ${MAX_VALUES} keys and values`);
  }

  enterCollection(): void {
    this.checkDepth(++this.depth, this.offset);
  }

  checkDepth(depth: number, offset: number): void {
    if (depth > MAX_NESTING) throw this.errorAt(offset, `data nests more than ${MAX_NESTING} levels deep`);
  }

  /**
   * Counts on from the offset of the previous call, so that asking for the line of every value takes linear
   * time.
   */
  lineAt(offset: number): number {
    while (this.countedOffset < offset) {
      if (isBreak(this.text.charCodeAt(this.countedOffset++))) this.countedLine++;
    }
    while (this.countedOffset > offset) {
      if (isBreak(this.text.charCodeAt(--this.countedOffset))) this.countedLine--;
    }
    return this.countedLine;
  }

  positionAt(offset: number): Position {
    let start = offset;
    while (start > 0 && !isBreak(this.text.charCodeAt(start - 1))) start--;
    return { line: this.lineAt(offset), column: countCharacters(this.text.slice(start, offset)) + 1 };
  }

  /**
   * Throws for a fault. Helm's message names the line where it noticed the fault, which can be after the line
   * of the cause.
   */
  fail(fault: Fault, cause = this.offset, noticed = cause): never {
    let line = this.lineAt(noticed) - 1;
    const atEnd = this.text.charCodeAt(noticed) === Char.End;
    const isNoticedPastEnd = atEnd && (fault.isStructural || fault === FAULTS.missingColon);
    if (isNoticedPastEnd && !isBreak(this.text.charCodeAt(noticed - 1))) line++;
    const where = line === 0 ? '' : `line ${fault.isStructural ? line : line + 1}: `;
    throw this.errorAt(cause, fault.message, `yaml: ${where}${fault.helmText}`);
  }

  refuse(offset: number, message: string, helmText: ByteString): void {
    this.refusal ??= this.errorAt(offset, message, helmText);
  }

  errorAt(offset: number, message: string, helmText?: ByteString): YamlError {
    const { line, column } = this.positionAt(offset);
    return new YamlError(message, line, column, helmText);
  }
}
