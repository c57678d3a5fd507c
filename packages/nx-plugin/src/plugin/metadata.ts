import type { ProjectConfiguration } from '@nx/devkit';

/** Kept in each project's metadata, for the steps that come after inference. */
export interface ManifestsMetadata {
  /** The chart's folder, if it has one. The project's `root` may be another, so never use that in its place. */
  readonly directory?: string;
  /** The name of its releases. A library has none. */
  readonly app?: string;
  /** The apps that declare it. */
  readonly parents?: readonly string[];
  /** The folders of the projects that it uses. */
  readonly uses: readonly string[];
  /** The target that renders every environment. */
  readonly targetName: string;
}

export function manifestsMetadataOf({ metadata }: ProjectConfiguration): ManifestsMetadata | undefined {
  return (metadata as { nxManifests?: ManifestsMetadata } | undefined)?.nxManifests;
}
