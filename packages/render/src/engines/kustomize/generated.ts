import { ancestorsOf, childPath, DiagnosticError } from '@nx-manifests/core';
import { SETTINGS_FILE, TOOL_FOLDERS, type KustomizeSource, type Workspace } from '@nx-manifests/workspace';
import type { FolderGlob } from '../../plan/inputs';
import { IGNORE_FILE, isLeftOut, isWhollyLeftOut, sourceRulesAt, type SourceRule } from './source-ignore';

export const KUSTOMIZATION_NAMES = ['kustomization.yaml', 'kustomization.yml', 'Kustomization'];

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
  const rulesAt = (folder: string): SourceRule[] =>
    sourceRulesAt(files, folder, own?.directory === folder ? own.rules : '');
  function below(folder: string, prefix: string, outer: readonly SourceRule[]): string[] {
    const rules = [...outer, ...rulesAt(folder)];
    return (files.list(folder) ?? []).flatMap(({ name, isDirectory, target }) => {
      const path = childPath(folder, name);
      if (TOOL_FOLDERS.has(name) || name === SETTINGS_FILE || path === settings.output) return [];
      if (!isDirectory) return /\.ya?ml$/.test(name) && !isLeftOut(path, rules) ? prefix + name : [];
      if (target !== undefined || isWhollyLeftOut(path, rules)) return [];
      const hasOwn = KUSTOMIZATION_NAMES.map((each) => childPath(path, each)).some(
        (file) => files.isFile(file) && !isLeftOut(file, rules),
      );
      return hasOwn ? prefix + name : below(path, `${prefix}${name}/`, rules);
    });
  }
  const above = ancestorsOf(directory).reverse().flatMap(rulesAt);
  const resources = below(directory, './', above);
  if (resources.length === 0 && directory !== '.' && isLeftOut(`${directory}/`, above)) {
    const message = `Flux finds no such folder: the source's 'ignore' or a ${IGNORE_FILE} leaves it out`;
    throw new DiagnosticError({ code: 'missing-source', message, location: { file: directory } });
  }
  return resources;
}
