import {
  byteItems,
  ByteSlice,
  FunctionError,
  GoObject,
  SizedInt,
  type ByteString,
  type Dict,
  type Value,
} from '@nx-manifests/gotemplate';
import { OrderedFields } from '../../json/data';
import { orderedEntries, toJsonData } from '../../json/writer';
import { checkStringSize, WalkBudget } from '../../limits';
import { formatFloat } from '../../yaml/syntax/float';
import { Time } from '../time/time';
import { formatTomlTime } from './toml-time';

// Our own, because the layout must match BurntSushi/toml's to the byte, which no library here does.

/** Data that TOML cannot hold. Helm prints the message in place of the result. */
export class TomlRefusal extends FunctionError {}

type Entry = [key: ByteString, value: Value];

export function stringifyToml(value: Value): ByteString {
  if (value == null) throw new FunctionError('TOML cannot hold nil');
  // At the top, a nil map or list counts as empty.
  const data = toTomlData(value) ?? value;
  if (isTableList(data)) throw new TomlRefusal('toml: top-level values must be Go maps or structs');
  const writer = new TomlWriter();
  return data instanceof Map ? writer.writeTable(data, []) : writer.inline(data, 1);
}

class TomlWriter {
  private output = '';
  private readonly budget = new WalkBudget();

  /** Returns all that is written so far. */
  writeTable(table: Dict, path: string[]): ByteString {
    this.budget.enter(path.length, table.size);
    const margin = '  '.repeat(path.length);
    const [values, tables] = splitEntries(table);
    for (const [key, value] of values) {
      if (value !== null) this.write(`${margin}${formatKey(key)} = ${this.inline(value, path.length + 1)}\n`);
    }
    for (const [key, value] of tables) {
      const inner = [...path, formatKey(key)];
      const isList = Array.isArray(value);
      const header = isList ? `[[${inner.join('.')}]]` : `[${inner.join('.')}]`;
      for (const item of isList ? value.map(toTomlData) : [value]) {
        const gap = this.output && (isList || path.length === 0) ? '\n' : '';
        this.write(`${gap}${margin}${header}\n`);
        this.writeTable(item as Dict, inner);
      }
    }
    return this.output;
  }

  inline(data: Value, depth: number): ByteString {
    if (data === null) throw new TomlRefusal('toml: cannot encode array with nil element');
    if (typeof data === 'string') return quoteToml(data);
    if (typeof data === 'number') return formatTomlFloat(data);
    if (data instanceof Time) return formatTomlTime(data);
    if (data instanceof Map) return this.inlineTable(data, depth);
    if (!Array.isArray(data)) return String(data);
    this.budget.enter(depth, data.length);
    let body = '';
    for (const item of data) {
      body += (body && ', ') + this.inline(toTomlData(item), depth + 1);
      checkStringSize(body.length);
    }
    return `[${body}]`;
  }

  /** If the last value is nil, the comma before it is still written, as in Helm. */
  private inlineTable(table: Dict, depth: number): ByteString {
    this.budget.enter(depth, table.size);
    let body = '';
    for (const [index, [key, value]] of splitEntries(table).flat().entries()) {
      if (value === null) continue;
      body += `${formatKey(key)} = ${this.inline(value, depth + 1)}${index < table.size - 1 ? ', ' : ''}`;
      checkStringSize(body.length);
    }
    return `{${body}}`;
  }

  private write(text: ByteString): void {
    checkStringSize((this.output += text).length);
  }
}

/**
 * Plain values must be written before tables. In TOML, a value after a table's header belongs to that table.
 */
function splitEntries(table: Dict): [values: Entry[], tables: Entry[]] {
  const values: Entry[] = [];
  const tables: Entry[] = [];
  for (const [key, value] of orderedEntries(table)) {
    const data = toTomlData(value);
    (data instanceof Map || isTableList(data) ? tables : values).push([key, data]);
  }
  return [values, tables];
}

function isTableList(data: Value): boolean {
  return Array.isArray(data) && data.length > 0 && data.every((item) => toTomlData(item) instanceof Map);
}

function toTomlData(value: Value): Value {
  if (!(value instanceof GoObject)) return toJsonData(value);
  if (value instanceof Time) return value;
  if (value instanceof ByteSlice) return byteItems(value);
  if (value instanceof SizedInt && value.typeName === 'time.Duration') return value.stringify();
  const data = toJsonData(value);
  return data instanceof Map ? new OrderedFields(value.fields()) : data;
}

function formatKey(key: ByteString): ByteString {
  return /^[-\w]+$/.test(key) ? key : quoteToml(key);
}

function quoteToml(bytes: ByteString): ByteString {
  return JSON.stringify(bytes).replaceAll('\x7f', '\\u007f');
}

function formatTomlFloat(value: number): string {
  const text = formatFloat(value);
  if (!Number.isFinite(value)) return text.replace('.', '');
  return /[.e]/.test(text) ? text : `${text}.0`;
}
