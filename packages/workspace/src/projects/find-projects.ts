import { ancestorsOf, childPath, isSystemError } from '@nx-manifests/core';
import { posix } from 'node:path';
import { globMatcher } from '../files/globs';
import { isIgnored, readIgnoreFiles, type IgnoreFile } from '../files/ignore-files';
import type { FileEntry } from '../files/listing';
import type { WorkspaceFiles } from '../files/workspace-files';
import type { WorkspaceSettings } from '../settings/workspace-settings';

/** Never searched, and never part of a chart: Nx does not hash them. */
export const TOOL_FOLDERS: ReadonlySet<string> = new Set(['.git', '.nx', '.yarn', 'node_modules']);

/** What lies in these belongs to the project around it. */
export const CONTENT_FOLDERS = ['charts', 'templates', 'layers'];

/** The folders that hold a project, sorted. `candidates` spares the search where Nx has done it. */
export function findProjectDirectories(
  files: WorkspaceFiles,
  settings: WorkspaceSettings,
  candidates: readonly string[] = search(files, '.', []),
): string[] {
  const isExcluded = globMatcher(settings.exclude);
  const isProject = (directory: string): boolean =>
    directory === '.' ? files.isFile('Chart.yaml') : hasMarker(files.list(directory) ?? []);
  const isContent = (directory: string): boolean =>
    CONTENT_FOLDERS.includes(posix.basename(directory)) &&
    files.isFile(childPath(posix.dirname(directory), 'Chart.yaml'));
  return [...new Set(candidates)]
    .filter(isProject)
    .filter((directory) => {
      const path = [directory, ...ancestorsOf(directory)];
      return !path.some((above) => isContent(above) || (above !== '.' && isExcluded(above)));
    })
    .sort();
}

function hasMarker(entries: readonly FileEntry[]): boolean {
  return entries.some(({ name }) => name === 'Chart.yaml' || /^nx-manifests\.ya?ml$/i.test(name));
}

function search(files: WorkspaceFiles, directory: string, inherited: readonly IgnoreFile[]): string[] {
  const entries = listIfAllowed(files, directory);
  const ignoreFiles = [...inherited, ...readIgnoreFiles(files, directory, entries)];
  const found = hasMarker(entries) ? [directory] : [];
  const isChart = entries.some(({ name }) => name === 'Chart.yaml');
  for (const { name, isDirectory, target } of entries) {
    if (!isDirectory || target !== undefined || TOOL_FOLDERS.has(name)) continue;
    if (isChart && CONTENT_FOLDERS.includes(name)) continue;
    const child = childPath(directory, name);
    if (!isIgnored(`${child}/`, ignoreFiles)) found.push(...search(files, child, ignoreFiles));
  }
  return found;
}

/** A folder that the user may not read, such as a container's volume, holds no project of theirs. */
function listIfAllowed(files: WorkspaceFiles, directory: string): readonly FileEntry[] {
  try {
    return files.list(directory) ?? [];
  } catch (error) {
    if (isSystemError(error, 'EACCES', 'EPERM')) return [];
    throw error;
  }
}
