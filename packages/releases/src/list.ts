import type { Workspace } from '@nx-manifests/workspace';
import { catalogOf } from './catalog';

/** One entry of `list --json`. */
export interface ListedProject {
  readonly name: string;
  readonly kind: 'app' | 'library';
  readonly path: string;
  readonly dependencies: readonly string[];
  readonly environments: readonly string[];
  /** Set where no setting declares the environments, so that they come from the names of files. */
  readonly environmentsGuessed?: true;
  readonly error?: string;
}

export function describeProjects(workspace: Workspace): ListedProject[] {
  return workspace.projects.map((project) => {
    const releases = catalogOf(workspace).byName.get(project.name) ?? [];
    return {
      name: project.name,
      kind: project.kind,
      path: project.directory,
      dependencies: project.uses.flatMap((directory) => workspace.projectAt(directory)?.name ?? []),
      environments: releases.map(({ environment }) => environment),
      ...(releases.some(({ isEnvironmentGuessed }) => isEnvironmentGuessed) && { environmentsGuessed: true }),
      error: project.fault?.message,
    };
  });
}
