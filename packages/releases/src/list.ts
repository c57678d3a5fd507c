import { groupBy } from '@nx-manifests/core';
import { isChartSource, type Project, type Release, type Workspace } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { catalogOf } from './catalog';
import type { SkippedRelease } from './declared/draft';
import { folderOf } from './select';

/** One entry of `list --json`. */
export interface ListedProject {
  readonly name: string;
  readonly kind: 'app' | 'library';
  /** Its folder. For an app that a deployer's file declares, the folder that it renders, or else that file. */
  readonly path: string;
  readonly dependencies: readonly string[];
  readonly environments: readonly string[];
  /** Set where no setting declares the environments, so that they come from the names of files. */
  readonly environmentsGuessed?: true;
  /** For an app that a deployer's file declares, that file. */
  readonly declaredIn?: string;
  /** The environments in which the app is declared but cannot be rendered, each with the reason. */
  readonly skipped?: readonly { readonly environment: string; readonly reason: string }[];
  /** Set on a chart that `releases` neither deploys nor uses. */
  readonly notDeployed?: true;
  readonly error?: string;
}

/** The project folders, then the apps that deployers' files declare. A deployed chart is listed as its app. */
export function describeProjects(workspace: Workspace): ListedProject[] {
  const { releases, byName, skipped } = catalogOf(workspace);
  const declared = [...releases.filter(({ lineage }) => lineage), ...skipped];
  const deployed = new Set(releases.flatMap(({ sources }) => sources.map(folderOf)));
  const apps = groupBy(declared, ({ name }) => name).map((group) => describeDeclared(workspace, group));
  const isListedAsApp = ({ name, directory }: Project): boolean =>
    apps.some(
      (app) => app.path === directory && (app.name === name || app.name === posix.basename(directory)),
    );
  const used = new Set(workspace.projects.flatMap(({ uses }) => uses));

  const folders = workspace.projects
    .filter((project) => project.kind === 'app' || !isListedAsApp(project))
    .map(({ name, kind, directory, uses, metadata, fault }): ListedProject => {
      const own = byName.get(name)?.filter((release) => release.directory === directory) ?? [];
      const isIdle =
        kind === 'library' &&
        metadata?.type !== 'library' &&
        !used.has(directory) &&
        !deployed.has(directory);
      return {
        name,
        kind,
        path: directory,
        dependencies: namesAt(workspace, uses),
        environments: own.map(({ environment }) => environment),
        ...(own.some(({ isEnvironmentGuessed }) => isEnvironmentGuessed) && { environmentsGuessed: true }),
        ...(isIdle && workspace.settings.releases.length > 0 && { notDeployed: true }),
        error: fault?.message,
      };
    });
  return [...folders, ...apps.sort((a, b) => (a.name < b.name ? -1 : 1))];
}

function describeDeclared(workspace: Workspace, group: readonly (Release | SkippedRelease)[]): ListedProject {
  const releases = group.filter((each) => 'sources' in each);
  const skipped = group
    .filter((each) => 'reason' in each)
    .map(({ environment, reason }) => ({ environment, reason }));
  const { name, declaredAt } = group[0]!;
  const sources = releases.flatMap((release) => release.sources);
  const folders = sources.flatMap((source) =>
    isChartSource(source) && source.remote ? [] : (folderOf(source) ?? []),
  );
  const parents = group.flatMap(({ lineage }) => lineage?.parent?.name ?? []);
  const uses = folders.flatMap((folder) => workspace.projectAt(folder)?.uses ?? []);
  return {
    name,
    kind: 'app',
    path: folders[0] ?? declaredAt.file,
    dependencies: [...new Set([...parents, ...namesAt(workspace, uses)])],
    environments: releases.map(({ environment }) => environment),
    declaredIn: declaredAt.file,
    ...(skipped.length > 0 && { skipped }),
    error: releases.find(({ fault }) => fault)?.fault?.message,
  };
}

function namesAt(workspace: Workspace, directories: readonly string[]): string[] {
  return directories.flatMap((directory) => workspace.projectAt(directory)?.name ?? []);
}
