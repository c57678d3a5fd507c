import { ancestorsOf, childPath } from '@nx-manifests/core';
import {
  isIgnored,
  readText,
  SETTINGS_FILE,
  TOOL_FOLDERS,
  type IgnoreFile,
  type KustomizeSource,
  type Workspace,
} from '@nx-manifests/workspace';
import type { FolderGlob } from '../../plan/inputs';

export const KUSTOMIZATION_NAMES = ['kustomization.yaml', 'kustomization.yml', 'Kustomization'];

export const IGNORE_FILE = '.sourceignore';

/** The YAML files and the folders that Flux leaves out of every source. */
const NEVER_DEPLOYED = `.github/ .circleci/ .travis.yml .gitlab-ci.yml appveyor.yml .drone.yml cloudbuild.yaml
  codeship-services.yml codeship-steps.yml .goreleaser.yml .sops.yaml .flux.yaml`.split(/\s+/);

/** Where a change could alter what `listResources` gives. */
export function listedPlaces(directory: string): { files: string[]; glob: FolderGlob } {
  return {
    files: ancestorsOf(directory).map((folder) => childPath(folder, IGNORE_FILE)),
    glob: { directory, pattern: `**/{*.yaml,*.yml,Kustomization,${IGNORE_FILE}}` },
  };
}

/**
 * The `resources` that Flux gives a folder with no kustomization: its YAML files at any depth. A folder that has
 * a kustomization is listed in place of its files.
 */
export function listResources(
  { files, settings }: Workspace,
  directory: string,
  own?: KustomizeSource['ignore'],
): string[] {
  const rulesAt = (folder: string): IgnoreFile =>
    sourceRulesAt(files, folder, own?.directory === folder ? own.rules : '');
  function below(folder: string, prefix: string, outer: readonly IgnoreFile[]): string[] {
    const rules = [...outer, rulesAt(folder)];
    return (files.list(folder) ?? []).flatMap(({ name, isDirectory, target }) => {
      const path = childPath(folder, name);
      if (TOOL_FOLDERS.has(name) || name === SETTINGS_FILE || path === settings.output) return [];
      if (isIgnored(isDirectory ? `${path}/` : path, rules)) return [];
      if (!isDirectory) return /\.ya?ml$/.test(name) ? prefix + name : [];
      if (target !== undefined) return [];
      const hasOwn = KUSTOMIZATION_NAMES.some((each) => files.isFile(childPath(path, each)));
      return hasOwn ? prefix + name : below(path, `${prefix}${name}/`, rules);
    });
  }
  return below(directory, './', ancestorsOf(directory).reverse().map(rulesAt));
}

/** What Flux leaves out of a source by the rules of one folder, and by `more`. */
export function sourceRulesAt(files: Workspace['files'], folder: string, more = ''): IgnoreFile {
  const ignore = require('ignore') as typeof import('ignore');
  const own = readText(files, childPath(folder, IGNORE_FILE)) ?? '';
  const rules = ignore({ ignorecase: false }).add(folder === '.' ? NEVER_DEPLOYED : []);
  return { directory: folder, rules: rules.add(own).add(more) };
}
