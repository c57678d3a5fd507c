import { posix } from 'node:path';
import type { LayerFiles, LayerInput, LayerRoot, PlanRequest } from '../api';
import { LayerError } from '../error';
import { EXTENSIONS, type LayerLoader } from '../source/loader';
import { readMeta, type MetaDefinition } from './meta';
import { overlay, type Group } from './overlay';
import { ParentFinder, type Stack } from './parents';

export interface PlannedDocument extends Stack {
  readonly owner: LayerRoot['owner'];
  readonly isPatch: boolean;
}

/** What layers will do for one app in one environment. */
export interface LayerPlan {
  /** Exactly the files that can change the result, whether they exist yet or not. */
  readonly inputs: readonly LayerInput[];
  readonly isEmpty: boolean;
  readonly hasPatches: boolean;
  readonly documents: readonly PlannedDocument[];
  readonly meta: readonly MetaDefinition[];
}

const RESERVED_FOLDERS = ['lib', 'meta'];

/** The environments that a `layers` folder has files for. */
export function layerEnvironments(files: LayerFiles, directory: string): string[] {
  return (files.list(directory) ?? [])
    .filter(
      ({ name, isDirectory }) => isDirectory && !name.startsWith('.') && !RESERVED_FOLDERS.includes(name),
    )
    .map(({ name }) => name)
    .sort();
}

export function planLayers(loader: LayerLoader, { roots, environments }: PlanRequest): LayerPlan {
  const ownFolders = environments.filter((name) => !RESERVED_FOLDERS.includes(name));
  const levelsOf = ({ directory }: LayerRoot): string[] => [
    directory,
    ...ownFolders.map((name) => posix.join(directory, name)),
  ];
  const levels = roots.flatMap(levelsOf);
  const finder = new ParentFinder(
    loader,
    levels.map((level) => posix.join(level, 'lib')),
  );
  const documentsOf = (owner: LayerRoot['owner'], owned: readonly LayerRoot[]): PlannedDocument[] =>
    groupDocuments(loader, owned.flatMap(levelsOf), finder).map((group) => {
      const stack = finder.stack(group);
      return { ...stack, owner, isPatch: stack.layers.some(({ document }) => document.selector) };
    });
  const documents = [
    ...roots.filter(({ owner }) => owner === 'library').flatMap((root) => documentsOf('library', [root])),
    ...documentsOf(
      'app',
      roots.filter(({ owner }) => owner === 'app'),
    ),
  ];
  const isEmpty = documents.length === 0;
  if (!isEmpty && ownFolders.length < environments.length) {
    const message = "an app with layers cannot have an environment named 'lib' or 'meta'";
    throw new LayerError({ code: 'reserved-environment', message });
  }
  const parents = [...finder.names];
  let inputs: LayerInput[] | undefined;
  return {
    get inputs(): LayerInput[] {
      return (inputs ??= inputsAt(levels, isEmpty ? undefined : parents));
    },
    isEmpty,
    hasPatches: documents.some(({ isPatch }) => isPatch),
    documents,
    meta: isEmpty ? [] : levels.flatMap((level) => readMeta(loader, posix.join(level, 'meta'))),
  };
}

/** Without documents there are no parents to list, and `meta/` is not read. */
function inputsAt(levels: readonly string[], parents?: readonly string[]): LayerInput[] {
  const names = parents ? ['*', 'meta/*', ...parents.toSorted().map((name) => `lib/${name}`)] : ['*'];
  const patterns = names.flatMap((name) => EXTENSIONS.map((extension) => `${name}.${extension}`));
  return levels.flatMap((directory) => patterns.map((pattern) => ({ directory, pattern })));
}

function groupDocuments(loader: LayerLoader, levels: readonly string[], finder: ParentFinder): Group[] {
  const groupsByName = new Map<string, Group[]>();
  for (const level of levels) {
    for (const name of loader.namesIn(level)) {
      const documents = loader.documents(loader.find(level, name) as string);
      groupsByName.set(name, overlay(groupsByName.get(name) ?? [], documents, finder));
    }
  }
  return [...groupsByName.values()].flat();
}
