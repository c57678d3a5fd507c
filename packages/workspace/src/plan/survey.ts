import { TOOL_FOLDERS } from '../discovery/find-projects';
import { diagnosticOf } from '../error';
import { childPath, isOutsideWorkspace } from '../files/paths';
import type { FileEntry, WorkspaceFiles } from '../files/workspace-files';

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
}

export function surveyFolder(files: WorkspaceFiles, root: string, output: string): Survey {
  const survey: Survey = { links: [], secretFiles: [], vendoredCharts: [] };

  function visit(directory: string, holdsData: boolean): void {
    for (const { name, isDirectory, target } of listIfReadable(files, directory)) {
      const path = childPath(directory, name);
      if (TOOL_FOLDERS.has(name) || path === output) continue;
      if (target !== undefined && !isOutsideWorkspace(target))
        survey.links.push({ path, target, isDirectory });
      if (isDirectory) visit(path, holdsData && name !== 'templates' && name !== 'layers');
      else if (name === 'Chart.yaml' && directory !== root && /(^|\/)charts\/[^/]+$/.test(directory)) {
        survey.vendoredCharts.push(directory);
      } else if (holdsData && /^secrets\.ya?ml$/.test(name)) survey.secretFiles.push(path);
    }
  }

  visit(root, true);
  return survey;
}

/** `.helmignore` may leave a folder out. If it does not, the render reports the fault. */
function listIfReadable(files: WorkspaceFiles, directory: string): readonly FileEntry[] {
  try {
    return files.list(directory) ?? [];
  } catch (error) {
    diagnosticOf(error);
    return [];
  }
}
