import type { ProjectInfo } from './api';
import type { Workspace } from './workspace';

export function listProjects(workspace: Workspace): ProjectInfo[] {
  return workspace.projects.map((project) => ({
    name: project.name,
    kind: project.kind,
    path: project.directory,
    dependencies: project.uses.flatMap((directory) => workspace.projectAt(directory)?.name ?? []),
    environments: project.kind === 'app' ? workspace.environmentsOf(project).map(({ name }) => name) : [],
    error: project.fault?.message,
  }));
}
