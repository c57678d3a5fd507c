import { childPath, DiagnosticError } from '@nx-manifests/core';
import { checkTemplates } from '@nx-manifests/helm';
import { checkLayers } from '@nx-manifests/layers';
import { chartOf, sourceDirectories, type Project, type Workspace } from '@nx-manifests/workspace';
import { wholeFolder } from './plan/folders';
import { inputsOf, type PlanInputs } from './plan/inputs';

/** Throws for the first of a library's templates and layers that does not parse. */
export function checkLibrary(workspace: Workspace, library: Project): void {
  if (library.fault) throw new DiagnosticError(library.fault);
  if (library.metadata) checkTemplates(workspace.charts.load(library.directory));
  checkLayers(workspace.layerLoader, childPath(library.directory, 'layers'));
}

export function libraryInputs(workspace: Workspace, library: Project): PlanInputs {
  const folders = sourceDirectories(workspace, chartOf(library)).map(wholeFolder);
  return inputsOf(workspace, { folders, valuesPaths: [] });
}
