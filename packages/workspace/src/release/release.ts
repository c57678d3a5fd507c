import type { Diagnostic, SourceLocation } from '@nx-manifests/core';
import type { Inclusions } from '../settings/inclusions';
import type { WarningLevels } from '../settings/warning-levels';
import type { KustomizationFields, ReleaseSource } from './source';

/**
 * One app in one environment: all that decides what is rendered for it, apart from the content of files. It is plain
 * data, so it can be compared and sent to another thread. It does not say which reader declared it.
 */
export interface Release {
  /** The app's name, which names its output folder. */
  readonly name: string;
  readonly environment: string;
  /** Set where no setting declares the environment, so that it comes from the names of files. */
  readonly isEnvironmentGuessed?: boolean;
  /** The folder of its project, if a project folder is what declares it. */
  readonly directory?: string;
  readonly declaredAt: SourceLocation;
  /** Set where a deployer's files declare it. */
  readonly lineage?: Lineage;
  /** Where resources that name no namespace will go. */
  readonly namespace: string;
  /** Their resources are joined, in this order. */
  readonly sources: readonly ReleaseSource[];
  /** Written into each joined resource that has no `namespace` field, whatever its kind, unless a `List` held it. */
  readonly filledNamespace?: string;
  /** Applied in order to the joined resources. */
  readonly postRenderers?: readonly KustomizationFields[];
  /** The variables that are then filled in, as by Flux's `postBuild`. Without it, defaults and escapes stay too. */
  readonly substitutions?: Readonly<Record<string, string>>;
  /** Then set on each resource. */
  readonly commonMetadata?: CommonMetadata;
  /** What the three steps above leave alone: the files in a chart's `crds/`, or its hooks. */
  readonly untouched?: readonly ('crds' | 'hooks')[];
  readonly inclusions: Inclusions;
  /** These override the workspace's `warnings`. */
  readonly warningLevels?: WarningLevels;
  /** Found while it was declared. Its render repeats them. */
  readonly warnings?: readonly Diagnostic[];
  /** Texts among its values that no message or diff may show. */
  readonly maskedTexts?: readonly string[];
  /** Why its output must not be cached, as in "it reads the Secret db". */
  readonly whyUncached?: string;
  /** Why it cannot be rendered. Other releases still can. */
  readonly fault?: Diagnostic;
}

export interface CommonMetadata {
  readonly labels?: Readonly<Record<string, string>>;
  readonly annotations?: Readonly<Record<string, string>>;
}

/** How a release came to be declared. It has no effect on what is rendered. */
export interface Lineage {
  /** The release among whose resources its declaration is. */
  readonly parent?: { readonly name: string; readonly environment: string };
  /** That resource. */
  readonly resource?: { readonly kind: string; readonly name: string; readonly namespace: string };
  /** Globs of every file that could change its declaration, present or not. Those of its ancestors are included. */
  readonly globs: readonly string[];
  /** The names of the environment variables that its declaration read. */
  readonly variables?: readonly string[];
}

/** How messages name a release. */
export function labelOf({ name, directory = '.', environment }: Release): string {
  return `${directory === '.' ? name : directory} (${environment})`;
}
