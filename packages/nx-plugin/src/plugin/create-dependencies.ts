import type { CreateDependencies, DependencyType } from '@nx/devkit';
import { graphRecord, summariseGraph } from './graph-record';
import { noteInferredHosts } from './inferred-hosts';
import { manifestsMetadataOf } from './metadata';
import type { PluginOptions } from './options';

/** Implicit edges, since Nx keeps static ones until their file changes, and a link can move without that. */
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
  const uses = ours.flatMap(({ name: source, uses }) =>
    uses.flatMap((folder) => namesByFolder.get(folder) ?? []).map((target) => ({ source, target })),
  );
  // Until the next inference gives the files back, the edge keeps their project affected by them.
  const losses = noteInferredHosts(workspaceRoot, options, nxJsonConfiguration, projects).map(
    ({ host, chart }) => ({ source: host, target: chart }),
  );
  return [...uses, ...losses].map((edge) => ({ ...edge, type: 'implicit' as DependencyType.implicit }));
};
