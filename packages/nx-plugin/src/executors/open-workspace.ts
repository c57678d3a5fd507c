import type { ExecutorContext } from '@nx/devkit';
import { Workspace } from '@nx-manifests/workspace';
import { manifestsMetadataOf } from '../plugin/metadata';

/** The workspace with the projects that Nx found, so that names agree with the targets' outputs. */
export function openWorkspace({ root, projectsConfigurations }: ExecutorContext): Workspace {
  const inferred = Object.values(projectsConfigurations.projects).flatMap(
    (project) => manifestsMetadataOf(project)?.directory ?? [],
  );
  return new Workspace(root, {
    candidates: inferred.length > 0 ? inferred : undefined,
  });
}

/**
 * The projects on disk that Nx does not know. Including them could change an app's name and its output
 * folder.
 */
export function projectsUnknownToNx(context: ExecutorContext): string[] {
  const known = openWorkspace(context);
  return new Workspace(context.root).projects
    .map(({ directory }) => directory)
    .filter((directory) => !known.projectAt(directory));
}
