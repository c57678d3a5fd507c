import type { Diagnostic, Resource } from '@nx-manifests/core';
import type { RenderRequest } from '@nx-manifests/helm';
import type { Overrides, Release, ReleaseSource, Workspace } from '@nx-manifests/workspace';
import type { ReadPlaces } from './inputs';
import type { Part } from './plan';

/** Says what a source may read, and turns it into resources. */
export interface Engine<
  Source extends ReleaseSource = ReleaseSource,
  Planned extends Part<Source> = Part<Source>,
> {
  /** Every place that the source could read. It does not throw, since it serves where `plan` has. */
  reach(workspace: Workspace, source: Source): ReadPlaces;
  /** Throws for a fault in the user's files. */
  plan(workspace: Workspace, source: Source, release: Release): Planned;
  render(workspace: Workspace, part: Planned, request: EngineRequest): EngineResult;
  /** The command that prints the version of the program that it runs. That version is part of a cache key. */
  readonly versionCommand?: string;
}

export interface EngineRequest {
  readonly release: Release;
  readonly overrides: Overrides;
  readonly unstableResult?: RenderRequest['unstableResult'];
  /** Takes the paths of a chart's files that the render looks at. */
  readonly touched?: Set<string>;
  /** A chart gives neither these resources nor warnings about them. */
  readonly isLeftOut?: (resource: Resource) => boolean;
}

export interface EngineResult {
  /** In the order of installation. */
  readonly resources: readonly Resource[];
  readonly warnings: readonly Diagnostic[];
  /** For a chart, what it was rendered with. The expressions of layers see the same. */
  readonly chartRequest?: RenderRequest;
}
