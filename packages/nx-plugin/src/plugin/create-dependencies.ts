import type { CreateDependencies, DependencyType, ProjectConfiguration } from '@nx/devkit';
import type { ManifestsMetadata } from './create-nodes';

export function manifestsMetadataOf({ metadata }: ProjectConfiguration): ManifestsMetadata | undefined {
  return (metadata as { nxManifests?: ManifestsMetadata } | undefined)?.nxManifests;
}

/** Implicit edges, since Nx keeps static ones until their file changes, and a link can move without that. */
export const createDependencies: CreateDependencies = (_options, { projects }) => {
  const namesByRoot = new Map(Object.entries(projects).map(([name, { root }]) => [root, name]));
  return Object.entries(projects).flatMap(([source, project]) =>
    (manifestsMetadataOf(project)?.uses ?? [])
      .flatMap((root) => namesByRoot.get(root) ?? [])
      .map((target) => ({ source, target, type: 'implicit' as DependencyType.implicit })),
  );
};
