import type { Diagnostic, SourceLocation } from '@nx-manifests/core';
import type { Project } from './projects/project';
import type { Inclusions } from './settings/inclusions';
import type { WarningLevels } from './settings/warning-levels';

/**
 * One app in one environment: all that decides what is rendered for it, apart from the content of files. It is plain
 * data, so it can be compared, stored and sent to another thread. It does not say which reader declared it.
 */
export interface Release {
  /** The app's name, which names its output folder. */
  readonly name: string;
  readonly environment: string;
  /** Set where no setting declares the environment, so that it comes from the names of files. */
  readonly isEnvironmentGuessed?: boolean;
  /** The folder of its project, if it has one. */
  readonly directory?: string;
  readonly declaredAt: SourceLocation;
  /** Where resources that name no namespace will go. */
  readonly namespace: string;
  /** Their resources are joined, in this order. */
  readonly sources: readonly ReleaseSource[];
  readonly inclusions: Inclusions;
  /** These override the workspace's `warnings`. */
  readonly warningLevels?: WarningLevels;
  /** Why it cannot be rendered. Other releases still can. */
  readonly fault?: Diagnostic;
}

export type ReleaseSource = ChartSource;

/** A chart, an app's own files over a shared chart, or those files alone. */
export interface ChartSource {
  readonly engine: 'builtin' | 'helm';
  /** The chart's folder. An app that has only layers has none. */
  readonly chart?: string;
  /** The folder of a chartless app. Its `name` names the chart where there is no other. */
  readonly overlay?: { readonly directory: string; readonly name: string };
  readonly releaseName: string;
  readonly namespace: string;
  readonly kubeVersion?: string;
  readonly apiVersions?: readonly string[];
  /** The values files that it reads if they exist, lowest first. */
  readonly valuesPaths: readonly string[];
  /** The environments whose layers and library files apply: those that its own extends, and then its own. */
  readonly environmentChain: readonly string[];
}

/** The folder that holds a source's own files, as opposed to those of the charts that it uses. */
export function ownFolderOf({ chart, overlay }: Pick<ChartSource, 'chart' | 'overlay'>): string {
  return overlay?.directory ?? chart!;
}

/** What a project's folder gives to render. */
export function chartOf({
  directory,
  ownName,
  metadata,
  sharedChart,
}: Project): Pick<ChartSource, 'chart' | 'overlay'> {
  return metadata ? { chart: directory } : { chart: sharedChart, overlay: { directory, name: ownName } };
}

/** How messages name a release. */
export function labelOf({ name, directory = '.', environment }: Release): string {
  return `${directory === '.' ? name : directory} (${environment})`;
}
