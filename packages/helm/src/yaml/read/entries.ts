import { MAX_INT64, type ByteString, type Dict, type Value } from '@nx-manifests/gotemplate';
import { formatFloat, toSinglePrecision } from '../syntax/float';
import { MERGE_KEY, type Node } from './node';
import type { Reader } from './reader';
import { WrittenEntry } from './written';

const ALIAS_AFTER_KEY = /<<["']?\s*:\s*(?:#[^\n]*\n\s*)*\*/y;

/**
 * The keys of a map that only a `<<` merge has set. Writing such a key again does not count as a duplicate.
 */
const mergedKeys = new WeakMap<Dict, Set<ByteString>>();

/** Converts a node as Helm's conversion from YAML to JSON does. */
export function toValue(reader: Reader, node: Node, start: number): Value {
  reader.countValue(start);
  if (typeof node === 'string' || typeof node === 'object') return node;
  if (typeof node === 'bigint') return reader.options.numbers === 'exact' ? node : Number(node);
  if (typeof node === 'number' && !Number.isFinite(node)) {
    const name = Number.isNaN(node) ? 'NaN' : node > 0 ? '+Inf' : '-Inf';
    const message = 'Helm cannot hold an infinite number or NaN; quote it if it is text';
    reader.refuse(start, message, `json: unsupported value: ${name}`);
  }
  return node === MERGE_KEY ? '<<' : node;
}

export function addItem(reader: Reader, items: Value[], node: Node, start: number): void {
  if (reader.offsets) noteOffset(reader, items, items.length, start);
  const value = toValue(reader, node, start);
  items.push(reader.options.asWritten ? new WrittenEntry(value, reader.lineAt(start)) : value);
}

export function addEntry(reader: Reader, map: Dict, keyNode: Node, node: Node, start: number): void {
  reader.countValue(start);
  if (keyNode === MERGE_KEY) return merge(reader, map, node, start);
  if (reader.options.asWritten)
    return void map.set(
      `${map.size}`,
      new WrittenEntry(toValue(reader, node, start), reader.lineAt(start), keyNode),
    );
  const key = typeof keyNode === 'string' ? keyNode : toKey(reader, keyNode, node, start);
  const { size } = map;
  map.set(key, toValue(reader, node, start));
  if (map.size === size && reader.options.onDuplicateKey && !mergedKeys.get(map)?.delete(key)) {
    reader.options.onDuplicateKey(key, reader.lineAt(start));
  }
  if (reader.offsets) noteOffset(reader, map, key, start);
}

/** Unlike the YAML standard, Helm lets a merge overwrite the keys written above it. */
function merge(reader: Reader, map: Dict, node: Node, start: number): void {
  ALIAS_AFTER_KEY.lastIndex = start;
  const sources = Array.isArray(node) && !ALIAS_AFTER_KEY.test(reader.text) ? node.toReversed() : [node];
  for (const source of sources) {
    if (!(source instanceof Map)) {
      const helmText = 'yaml: map merge requires map or sequence of maps as the value';
      return reader.refuse(start, "'<<' takes a map, an alias of one, or a list of these", helmText);
    }
    for (const [key, value] of source) {
      if (reader.options.onDuplicateKey && !map.has(key)) {
        mergedKeys.set(map, (mergedKeys.get(map) ?? new Set<ByteString>()).add(key));
      }
      if (reader.offsets) noteOffset(reader, map, key, reader.offsets.get(source)?.get(key) ?? start);
      map.set(key, value);
    }
  }
}

function toKey(reader: Reader, key: Value, value: Node, start: number): ByteString {
  if (typeof key === 'number') return formatFloat(toSinglePrecision(key));
  if (typeof key === 'boolean' || (typeof key === 'bigint' && key <= MAX_INT64)) return String(key);
  if (reader.refusal) return '';
  if (key === null || typeof key === 'bigint') {
    const [type, shown] = key === null ? ['%!s(<nil>)', '<nil>'] : ['uint64', `0x${key.toString(16)}`];
    const entry = `key: ${shown}, value: ${value === null ? '<nil>' : goSyntax(value)}`;
    const message = `a key cannot be ${key === null ? 'null or empty' : 'so large a number'}; quote it`;
    reader.refuse(start, message, `unsupported map key of type: ${type}, ${entry}`);
  } else {
    const message = "a key cannot be a map or a list; quote a value that starts with '{{'";
    reader.refuse(start, message, `yaml: invalid map key: ${goSyntax(key)}`);
  }
  return '';
}

/** Close to Go's `%#v`, which Helm's text uses. */
function goSyntax(node: Node): ByteString {
  if (Array.isArray(node)) return `[]interface {}{${node.map(goSyntax).join(', ')}}`;
  if (node instanceof Map) {
    const entries = [...node.keys()].sort().map((key) => `${goSyntax(key)}:${goSyntax(node.get(key))}`);
    return `map[interface {}]interface {}{${entries.join(', ')}}`;
  }
  if (node === null) return 'interface {}(nil)';
  return typeof node === 'string' ? JSON.stringify(node) : String(node);
}

function noteOffset(
  reader: Reader,
  collection: Dict | Value[],
  key: ByteString | number,
  offset: number,
): void {
  reader.offsets?.set(collection, (reader.offsets.get(collection) ?? new Map()).set(key, offset));
}
