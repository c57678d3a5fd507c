import { remembered } from '@nx-manifests/core';
import {
  decodeFile,
  fieldKey,
  parseYaml,
  scalarText,
  toText,
  YamlError,
  type ByteString,
  type Value,
} from '@nx-manifests/helm';
import { fault } from '../../fault';
import { indexPieces } from './index-pieces';
import { entriesOf } from '../json';

/** An index of 60 MB has about 2 million. */
const MAX_JSON_VALUES = 8_000_000;

/** One version of a chart. */
export interface IndexEntry {
  readonly version: string;
  readonly url: string;
  readonly digest?: string;
  readonly isNamed: boolean;
}

/** By the chart's name. */
export type RepositoryIndex = ReadonlyMap<string, readonly IndexEntry[]>;

/** Reads YAML or JSON, and keeps only what a download needs. Like Helm, it skips invalid entries. */
export function parseIndex(content: Buffer, file: string): RepositoryIndex {
  try {
    const json = parseIfJson(content, file);
    return json === undefined ? parseYamlIndex(decodeFile(content), file) : collect([json], file);
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    throw fault('invalid-index', `${file} cannot be read`, `line ${error.line}: ${error.message}`);
  }
}

function parseIfJson(content: Buffer, file: string): unknown {
  if (!/^\s*\{/.test(content.toString('utf8', 0, 1024))) return undefined;
  let values = 0;
  for (const mark of ',[{') {
    const code = mark.charCodeAt(0);
    for (let at = content.indexOf(code); at >= 0; at = content.indexOf(code, at + 1)) {
      if (++values > MAX_JSON_VALUES)
        throw fault('invalid-index', `${file} has more than the limit of ${MAX_JSON_VALUES} values`);
    }
  }
  try {
    return JSON.parse(content.toString().trimStart());
  } catch {
    return undefined;
  }
}

function parseYamlIndex(text: ByteString, file: string): RepositoryIndex {
  function* parseEach(pieces: Iterable<ByteString>): Generator<Value> {
    for (const piece of pieces) yield parseYaml(piece, { numbers: 'exact' });
  }
  try {
    return collect(parseEach(indexPieces(text)), file);
  } catch (error) {
    if (!(error instanceof YamlError)) throw error;
    // Parse the whole text. A YAML alias may refer to another piece, and a real fault must be reported with
    // its line in the whole file.
    return collect(parseEach([text]), file);
  }
}

function collect(pieces: Iterable<unknown>, file: string): RepositoryIndex {
  const index = new Map<string, IndexEntry[]>();
  let hasApiVersion = false;
  for (const piece of pieces) {
    hasApiVersion ||= textField(piece, 'apiVersion') !== '';
    for (const [name, versions] of namedValues(field(piece, 'entries'))) {
      const entries = remembered(index, name, () => []);
      for (const item of listOf(versions)) {
        const entry = entryOf(item);
        if (entry) entries.push(entry);
      }
    }
  }
  if (hasApiVersion) return index;
  throw fault('invalid-index', `${file} is not the index of a chart repository`, "it has no 'apiVersion'");
}

function entryOf(item: unknown): IndexEntry | undefined {
  const [firstUrl] = listOf(field(item, 'urls'));
  const url = item instanceof Map ? yamlText(firstUrl) : jsonText(firstUrl);
  if (!url || !isValid(item)) return undefined;
  const digest = textField(item, 'digest') || undefined;
  return { version: textField(item, 'version'), url, digest, isNamed: textField(item, 'name') !== '' };
}

function isValid(item: unknown): boolean {
  return (
    !/^\.\.?$|\//.test(textField(item, 'name')) &&
    ['', 'application', 'library'].includes(textField(item, 'type')) &&
    !listOf(field(item, 'maintainers')).includes(null) &&
    listOf(field(item, 'dependencies')).every(
      (dependency) => dependency !== null && /^[\w-]*$/.test(textField(dependency, 'alias')),
    )
  );
}

// The helpers below accept both forms of an index: Maps and byte strings from YAML, and objects and text from
// JSON. Converting one form to the other would double the memory.

function namedValues(map: unknown): [string, unknown][] {
  return map instanceof Map ? [...map].map(([key, value]) => [toText(key), value]) : entriesOf(map);
}

/** Finds a key in any letter case, as Helm does. */
function field(map: unknown, name: string): unknown {
  if (map instanceof Map) return map.get(fieldKey(map, name));
  if (typeof map !== 'object' || map === null) return undefined;
  const key = name in map ? name : Object.keys(map).find((key) => key.toLowerCase() === name.toLowerCase());
  return key && (map as Record<string, unknown>)[key];
}

function textField(map: unknown, name: string): string {
  return (map instanceof Map ? yamlText : jsonText)(field(map, name));
}

function yamlText(value: unknown): string {
  return toText(scalarText(value as Value) ?? '');
}

function jsonText(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}
