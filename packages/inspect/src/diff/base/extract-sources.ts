import { ancestorsOf, statsOf, toWorkspacePath, unlessFaulty } from '@nx-manifests/core';
import { readWorkspaceSettings, SETTINGS_FILE, spellingsOf, WorkspaceFiles } from '@nx-manifests/workspace';
import { readlinkSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import type { Snapshot } from './snapshot';

const DISCOVERY_FILE = /(^|\/)(\.gitignore|\.nxignore|nx-manifests\.ya?ml|(nx|project|package)\.json)$/i;

/**
 * Extracts only the files that a render could read, which are a small part of a monorepo: project folders,
 * symbolic links and their targets, and files whose names end like a values file's.
 */
export function extractSources(snapshot: Snapshot, workspaceDirectory: string): void {
  const folders = new Set<string>();
  for (const { path } of snapshot.files) {
    const [folder, name] = [posix.dirname(path), posix.basename(path)];
    if (name === 'Chart.yaml' || (name === SETTINGS_FILE && folder !== workspaceDirectory))
      folders.add(folder);
  }
  const isInFolder = (path: string): boolean => [path, ...ancestorsOf(path)].some((at) => folders.has(at));
  snapshot.extract(({ path, isLink }) => isLink || DISCOVERY_FILE.test(path) || isInFolder(path));

  for (const { path, isLink } of snapshot.files) {
    const link = join(snapshot.root, path);
    if (!isLink || !statsOf(link)?.isSymbolicLink()) continue;
    folders.add(toWorkspacePath(snapshot.root, resolve(dirname(link), readlinkSync(link))));
  }
  const endings = valuesEndings(join(snapshot.root, workspaceDirectory));
  snapshot.extract(({ path }) => isInFolder(path) || endings.some((ending) => path.endsWith(ending)));
}

function valuesEndings(root: string): string[] {
  const patterns = unlessFaulty(() => readWorkspaceSettings(new WorkspaceFiles(root)).values) ?? [];
  return patterns.flatMap(({ path }) => spellingsOf(path.replace(/^.*[}/]/, '')));
}
