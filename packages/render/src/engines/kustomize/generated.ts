import { childPath, DiagnosticError } from '@nx-manifests/core';
import { SETTINGS_FILE, TOOL_FOLDERS, type Workspace } from '@nx-manifests/workspace';
import type { FolderGlob } from '../../plan/inputs';
import { IGNORE_FILE, type SourceIgnore } from './source-ignore';

export const KUSTOMIZATION_NAMES = ['kustomization.yaml', 'kustomization.yml', 'Kustomization'];

export const LEFT_OUT = `a rule leaves it out ('ignore', 'sparseCheckout', a ${IGNORE_FILE} or a default one)`;
export const LINKED = 'a source holds no symbolic links';

/** Where a change could alter what `listResources` gives. */
export function listedPlaces(directory: string): FolderGlob {
  return { directory, pattern: `**/{*.yaml,*.yml,Kustomization,${IGNORE_FILE}}` };
}

/**
 * The `resources` that Flux gives a folder with no kustomization: its YAML files at any depth. A folder that has
 * a kustomization is listed in place of its files.
 */
export function listResources(
  { files, settings }: Workspace,
  directory: string,
  ignore?: SourceIgnore,
): string[] {
  const isKept = (file: string): boolean => !ignore?.leavesOut(file);
  function below(folder: string, prefix: string): string[] {
    return (files.list(folder) ?? []).flatMap(({ name, isDirectory, target }) => {
      const path = childPath(folder, name);
      if (TOOL_FOLDERS.has(name) || name === SETTINGS_FILE || path === settings.output) return [];
      if (!isDirectory) return /\.ya?ml$/.test(name) && isKept(path) ? prefix + name : [];
      if (target !== undefined) return [];
      const hasOwn = KUSTOMIZATION_NAMES.map((each) => childPath(path, each)).some(
        (file) => files.isFile(file) && isKept(file),
      );
      return hasOwn ? prefix + name : below(path, `${prefix}${name}/`);
    });
  }
  const resources = below(directory, './');
  // A source holds only files, so a folder goes with the last of them.
  const all = resources.length === 0 && directory !== '.' ? (ignore?.filesAt(directory) ?? []) : [];
  if (all.length > 0 && !all.some(isKept)) {
    const message = `Flux finds no such folder: ${LEFT_OUT}`;
    throw new DiagnosticError({ code: 'missing-source', message, location: { file: directory } });
  }
  return resources;
}
