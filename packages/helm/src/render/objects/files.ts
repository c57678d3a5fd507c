import { baseName, remembered } from '@nx-manifests/core';
import {
  ByteSlice,
  FunctionError,
  goFunction,
  STRING_SLICE,
  toBytes,
  toText,
  TypedMap,
  typedSlice,
  type ByteString,
  type GoFunction,
  type MapType,
  type Value,
} from '@nx-manifests/gotemplate';
import type { Chart, ChartFile } from '../../chart/chart';
import { filesPattern } from '../../chart/glob';
import { split } from '../../functions/text/split';
import { stringifyYaml } from '../../yaml';

const NO_BYTES = new ByteSlice('');
const contents = new WeakMap<ChartFile, ByteSlice>();

/** `.Files`. A file is read when a template first looks at its bytes. */
export function filesObject({ files, whyWithheld }: Chart): TypedMap {
  const type: MapType = {
    name: 'engine.files',
    zero: NO_BYTES,
    isDict: false,
    method: (map, name) => methodOf(map, name, whyWithheld),
  };
  return new TypedMap(
    type,
    files.map((file) => [toBytes(file.name), contentOf(file)]),
  );
}

function contentOf(file: ChartFile): ByteSlice {
  return remembered(contents, file, () =>
    Object.defineProperty(new ByteSlice(''), 'bytes', { get: () => file.bytes() }),
  );
}

function methodOf(
  files: TypedMap,
  method: string,
  whyWithheld: Chart['whyWithheld'],
): GoFunction | undefined {
  const find = (name: ByteString): ByteSlice => {
    const reason = files.has(name) ? undefined : whyWithheld?.(toText(name));
    if (reason) throw new FunctionError(reason);
    return (files.get(name) as ByteSlice | undefined) ?? NO_BYTES;
  };
  switch (method) {
    case 'Get':
      return goFunction(['string'], (name) => find(name).bytes);
    case 'GetBytes':
      return goFunction(['string'], find);
    case 'Lines':
      return goFunction(['string'], (name) => typedSlice(STRING_SLICE, linesOf(find(name))));
    case 'Glob':
      return goFunction(['string'], (pattern) => glob(files, pattern));
    case 'AsConfig':
      return goFunction([], () => byBaseName(files, (content) => content.bytes));
    case 'AsSecrets':
      return goFunction([], () => byBaseName(files, (content) => content.marshal()));
    default:
      return undefined;
  }
}

function linesOf(content: ByteSlice): ByteString[] {
  if (content === NO_BYTES) return [];
  if (content.bytes === '') throw new FunctionError('the file is empty, which Helm refuses here');
  return split('\n', content.bytes.replace(/\n$/, ''));
}

/** As in Helm, a malformed pattern matches every file. */
function glob(files: TypedMap, pattern: ByteString): TypedMap {
  const matches = filesPattern(toText(pattern));
  return new TypedMap(
    files.type,
    [...files].filter(([name]) => matches?.(toText(name)) ?? true),
  );
}

function byBaseName(files: TypedMap, encode: (content: ByteSlice) => Value): ByteString {
  return stringifyYaml(
    new Map([...files].map(([name, content]) => [baseName(name), encode(content as ByteSlice)])),
  ).replace(/\n$/, '');
}
