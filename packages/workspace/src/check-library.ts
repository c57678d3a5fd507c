import { childPath, DiagnosticError } from '@nx-manifests/core';
import { checkTemplates } from '@nx-manifests/helm';
import { checkLayers } from '@nx-manifests/layers';
import type { Project } from './discovery/project';
import { inputsOf, type PlanInputs } from './plan/inputs';
import { sourceDirectories } from './plan/sources';
import type { Workspace } from './workspace';

/** Throws for the first of a library's templates and layers that does not parse. */
export function checkLibrary(workspace: Workspace, library: Project): void {
  if (library.fault) throw new DiagnosticError(library.fault);
  if (library.metadata) checkTemplates(workspace.charts.load(library.directory));
  checkLayers(workspace.layerLoader, childPath(library.directory, 'layers'));
}

export function libraryInputs(workspace: Workspace, library: Project): PlanInputs {
  const sources = sourceDirectories(workspace, library).map((directory) => ({
    directory,
    valuesFiles: [],
    withheld: [],
  }));
  return inputsOf(workspace, { sources, valuesPaths: [] });
}
