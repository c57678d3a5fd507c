import { childPath, joinPath, unlessFaulty } from '@nx-manifests/core';
import { filesPattern } from '@nx-manifests/helm';
import { SETTINGS_FILE, TOOL_FOLDERS, type DirectorySource, type Workspace } from '@nx-manifests/workspace';
import type { ReadPlaces } from '../../plan/inputs';

const EXTENSIONS = ['yaml', 'yml', 'json', 'jsonnet'];
const MANIFEST_NAME = new RegExp(`\\.(${EXTENSIONS.join('|')})$`);
/** Also as in `YAML` and `Yaml`, which get a warning. */
const SPELLINGS = [...EXTENSIONS, 'YAML', 'Yaml', 'YML', 'Yml', 'JSON', 'Json'];
const ANY_SPELLING = new RegExp(`\\.(${SPELLINGS.join('|')})$`);
/** `a.yaml` or `{a.yaml,b/c.yaml}`. */
const PLAIN_NAMES = /^[\w./-]+$|^\{[\w./,-]+\}$/;

/** The files that may hold the source's manifests, miscased ones too, in the order of their paths. */
export function findManifests({ files, settings }: Workspace, source: DirectorySource): string[] {
  const { directory, recurse, include, exclude } = source;
  if (files.isFile(directory)) return [directory];
  const isIncluded = include ? argoGlob(include) : () => true;
  const isExcluded = exclude ? argoGlob(exclude) : () => false;
  const below = (folder: string, prefix: string): string[] =>
    (files.list(folder) ?? []).flatMap(({ name, isDirectory, target }) => {
      const path = childPath(folder, name);
      if (TOOL_FOLDERS.has(name) || name === SETTINGS_FILE || path === settings.output) return [];
      // Argo CD follows a link to a file, but not one to a folder.
      if (isDirectory) return recurse && target === undefined ? below(path, `${prefix}${name}/`) : [];
      return ANY_SPELLING.test(name) && isIncluded(prefix + name) && !isExcluded(prefix + name) ? path : [];
    });
  return below(directory, '');
}

/** Whether a file would be read if its extension were in lower case. */
export function isMiscased(file: string): boolean {
  return !MANIFEST_NAME.test(file);
}

/** Where a manifest of the source could appear. */
export function manifestPlaces(
  { files }: Workspace,
  { directory, recurse, include = '' }: DirectorySource,
): Required<Pick<ReadPlaces, 'files' | 'globs'>> {
  if (unlessFaulty(() => files.isFile(directory))) return { files: [directory], globs: [] };
  // What is missing may come to be a file or a folder.
  const itself = unlessFaulty(() => files.list(directory)) ? [] : [directory];
  if (PLAIN_NAMES.test(include)) {
    const named = include.match(/[^{,}]+/g)?.map((name) => joinPath(directory, name)) ?? [];
    return { files: [...itself, ...named], globs: [] };
  }
  const pattern = `${recurse ? '**/' : ''}*.{${SPELLINGS.join(',')}}`;
  return { files: itself, globs: [{ directory, pattern }] };
}

/** The dialect of `.Files.Glob`, except that `/` is a character like any other. A malformed glob matches nothing. */
function argoGlob(glob: string): (path: string) => boolean {
  const flat = (text: string): string => text.replaceAll('/', '\0');
  const matches = filesPattern(flat(glob));
  return (path) => matches?.(flat(path)) ?? false;
}
