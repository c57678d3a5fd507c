import { knownNamesNotes, toWorkspacePath, UsageError } from '@nx-manifests/core';
import type { Project } from './discovery/project';
import type { Plan } from './plan/plan';
import type { Environment } from './settings/environment-settings';
import type { Workspace } from './workspace';

export interface Selection {
  /** Names, or folders from the workspace's root. All apps if empty. */
  readonly apps?: readonly string[];
  /** All environments if empty. */
  readonly environments?: readonly string[];
}

/** One app in one environment. */
export interface Pair {
  readonly app: Project;
  readonly environment: Environment;
}

export function selectPairs(workspace: Workspace, { apps = [], environments = [] }: Selection = {}): Pair[] {
  const chosen =
    apps.length > 0 ? [...new Set(apps.map((name) => findApp(workspace, name)))] : workspace.apps;
  const pairs = chosen.flatMap((app) =>
    workspace.environmentsOf(app).map((environment) => ({ app, environment })),
  );
  const declared = apps.length === 0 ? (workspace.settings.environments?.keys() ?? []) : [];
  const known = [...new Set([...declared, ...pairs.map(({ environment }) => environment.name)])];
  const unknown = environments.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new UsageError({
      code: 'unknown-environment',
      message: `unknown environment '${unknown}'${apps.length > 0 ? ` for ${apps.join(', ')}` : ''}`,
      notes: knownNamesNotes(unknown, 'environments', known),
    });
  }
  return pairs.filter(
    ({ environment }) => environments.length === 0 || environments.includes(environment.name),
  );
}

export function selectPlans(workspace: Workspace, selection?: Selection): Plan[] {
  return selectPairs(workspace, selection).map(({ app, environment }) => workspace.plan(app, environment));
}

export function findApp(workspace: Workspace, name: string): Project {
  const named = name.includes('/')
    ? undefined
    : workspace.projects.find((candidate) => candidate.name === name);
  const project = named ?? workspace.projectAt(toWorkspacePath(workspace.root, name));
  if (project?.kind === 'app') return project;
  if (project) {
    const advice = "to render a chart that others use, set 'render: true' in its nx-manifests.yaml";
    const notes = project.metadata?.type === 'library' ? [] : [advice];
    throw new UsageError({ code: 'not-an-app', message: `'${name}' is a library, not an app`, notes });
  }
  const known = workspace.apps.map((app) => app.name);
  throw new UsageError({
    code: 'unknown-app',
    message: `unknown app '${name}'`,
    notes: knownNamesNotes(name, 'apps', known),
  });
}
