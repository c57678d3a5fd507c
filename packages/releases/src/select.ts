import { DiagnosticError, knownNamesNotes, toWorkspacePath, UsageError } from '@nx-manifests/core';
import { createPlan, type Plan } from '@nx-manifests/render';
import {
  isChartSource,
  type Project,
  type Release,
  type ReleaseSource,
  type Workspace,
} from '@nx-manifests/workspace';
import { catalogOf } from './catalog';
import { failuresAbove, hiddenNotes, hiddenReleases } from './hidden';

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
  const { releases: all, byName, skipped } = catalogOf(workspace);
  const names = new Set(apps.flatMap((app) => appNames(workspace, app)));
  const withHidden = (name: string): Release[] => {
    const known = byName.get(name) ?? [];
    return [...known, ...hiddenReleases(workspace, known, environments)];
  };
  const releases = apps.length > 0 ? [...names].flatMap(withHidden) : all;
  const declared = apps.length === 0 ? (workspace.settings.environments?.keys() ?? []) : [];
  const placed = apps.length === 0 ? [...releases, ...skipped] : releases;
  const known = [...new Set([...declared, ...placed.map(({ environment }) => environment)])];
  const unknown = environments.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new UsageError({
      code: 'unknown-environment',
      message: `unknown environment '${unknown}'${apps.length > 0 ? ` for ${apps.join(', ')}` : ''}`,
      notes: [...knownNamesNotes(unknown, 'environments', known), ...hiddenNotes(workspace)],
    });
  }
  return [
    ...(apps.length === 0 ? failuresAbove(workspace, environments) : []),
    ...releases.filter(({ environment }) => environments.length === 0 || environments.includes(environment)),
  ];
}

export function selectPlans(workspace: Workspace, selection?: Selection): Plan[] {
  return selectReleases(workspace, selection).map((release) => createPlan(workspace, release));
}

/** The apps that a name or a folder stands for. A chart's folder stands for every app that deploys the chart. */
export function appNames(workspace: Workspace, typed: string): string[] {
  const { releases, byName, skipped } = catalogOf(workspace);
  if (byName.has(typed)) return [typed];
  const named = typed.includes('/') ? undefined : workspace.projects.find(({ name }) => name === typed);
  const directory = named?.directory ?? toWorkspacePath(workspace.root, typed);
  const project = workspace.projectAt(directory);
  if (project?.kind === 'app') return [project.name];
  const deploying = releases.filter(
    ({ lineage, sources }) => lineage && sources.some((source) => folderOf(source) === directory),
  );
  if (deploying.length > 0) return [...new Set(deploying.map(({ name }) => name))];

  const skip = skipped.find(({ name }) => name === typed);
  if (skip) {
    throw new DiagnosticError({
      code: 'skipped-app',
      message: `'${typed}' is skipped, because ${skip.reason}`,
      location: skip.declaredAt,
    });
  }
  if (project) refuseLibrary(workspace, typed, project);
  const known = [...new Set([...workspace.apps.map(({ name }) => name), ...byName.keys()])];
  throw new UsageError({
    code: 'unknown-app',
    message: `unknown app '${typed}'`,
    notes: [...knownNamesNotes(typed, 'apps', known), ...hiddenNotes(workspace)],
  });
}

export function folderOf(source: ReleaseSource): string | undefined {
  if (isChartSource(source)) return source.chart;
  return source.engine === 'kustomize' && source.copies ? undefined : source.directory;
}

function refuseLibrary(workspace: Workspace, typed: string, { metadata }: Project): never {
  const isLibraryChart = metadata?.type === 'library';
  if (workspace.settings.releases.length > 0 && !isLibraryChart) {
    const notes = ["to render it all the same, set 'render: true' in its nx-manifests.yaml"];
    throw new UsageError({
      code: 'not-an-app',
      message: `no file under 'releases' deploys '${typed}'`,
      notes: [...hiddenNotes(workspace), ...notes],
    });
  }
  const advice = "to render a chart that others use, set 'render: true' in its nx-manifests.yaml";
  throw new UsageError({
    code: 'not-an-app',
    message: `'${typed}' is a library, not an app`,
    notes: isLibraryChart ? [] : [advice],
  });
}
