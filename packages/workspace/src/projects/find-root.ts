import { unlessFaulty } from '@nx-manifests/core';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { WorkspaceFiles } from '../files/workspace-files';
import { SETTINGS_FILE, SettingsNode } from '../settings/settings-node';

/** The nearest folder with workspace settings, an `nx.json` or a git repository; else `start` itself. */
export function findWorkspaceRoot(start: string): string {
  return nearestFolder(resolve(start), isWorkspaceRoot) ?? resolve(start);
}

/** The root of a loose tree of layers: the folder with `lighthouse.edn`, else the repository or workspace. */
export function findLooseRoot(start: string): string {
  const holding = (name: string): string | undefined =>
    nearestFolder(start, (directory) => existsSync(join(directory, name)));
  const workspace = findWorkspaceRoot(process.cwd());
  return (
    holding('lighthouse.edn') ??
    holding('.git') ??
    nearestFolder(start, (directory) => directory === workspace) ??
    start
  );
}

function nearestFolder(directory: string, isWanted: (directory: string) => boolean): string | undefined {
  if (isWanted(directory)) return directory;
  return dirname(directory) === directory ? undefined : nearestFolder(dirname(directory), isWanted);
}

function isWorkspaceRoot(directory: string): boolean {
  const has = (name: string): boolean => existsSync(join(directory, name));
  if (has('nx.json') || has('.git')) return true;
  if (!has(SETTINGS_FILE) || has('Chart.yaml') || has('layers')) return false;
  return !namesSource(directory);
}

/** A chartless app's settings have the same name as the workspace's. */
function namesSource(directory: string): boolean {
  // Dropping NULs lets UTF-16 match too.
  const text = readFileSync(join(directory, SETTINGS_FILE), 'latin1').replaceAll('\0', '');
  if (!/^[^#\n]*\b(chart|kustomize|directory)\W*:/m.test(text)) return false;
  const keys = unlessFaulty(() => SettingsNode.read(new WorkspaceFiles(directory), SETTINGS_FILE)?.entries());
  if (!keys) return /^[^\w#]*(chart|kustomize|directory)\W*:/m.test(text);
  return ['chart', 'kustomize', 'directory'].some((key) => keys.has(key));
}
