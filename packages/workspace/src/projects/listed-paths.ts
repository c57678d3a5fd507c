import { ancestorsOf, isWithin, joinPath, leadsOutside, unlessFaulty } from '@nx-manifests/core';
import { existsSync } from 'node:fs';
import { posix, sep } from 'node:path';
import type { WorkspaceFiles } from '../files/workspace-files';
import { environmentNameFault } from '../settings/environment-settings';
import type { SettingsNode } from '../settings/settings-node';
import type { ListedPath } from '../settings/source-settings';

/** The workspace path, with `{env}` still open. */
export function placeOfListed({ base, path }: ListedPath, directory: string, app: string): string {
  return joinPath(base === 'project' ? directory : '.', path.replaceAll('{app}', app));
}

/** A workspace may be one folder of a repository, whose other files it can read. */
export function refuseOutsideRepository({ root }: WorkspaceFiles, path: string, node: SettingsNode): void {
  if (!leadsOutside(path)) return;
  const start = root.replaceAll(sep, '/');
  const repository = [start, ...ancestorsOf(start)].find((folder) => existsSync(posix.join(folder, '.git')));
  if (!repository || !isWithin(joinPath(start, path), repository))
    node.fail(`${path} is outside the repository`);
}

/** The environments for which a place such as `overlays/{env}` has a folder, or a file if it names one. */
export function environmentsWithFolder(files: WorkspaceFiles, place: string): string[] {
  const [, folder = '.', before = '', after = ''] = /^(?:(.*?)\/)??([^/]*?)\{env\}([^/{]*)/.exec(place) ?? [];
  const namesFile = /\.(ya?ml|json)$/.test(place);
  return (unlessFaulty(() => files.list(folder)) ?? [])
    .filter(({ name }) => name.startsWith(before) && name.endsWith(after))
    .map(({ name }) => name.slice(before.length, name.length - after.length))
    .filter((name) => !environmentNameFault(name))
    .filter(
      (name) => unlessFaulty(() => files.entry(place.replaceAll('{env}', name)))?.isDirectory === !namesFile,
    );
}
