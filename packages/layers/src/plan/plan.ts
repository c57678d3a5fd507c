import { childPath, joinPath } from '@nx-manifests/core';
import type { LayerFiles, LayerInput, LayerRoot, PlanRequest } from '../api';
import { LayerError } from '../error';
import { EXTENSIONS, type LayerLoader } from '../read/loader';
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

/**
 * The folders that an environment reads in one root: the root, then one for each environment in its `extends`
 * chain.
 */
interface Levels {
  readonly owner: LayerRoot['owner'];
  readonly levels: readonly string[];
}

interface Contents extends Omit<LayerPlan, 'inputs'> {
  readonly parents: readonly string[];
}

export function planLayers(loader: LayerLoader, { roots, environments }: PlanRequest): LayerPlan {
  const ownFolders = environments.filter((name) => !RESERVED_FOLDERS.includes(name));
  const rootLevels = roots.map(({ directory, owner }) => ({
    owner,
    levels: [directory, ...ownFolders.map((name) => joinPath(directory, name))],
  }));
  // Environments without folders of their own read the same files. An app's environments are planned one
  // after another, so caching the last result is enough.
  const existing = rootLevels.map(({ owner, levels }) => [
    owner,
    levels.filter((level) => loader.hasFolder(level)),
  ]);
  const { parents, ...contents } = loader.latest(JSON.stringify(existing), () =>
    readContents(loader, rootLevels),
  );
  if (!contents.isEmpty && ownFolders.length < environments.length) {
    const message = "an app with layers cannot have an environment named 'lib' or 'meta'";
    throw new LayerError({ code: 'reserved-environment', message });
  }
  let inputs: LayerInput[] | undefined;
  return {
    ...contents,
    get inputs(): LayerInput[] {
      return (inputs ??= inputsAt(levelsOf(rootLevels), contents.isEmpty ? undefined : parents));
    },
  };
}

function levelsOf(roots: readonly Levels[]): string[] {
  return roots.flatMap(({ levels }) => levels);
}

function readContents(loader: LayerLoader, roots: readonly Levels[]): Contents {
  const levels = levelsOf(roots);
  const finder = new ParentFinder(
    loader,
    levels.map((level) => childPath(level, 'lib')),
  );
  const documentsOf = (owner: LayerRoot['owner'], owned: readonly Levels[]): PlannedDocument[] =>
    groupDocuments(loader, levelsOf(owned), finder).map((group) => {
      const { family, layers } = finder.stack(group);
      return { family, layers, owner, isPatch: layers.some(({ document }) => document.selector) };
    });
  const documents = [
    ...roots.filter(({ owner }) => owner === 'library').flatMap((root) => documentsOf('library', [root])),
    ...documentsOf(
      'app',
      roots.filter(({ owner }) => owner === 'app'),
    ),
  ];
  const isEmpty = documents.length === 0;
  return {
    parents: [...finder.names],
    isEmpty,
    hasPatches: documents.some(({ isPatch }) => isPatch),
    documents,
    meta: isEmpty ? [] : levels.flatMap((level) => readMeta(loader, childPath(level, 'meta'))),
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
