import type { Workspace } from './workspace';

export interface ProjectSummary {
  readonly name: string;
  readonly kind: 'app' | 'library';
  readonly path: string;
  /** The projects that it uses directly, by name. */
  readonly dependencies: readonly string[];
  readonly environments: readonly string[];
  readonly error?: string;
}

export function listProjects(workspace: Workspace): ProjectSummary[] {
  return workspace.projects.map((project) => ({
    name: project.name,
    kind: project.kind,
    path: project.directory,
    dependencies: project.uses.flatMap((directory) => workspace.projectAt(directory)?.name ?? []),
    environments: project.kind === 'app' ? workspace.environmentsOf(project).map(({ name }) => name) : [],
    error: project.fault?.message,
  }));
}
