import { childPath, remembered, unlessFaulty } from '@nx-manifests/core';
import type { Plan } from '@nx-manifests/render';
import { isChartSource, type Project, type Release, type Workspace } from '@nx-manifests/workspace';
import { declaredName } from './project-files';

/** What one Nx project stands for: a project folder, an app that a deployer's files declare, or both. */
export interface Subject {
  readonly folder?: Project;
  /** The name of its releases. A library has none. */
  readonly app?: string;
  /** Whether a deployer's files declare the app, which then names the Nx project. */
  readonly isDeclared: boolean;
  /** One for each environment. */
  readonly plans: readonly Plan[];
}

/** Those with a folder come first, in the order of `workspace.projects`. */
export function subjectsOf(workspace: Workspace, plans: readonly Plan[], prefix: string): Subject[] {
  const byFolder = new Map<string, Plan[]>();
  const declared = new Map<string, Plan[]>();
  for (const plan of plans) {
    const { directory, name } = plan.release;
    remembered(directory === undefined ? declared : byFolder, directory ?? name, () => []).push(plan);
  }
  const sharing = sharedCharts(workspace, declared, prefix);
  const withFolder = workspace.projects.map((folder): Subject => {
    const guest = sharing.get(folder);
    return {
      folder,
      app: guest ?? (folder.kind === 'app' ? folder.name : undefined),
      isDeclared: guest !== undefined,
      plans: [
        ...(byFolder.get(folder.directory) ?? []),
        ...(guest === undefined ? [] : declared.get(guest)!),
      ],
    };
  });
  const housed = new Set(sharing.values());
  const alone = [...declared].filter(([app]) => !housed.has(app));
  return [...withFolder, ...alone.map(([app, plans]) => ({ app, isDeclared: true, plans }))];
}

/** The project folders that hold a release's charts. A mirror's copy of a remote chart is one too. */
export function chartsOf(workspace: Workspace, { sources }: Release): Project[] {
  return sources.filter(isChartSource).flatMap(({ chart }) => {
    const folder = chart && (unlessFaulty(() => workspace.files.realPath(chart)) ?? chart);
    return (folder && workspace.projectAt(folder)) || [];
  });
}

/** The app that shares each chart's project: the one of the chart's name, or else the only one that deploys it. */
function sharedCharts(
  workspace: Workspace,
  declared: ReadonlyMap<string, readonly Plan[]>,
  prefix: string,
): Map<Project, string> {
  const deployers = new Map<Project, Set<string>>();
  for (const [app, plans] of declared) {
    for (const chart of plans.flatMap(({ release }) => chartsOf(workspace, release)))
      remembered(deployers, chart, () => new Set()).add(app);
  }
  const sharing = new Map<Project, string>();
  const housed = new Set<string>();
  function share(chart: Project, app: string | undefined): void {
    if (app === undefined || sharing.has(chart) || housed.has(app)) return;
    const fixed = fixedName(workspace, chart);
    if (fixed !== undefined && fixed !== app && fixed !== prefix + app) return;
    if (chart.kind === 'app' && chart.name !== app) return;
    sharing.set(chart, app);
    housed.add(app);
  }
  for (const [chart, apps] of deployers) {
    const own = fixedName(workspace, chart) ?? (chart.kind === 'app' ? chart.name : chart.ownName);
    if (apps.has(own)) share(chart, own);
  }
  for (const [chart, apps] of deployers) if (apps.size === 1) share(chart, [...apps][0]);
  return sharing;
}

/** The name that Nx gives a folder's project, whatever we call it. */
function fixedName({ files }: Workspace, { directory }: Project): string | undefined {
  return ['project.json', 'package.json']
    .map((name) => childPath(directory, name))
    .flatMap((file) => (files.isFile(file) && declaredName(files, file)) || [])[0];
}
