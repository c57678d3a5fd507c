import type { ByteString, Dict, Value } from '@nx-manifests/gotemplate';
import { OrderedFields, type Data } from '../../json/data';
import { checkStringSize, WalkBudget } from '../../limits';
import { countCharacters, isValidUtf8 } from '../../utf8';
import { compareKeys } from './key-order';
import { formatString, needsNoQuotes } from './strings';

/** What differs between `toYaml` and `toYamlPretty`. */
export interface Dialect {
  readonly isPretty: boolean;
  /** Converts the top level of a value. */
  toData(value: Value): Data | Verbatim;
  formatNumber(value: number): string;
  /** What becomes of a string that is more than a simple word. */
  convertString(bytes: ByteString): ByteString;
  convertKey(bytes: ByteString): ByteString;
}

const LINE_WIDTH = 80;
const LONGEST_INLINE_KEY = 128;
const LINE_BREAK = /[\r\n]|\xc2\x85|\xe2\x80[\xa8\xa9]/;
const FINAL_LINE_BREAK = /(?:\n|\xe2\x80[\xa8\xa9])$/;

/** Writes block style. Every method starts within a line and ends after a line break. */
export class Writer {
  private output = '';
  private depth = 0;
  private readonly budget = new WalkBudget();

  constructor(private readonly dialect: Dialect) {}

  writeDocument(value: Value): ByteString {
    this.writeNode(this.dialect.toData(value), 0, 2);
    return this.output;
  }

  /** A collection starts at `column` and stays in line with it. Further lines of a string get `indent`. */
  private writeNode(data: Data | Verbatim, column: number, indent: number): void {
    checkStringSize(this.output.length);
    if (typeof data === 'string') this.writeString(data, column, indent);
    else if (typeof data === 'number') this.output += `${this.dialect.formatNumber(data)}\n`;
    else if (typeof data !== 'object' || data === null) this.output += `${data}\n`;
    else if (data instanceof Verbatim) this.output += `${data.text}\n`;
    else if (!hasEntries(data)) this.output += Array.isArray(data) ? '[]\n' : '{}\n';
    else {
      this.budget.enter(++this.depth, Array.isArray(data) ? data.length : data.size);
      if (Array.isArray(data)) this.writeList(data, column);
      else this.writeMap(data, column);
      this.depth--;
    }
  }

  private writeList(items: Value[], column: number): void {
    for (let index = 0; index < items.length; index++) {
      this.output += index === 0 ? '- ' : `${spaces(column)}- `;
      this.writeNode(this.dialect.toData(items[index]), column + 2, column + 2);
    }
  }

  private writeMap(map: Dict, column: number): void {
    let margin = '';
    for (const key of this.sortedKeys(map)) {
      this.output += margin;
      margin = spaces(column);
      const data = this.dialect.toData(map.get(key));
      if (key.length <= LONGEST_INLINE_KEY && needsNoQuotes(key))
        this.writeEntry(key, key.length, data, column);
      else this.writeUnusualEntry(key, data, column);
    }
  }

  private sortedKeys(map: Dict): ByteString[] {
    const keys = [...map.keys()];
    const { isPretty } = this.dialect;
    if (isPretty && map instanceof OrderedFields) return keys;
    // Starting a sort costs more than finding that a small map needs none.
    for (let index = 1; index < keys.length; index++) {
      if (compareKeys(keys[index]!, keys[index - 1]!, isPretty) < 0)
        return keys.sort((left, right) => compareKeys(left, right, isPretty));
    }
    return keys;
  }

  private writeEntry(key: ByteString, keyWidth: number, data: Data | Verbatim, column: number): void {
    if (hasEntries(data)) {
      const inner = Array.isArray(data) && !this.dialect.isPretty ? column : column + 2;
      this.output += `${key}:\n${spaces(inner)}`;
      this.writeNode(data, inner, inner);
    } else {
      this.output += `${key}: `;
      this.writeNode(data, column + keyWidth + 2, column + 2);
    }
  }

  private writeUnusualEntry(key: ByteString, data: Data | Verbatim, column: number): void {
    const converted = this.dialect.convertKey(key);
    if (converted.length <= LONGEST_INLINE_KEY && !LINE_BREAK.test(converted)) {
      const written = this.format(converted, column, column + 2, Infinity);
      return this.writeEntry(written, countCharacters(written), data, column);
    }
    this.output += '? ';
    this.writeString(key, column + 2, column + 2);
    this.output += `${spaces(column)}: `;
    this.writeNode(data, column + 2, column + 2);
  }

  private writeString(bytes: ByteString, column: number, indent: number): void {
    if (needsNoQuotes(bytes)) {
      this.output += `${bytes}\n`;
      return;
    }
    const width = this.dialect.isPretty ? Infinity : LINE_WIDTH;
    const written = this.format(this.dialect.convertString(bytes), column, indent, width);
    this.output += FINAL_LINE_BREAK.test(written.slice(-3)) ? written : `${written}\n`;
  }

  private format(bytes: ByteString, column: number, indent: number, width: number): ByteString {
    this.budget.work(bytes);
    const { isPretty } = this.dialect;
    const layout = { column, indent, width, allowsTabsInBlocks: isPretty };
    if (!isPretty || isValidUtf8(bytes)) return formatString(bytes, layout);
    const encoded = Buffer.from(bytes, 'latin1').toString('base64');
    return `!!binary ${formatString(encoded.length < 70 ? encoded : encoded.replace(/.{1,70}/g, '$&\n'), layout)}`;
  }
}

/** A scalar that takes no quotes although a string of the same text would. */
export class Verbatim {
  constructor(readonly text: ByteString) {}
}

function hasEntries(data: Data | Verbatim): boolean {
  return data instanceof Map ? data.size > 0 : Array.isArray(data) && data.length > 0;
}

const MARGINS: string[] = [];

function spaces(count: number): string {
  return (MARGINS[count] ??= ' '.repeat(count));
}
