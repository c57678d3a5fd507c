import type { Lineage, Release } from '@nx-manifests/workspace';

/** A release as a deployer's file declares it, before it has its environment and its final name. */
export interface Draft extends Omit<
  Release,
  'name' | 'environment' | 'directory' | 'lineage' | 'isEnvironmentGuessed'
> {
  /** The name of the Application, HelmRelease or Helmfile release. */
  readonly name: string;
  /** Added after `names` has taken the app's part of the name, as `-kustomization` is. */
  readonly suffix?: string;
  /** Where the deployer's own files name it. */
  readonly environment?: string;
  /** The cluster that it is sent to. */
  readonly destination?: { readonly name?: string; readonly server?: string };
  readonly parent?: Declared;
  /** The resource of the parent that declares it. */
  readonly resource?: Lineage['resource'];
  /** Globs of the files that its declaration read or looked for, besides those that its parent's render reads. */
  readonly globs?: readonly string[];
  /** Set where the reader has followed secrets into it, so that it inherits none from its parent. */
  readonly knowsItsSecrets?: boolean;
  readonly variables?: readonly string[];
  /** Why it cannot be rendered faithfully, in words that follow "skipped, because". It then needs no sources. */
  readonly skipReason?: string;
}

/** The sources and inclusions of a release that is skipped or has a fault. */
export const NOTHING: Pick<Draft, 'sources' | 'inclusions'> = {
  sources: [],
  inclusions: { includeCrds: false, includeTests: false },
};

/** A draft that has been given its environment. */
export interface Declared {
  readonly release: Release;
  readonly parent?: Declared;
  readonly skipReason?: string;
  /** Set for a root. Its name comes from this path, and gives way to a declared name. */
  readonly rootPath?: string;
}

export interface SkippedRelease extends Pick<Release, 'name' | 'environment' | 'declaredAt' | 'lineage'> {
  readonly reason: string;
}
