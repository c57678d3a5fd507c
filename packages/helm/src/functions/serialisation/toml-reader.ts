import { int64, toBytes, toText, typedSlice } from '@nx-manifests/gotemplate';
import type { ByteString, Dict, SliceType, Value } from '@nx-manifests/gotemplate';
import type { TomlDate } from 'smol-toml';
import { checkCharacterCount, WalkBudget } from '../../limits';
import { isValidUtf8 } from '../../utf8';
import { fromTomlDate } from './toml-time';
import { TomlRefusal } from './toml-writer';

const TABLE_LIST: SliceType = { name: '[]map[string]interface {}' };

/** Throws a `TomlRefusal` for invalid TOML. Only the line number in its message matches Helm's. */
export function parseToml(bytes: ByteString): Dict {
  const { parse, TomlError } = require('smol-toml') as typeof import('smol-toml');
  checkCharacterCount(bytes.length);
  if (!isValidUtf8(bytes)) throw new TomlRefusal('toml: invalid UTF-8');
  try {
    const table = parse(toText(bytes).replace(/^\ufeff/, ''), { integersAsBigInt: true });
    return convertTable(table, new WalkBudget(), 1);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split('\n', 1).join().replace('Invalid TOML document: ', '');
    throw new TomlRefusal(`toml: line ${error.line}: ${cause}`);
  }
}

function convertTable(table: object, budget: WalkBudget, depth: number): Dict {
  const entries = Object.entries(table);
  budget.enter(depth, entries.length);
  return new Map(entries.map(([key, value]) => [toBytes(key), convert(value, budget, depth + 1)]));
}

function convert(value: unknown, budget: WalkBudget, depth: number): Value {
  if (typeof value === 'string') return toBytes(value);
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  if (typeof value === 'bigint') {
    if (BigInt.asIntN(64, value) !== value) throw new TomlRefusal('toml: a number is out of range for int64');
    return int64(value);
  }
  if (value instanceof Date) return fromTomlDate(value as TomlDate);
  if (!Array.isArray(value)) return convertTable(value as object, budget, depth);
  const items = value.map((item) => convert(item, budget, depth + 1));
  return items.length > 0 && items.every((item) => item instanceof Map)
    ? typedSlice(TABLE_LIST, items)
    : items;
}
