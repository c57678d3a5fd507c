import { knownNamesNotes, toWorkspacePath, UsageError } from '@nx-manifests/core';
import { createPlan, type Plan } from '@nx-manifests/render';
import type { Project, Release, Workspace } from '@nx-manifests/workspace';
import { catalogOf } from './catalog';

export interface Selection {
  /** Names, or folders from the workspace's root. All apps if empty. */
  readonly apps?: readonly string[];
  /** All environments if empty. */
  readonly environments?: readonly string[];
}

export function selectReleases(
  workspace: Workspace,
  { apps = [], environments = [] }: Selection = {},
): Release[] {
  const { releases: all, byName } = catalogOf(workspace);
  const names = new Set(apps.map((app) => findApp(workspace, app).name));
  const releases = apps.length > 0 ? [...names].flatMap((name) => byName.get(name) ?? []) : all;
  const declared = apps.length === 0 ? (workspace.settings.environments?.keys() ?? []) : [];
  const known = [...new Set([...declared, ...releases.map(({ environment }) => environment)])];
  const unknown = environments.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new UsageError({
      code: 'unknown-environment',
      message: `unknown environment '${unknown}'${apps.length > 0 ? ` for ${apps.join(', ')}` : ''}`,
      notes: knownNamesNotes(unknown, 'environments', known),
    });
  }
  return releases.filter(
    ({ environment }) => environments.length === 0 || environments.includes(environment),
  );
}

export function selectPlans(workspace: Workspace, selection?: Selection): Plan[] {
  return selectReleases(workspace, selection).map((release) => createPlan(workspace, release));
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
