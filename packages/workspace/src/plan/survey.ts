import { TOOL_FOLDERS } from '../discovery/find-projects';
import { unlessFaulty } from '../error';
import type { FileEntry } from '../files/listing';
import { childPath, isOutsideWorkspace } from '../files/paths';
import type { WorkspaceFiles } from '../files/workspace-files';
import { hasSecretName } from '../secrets/files';
import { SETTINGS_FILE } from '../settings/settings-node';

export interface SymbolicLink {
  readonly path: string;
  readonly target: string;
  readonly isDirectory: boolean;
}

/** What in a chart's folder a glob over that folder cannot account for. */
export interface Survey {
  readonly links: SymbolicLink[];
  readonly secretFiles: string[];
  /** Charts under `charts/`, at any depth. They may read others in place. */
  readonly vendoredCharts: string[];
  /** Folders below it that have settings and no chart. */
  readonly chartlessFolders: string[];
}

export function surveyFolder(files: WorkspaceFiles, root: string, output: string): Survey {
  const survey: Survey = { links: [], secretFiles: [], vendoredCharts: [], chartlessFolders: [] };

  function visit(directory: string, holdsData: boolean): void {
    // `.helmignore` may leave an unreadable folder out. If it does not, the render reports the fault.
    const entries = unlessFaulty(() => files.list(directory)) ?? [];
    if (directory !== root) classify(directory, entries);
    for (const { name, isDirectory, target } of entries) {
      const path = childPath(directory, name);
      if (TOOL_FOLDERS.has(name) || path === output) continue;
      if (target !== undefined && !isOutsideWorkspace(target))
        survey.links.push({ path, target, isDirectory });
      if (isDirectory) visit(path, holdsData && name !== 'templates' && name !== 'layers');
      else if (holdsData && (hasSecretName(name) || hasSecretName(target ?? '')))
        survey.secretFiles.push(path);
    }
  }

  function classify(directory: string, entries: readonly FileEntry[]): void {
    const has = (file: string): boolean => entries.some(({ name }) => name === file);
    if (has('Chart.yaml')) {
      if (/(^|\/)charts\/[^/]+$/.test(directory)) survey.vendoredCharts.push(directory);
    } else if (has(SETTINGS_FILE)) survey.chartlessFolders.push(directory);
  }

  visit(root, true);
  return survey;
}
