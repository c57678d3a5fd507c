import { baseName } from '@nx-manifests/core';
import { compareBytes, STRING_SLICE, typedSlice } from '@nx-manifests/gotemplate';
import { decodeFile, toBytes, toText, type ByteString, type Dict, type Value } from '@nx-manifests/helm';
import { posix } from 'node:path';
import { checkoutOf } from '../../declared/repositories';
import type { Context } from './context';
import { blaming, readYaml, refuse, Skip } from './faults';
import { Fields } from './fields';
import { normalize } from './functions';
import { GitTree } from './git-tree';
import { flatten, type GeneratedParameters } from './parameters';

const FIELDS = 'repoURL revision directories files pathParamPrefix values template requeueAfterSeconds'.split(
  ' ',
);

export function gitParameters(
  generator: Fields,
  { root, templating, globs }: Context,
): GeneratedParameters[] {
  generator.only(FIELDS);
  const checkout = checkoutOf(root, toText(generator.text('repoURL')), toText(generator.text('revision')));
  if ('skipReason' in checkout) throw new Skip(checkout.skipReason);
  const tree = new GitTree(root.workspace, checkout.folder, globs);
  const prefix = generator.text('pathParamPrefix');

  function parametersOf(content: Dict, folder: ByteString, file?: ByteString): GeneratedParameters {
    const parameters = templating.isGo
      ? new Map([...content, nestedPath(prefix, folder, file)])
      : new Map([...flatten(content), ...flatPath(prefix, folder, file)]);
    return templating.addValues(generator, parameters);
  }

  const directories = generator.children('directories');
  if (directories.length > 0)
    return select(directories, (pattern) => tree.folders(pattern)).map((path) =>
      parametersOf(new Map(), path),
    );
  const files = generator.children('files');
  if (files.length === 0) refuse(`${generator.path} needs 'directories' or 'files'`);
  return select(files, (pattern) => tree.files(pattern)).flatMap((path) =>
    objectsIn(tree, toText(path)).map((content) =>
      parametersOf(content, posix.dirname(path), baseName(path)),
    ),
  );
}

/** An exclusion wins, wherever it stands in the list. */
function select(items: readonly Fields[], find: (pattern: string) => string[]): ByteString[] {
  const found = (exclude: boolean): string[] =>
    items
      .filter((item) => item.only(['path', 'exclude']).flag('exclude') === exclude)
      .flatMap((item) => find(toText(item.text('path'))));
  const excluded = new Set(found(true));
  return [...new Set(found(false))]
    .filter((path) => !excluded.has(path))
    .map(toBytes)
    .sort(compareBytes);
}

/** A file holds one map, or a list of them. An empty file counts as one empty map. */
function objectsIn(tree: GitTree, file: string): Dict[] {
  const content = readYaml(
    blaming(file, () => decodeFile(tree.read(file))),
    file,
  );
  if (!Array.isArray(content)) return [new Fields(content, file).map];
  return content.map((item, index) => new Fields(item, `item ${index + 1} of ${file}`).map);
}

function namesOf(folder: ByteString, file?: ByteString): [ByteString, Value][] {
  const names = { basename: baseName(folder), ...(file !== undefined && { filename: file }) };
  return Object.entries(names).flatMap(([key, name]): [ByteString, Value][] => [
    [key, name],
    [`${key}Normalized`, normalize(name)],
  ]);
}

function nestedPath(prefix: ByteString, folder: ByteString, file?: ByteString): [ByteString, Value] {
  const path: Dict = new Map(namesOf(folder, file))
    .set('path', folder)
    .set('segments', typedSlice(STRING_SLICE, folder.split('/')));
  return prefix ? [prefix, new Map([['path', path]])] : ['path', path];
}

function flatPath(prefix: ByteString, folder: ByteString, file?: ByteString): GeneratedParameters {
  const name = prefix ? `${prefix}.path` : 'path';
  const parameters: GeneratedParameters = new Map([[name, folder]]);
  for (const [key, value] of namesOf(folder, file)) parameters.set(`${name}.${key}`, value);
  folder.split('/').forEach((segment, index) => parameters.set(`${name}[${index}]`, segment));
  return parameters;
}
