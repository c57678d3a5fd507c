import type { ProjectInfo } from './api';
import type { Workspace } from './workspace';

export function listProjects(workspace: Workspace): ProjectInfo[] {
  return workspace.projects.map((project) => {
    const environments = project.kind === 'app' ? workspace.environmentsOf(project) : [];
    return {
      name: project.name,
      kind: project.kind,
      path: project.directory,
      dependencies: project.uses.flatMap((directory) => workspace.projectAt(directory)?.name ?? []),
      environments: environments.map(({ name }) => name),
      ...(environments.some(({ isGuessed }) => isGuessed) && { environmentsGuessed: true }),
      error: project.fault?.message,
    };
  });
}
