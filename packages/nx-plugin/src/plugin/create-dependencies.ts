import type { CreateDependencies, DependencyType } from '@nx/devkit';
import { graphRecord, summariseGraph } from './graph-record';
import { noteInferredHosts } from './inferred-hosts';
import { manifestsMetadataOf } from './metadata';
import type { PluginOptions } from './options';

/**
 * The edges are implicit. Nx keeps a static edge until its source file changes, and a symbolic link can get a
 * new target without such a change.
 */
export const createDependencies: CreateDependencies<PluginOptions> = (
  options,
  { projects, workspaceRoot, nxJsonConfiguration },
) => {
  graphRecord.write(workspaceRoot, options, summariseGraph(workspaceRoot, projects, options));
  const ours = Object.entries(projects).flatMap(([name, project]) => {
    const metadata = manifestsMetadataOf(project);
    return metadata ? [{ name, ...metadata }] : [];
  });
  const namesByFolder = new Map(ours.map(({ name, directory }) => [directory, name]));
  const namesByApp = new Map(ours.map(({ name, app }) => [app, name]));
  const uses = ours.flatMap(({ name: source, uses, parents = [] }) =>
    [
      ...uses.map((folder) => namesByFolder.get(folder)),
      ...parents.map((app) => namesByApp.get(app)),
    ].flatMap((target) => (target === undefined || target === source ? [] : { source, target })),
  );
  // A chart's project may have taken files from the project around it. Until the next inference returns them,
  // an edge keeps that project affected by changes to them.
  const losses = noteInferredHosts(workspaceRoot, options, nxJsonConfiguration, projects).map(
    ({ host, chart }) => ({ source: host, target: chart }),
  );
  return [...uses, ...losses].map((edge) => ({ ...edge, type: 'implicit' as DependencyType.implicit }));
};
