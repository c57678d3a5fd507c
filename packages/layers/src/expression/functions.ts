import { describeType, isEmpty, scalarText, type Data, type DataMap } from '@nx-manifests/core';
import type { RE2JS } from 're2js';
import { mergeData } from '../merge/merge';
import { ExpressionFault, typeFault, type Scope } from '../model/expression';
import { stringifyResource } from '../print/yaml';
import { helper, requireData, type Helper } from './helper';

function readFile(path: string, scope: Scope): Uint8Array {
  try {
    return scope.readFile(path);
  } catch (error) {
    throw new ExpressionFault('unreadable-file', (error as Error).message);
  }
}

/** Bytes that are not UTF-8 stay bytes, which `base64` and `sha256` take as they are. */
function textOrBytes(bytes: Uint8Array): string | Uint8Array {
  const { isUtf8 } = require('node:buffer') as typeof import('node:buffer');
  return isUtf8(bytes) ? Buffer.from(bytes).toString() : bytes;
}

function fromBase64(text: string): string | Uint8Array {
  if (!/^[A-Za-z\d+/\r\n]*={0,2}\s*$/.test(text))
    throw typeFault('fromBase64() was given text that is not base64');
  return textOrBytes(Buffer.from(text, 'base64'));
}

function sha256(content: string | Uint8Array): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha256').update(content).digest('hex');
}

function toJson(data: Data): string {
  if (Array.isArray(data)) return `[${data.map(toJson).join()}]`;
  if (data instanceof Map)
    return `{${[...data].map(([key, item]) => `${toJson(key)}:${toJson(item)}`).join()}}`;
  return typeof data === 'bigint' ? String(data) : JSON.stringify(data);
}

const STEPS_PER_JSON_VALUE = 5;

function fromJson(text: string, { budget }: Scope): Data {
  // The budget is charged first, since `JSON.parse` cannot be interrupted.
  for (const marks = /[,[{]/g; marks.test(text);) budget.spend(STEPS_PER_JSON_VALUE);
  const revive = (_key: string, value: unknown): unknown => {
    if (Number.isSafeInteger(value)) return BigInt(value as number);
    return typeof value !== 'object' || !value || Array.isArray(value)
      ? value
      : new Map(Object.entries(value));
  };
  try {
    return JSON.parse(text, revive) as Data;
  } catch {
    throw typeFault('fromJson() was given text that is not JSON');
  }
}

function joinTexts(pieces: Data[], separator: string, { budget }: Scope): string {
  budget.spendOnText(pieces.length * separator.length);
  const texts = pieces.map((piece) => {
    const text = scalarText(piece);
    if (text === undefined) throw typeFault(`join() cannot take a list that holds ${describeType(piece)}`);
    return text;
  });
  return texts.join(separator);
}

/** CEL's patterns are RE2's, which unlike JavaScript's take linear time. */
function matches(text: string, source: string, { budget }: Scope): boolean {
  budget.spend(source.length);
  const pattern = compilePattern(source);
  budget.spendOnText(text.length * pattern.programSize());
  return pattern.matcher(text).find();
}

function compilePattern(source: string): RE2JS {
  const { RE2JS } = require('re2js') as typeof import('re2js');
  try {
    return RE2JS.compile(source);
  } catch {
    throw typeFault('the pattern is not a valid RE2 regular expression');
  }
}

export const HELPERS: ReadonlyMap<string, Helper> = new Map(
  Object.entries({
    file: helper(['text'], ([path], scope) => textOrBytes(readFile(path, scope))),
    base64: helper(['content'], ([content]) => Buffer.from(content).toString('base64')),
    fromBase64: helper(['text'], ([text]) => fromBase64(text)),
    sha256: helper(['content'], ([content]) => sha256(content)),
    toJson: helper(['data'], ([data], scope) => toJson(requireData(data, scope) ?? null)),
    fromJson: helper(['text'], ([text], scope) => fromJson(text, scope)),
    toYaml: helper(['data'], ([data], scope) => stringifyResource(requireData(data, scope) ?? null)),
    lower: helper(['text'], ([text]) => text.toLowerCase()),
    upper: helper(['text'], ([text]) => text.toUpperCase()),
    truncate: helper(['text', 'count'], ([text, length]) => [...text].slice(0, Number(length)).join('')),
    trimPrefix: helper(['text', 'text'], ([text, start]) =>
      text.slice(text.startsWith(start) ? start.length : 0),
    ),
    trimSuffix: helper(['text', 'text'], ([text, end]) =>
      text.endsWith(end) ? text.slice(0, text.length - end.length) : text,
    ),
    trimAll: helper(['text', 'text'], ([text, characters]) => trimAll(text, new Set(characters))),
    replace: helper(['text', 'text', 'text'], ([text, old, fresh], scope) =>
      joinTexts(old === '' ? ['', ...text, ''] : text.split(old), fresh, scope),
    ),
    matches: helper(['text', 'text'], ([text, source], scope) => matches(text, source, scope)),
    join: helper(['list', 'optionalText'], ([list, separator], scope) =>
      joinTexts(list, separator ?? '', scope),
    ),
    keys: helper(['map'], ([map]) => [...map.keys()]),
    sort: helper(['list'], ([list]) => sorted(list)),
    flatten: helper(['list'], ([list]) => list.flat()),
    merge: helper(['optionalMap', 'optionalMap'], ([base, over]) => (over ? mergeData(base, over) : base)),
    compact: helper(['map'], ([map]) => new Map([...map].filter(([, value]) => !isEmpty(value)))),
    stringValues: helper(['map'], ([map], scope) => stringValues(map, scope)),
    omit: helper(['map', 'list'], ([map, keys]) => filterKeys(map, new Set(keys), false)),
    pick: helper(['map', 'list'], ([map, keys]) => filterKeys(map, new Set(keys), true)),
  }),
);

function sorted(list: Data[]): Data[] {
  const isNumber = (item: Data): boolean => typeof item === 'bigint' || typeof item === 'number';
  if (!list.every(isNumber) && !list.every((item) => typeof item === 'string')) {
    throw typeFault('sort() takes a list of strings or a list of numbers');
  }
  return (list as (string | number)[]).toSorted((a, b) => (a < b ? -1 : Number(a > b)));
}

function filterKeys(map: DataMap, keys: Set<Data>, isKept: boolean): DataMap {
  const kept: DataMap = new Map();
  for (const key of map.keys()) if (keys.has(key) === isKept) kept.set(key, map.get(key)!);
  return kept;
}

function trimAll(text: string, unwanted: Set<string>): string {
  const characters = [...text];
  const isKept = (character: string): boolean => !unwanted.has(character);
  return characters.slice(characters.findIndex(isKept), characters.findLastIndex(isKept) + 1).join('');
}

/** Converts a map's values to strings, as labels, annotations and a ConfigMap's data require. */
function stringValues(map: DataMap, scope: Scope): DataMap {
  const texts: DataMap = new Map();
  for (const [key, value] of map) {
    if (value !== null) texts.set(key, scalarText(value) ?? toJson(requireData(value, scope) ?? null));
  }
  return texts;
}
