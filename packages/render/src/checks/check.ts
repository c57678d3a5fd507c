import type { Diagnostic, FileSystem, Resource } from '@nx-manifests/core';
import type { Release } from '@nx-manifests/workspace';
import type { Clash } from '../resources/repeats';

/** What a check may know besides the resources. */
export interface CheckContext {
  readonly release: Release;
  readonly files: FileSystem;
  /** The repeats that were dropped from the resources. */
  readonly clashes: readonly Clash[];
}

/** Looks at the finished resources of one release. The `warnings` settings decide what its findings mean. */
export type Check = (resources: readonly Resource[], context: CheckContext) => Diagnostic[];
