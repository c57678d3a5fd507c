import { childPath, leadsOutside, unlessFaulty } from '@nx-manifests/core';
import { STORE_FOLDER } from '@nx-manifests/downloads';
import type { FileEntry } from '../files/listing';
import type { WorkspaceFiles } from '../files/workspace-files';
import type { SecretNames } from '../secrets/names';
import { SETTINGS_FILE } from '../settings/settings-node';
import { TOOL_FOLDERS } from './find-projects';

export interface SymbolicLink {
  readonly path: string;
  readonly target: string;
  readonly isDirectory: boolean;
}

/** What in a chart's folder a glob over that folder cannot account for. */
export interface Survey {
  readonly links: SymbolicLink[];
  /** YAML and JSON files outside `templates/`, `layers/` and `crds/`. */
  readonly dataFiles: string[];
  /** The files there whose path suggests secrets. */
  readonly secretFiles: string[];
  /** Charts under `charts/`, at any depth. They may read others in place. */
  readonly vendoredCharts: string[];
  /** Folders below it that have settings and no chart. */
  readonly chartlessFolders: string[];
}

const NO_DATA = ['templates', 'layers', 'crds'];
const CHART_FILE = /(^|\/)(Chart\.yaml|requirements\.yaml|nx-manifests\.yaml|values\.schema\.\w+)$/;
const DATA_FILE = /\.(ya?ml|json|dec|gotmpl)$/i;

export function surveyFolder(
  files: WorkspaceFiles,
  root: string,
  output: string,
  secretNames: SecretNames,
): Survey {
  const survey: Survey = {
    links: [],
    dataFiles: [],
    secretFiles: [],
    vendoredCharts: [],
    chartlessFolders: [],
  };

  function visit(directory: string, holdsData: boolean): void {
    // `.helmignore` may leave an unreadable folder out. If it does not, the render reports the fault.
    const entries = unlessFaulty(() => files.list(directory)) ?? [];
    if (directory !== root) classify(directory, entries);
    for (const { name, isDirectory, target } of entries) {
      const path = childPath(directory, name);
      if (TOOL_FOLDERS.has(name) || path === output || path === STORE_FOLDER) continue;
      if (target !== undefined && !leadsOutside(target)) survey.links.push({ path, target, isDirectory });
      if (isDirectory) visit(path, holdsData && !NO_DATA.includes(name));
      else if (holdsData) noteFile(path, target);
    }
  }

  function noteFile(path: string, target?: string): void {
    const isData = DATA_FILE.test(path) && !CHART_FILE.test(path);
    if (isData) survey.dataFiles.push(path);
    const isSecret = (file: string): boolean => secretNames.chosen(file) ?? (isData && secretNames.has(file));
    if (isSecret(path) || (target !== undefined && isSecret(target))) survey.secretFiles.push(path);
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
