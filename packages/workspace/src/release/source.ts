import type { Project } from '../projects/project';
import type { Inclusions } from '../settings/inclusions';
import type { ValuesEntry } from './values-entry';

export type ReleaseSource = ChartSource | KustomizeSource | DirectorySource;

/** A chart, an app's own files over a shared chart, or those files alone. */
export interface ChartSource extends ChartPlace {
  readonly engine: 'builtin' | 'helm';
  readonly releaseName: string;
  readonly namespace: string;
  readonly kubeVersion?: string;
  readonly apiVersions?: readonly string[];
  readonly skipSchemaValidation?: boolean;
  /** Whether the chart's own `values.yaml` is also given as the first `-f`. */
  readonly repeatsDefaults?: boolean;
  /** In place of the release's, where each of its charts has its own. */
  readonly inclusions?: Inclusions;
  /** Lowest first. They all override the chart's defaults, as `-f` and `--set` do. */
  readonly values: readonly ValuesEntry[];
  /**
   * The environments whose layers and library files apply: those that its own extends, and then its own. Without it,
   * the chart is rendered as Helm alone would, with no layers and no inherited values.
   */
  readonly environmentChain?: readonly string[];
}

export interface ChartPlace {
  /** The chart's folder or archive. An app that has only layers has none. */
  readonly chart?: string;
  /** Where a chart comes from that is not in the workspace. `chart` is then its copy on disk, if there is one yet. */
  readonly remote?: RemoteChart;
  /** The folder of a chartless app. Its `name` names the chart where there is no other. */
  readonly overlay?: { readonly directory: string; readonly name: string };
  /** Subcharts that a deployer adds to those of the chart. */
  readonly added?: readonly AddedChart[];
}

export interface AddedChart extends Pick<ChartPlace, 'chart' | 'remote'> {
  readonly alias?: string;
}

export interface RemoteChart {
  /** A chart repository, or `oci://host/path` without the chart's name. */
  readonly repository: string;
  readonly name: string;
  /** A version or a range. */
  readonly version: string;
}

/** A folder that Kustomize builds. */
export interface KustomizeSource {
  readonly engine: 'kustomize';
  readonly directory: string;
  /** What a deployer writes into the kustomization before it builds it. */
  readonly edits?: KustomizationFields;
  /** Whether `edits` are a kustomization of their own instead, whose base is the folder. It cannot be `.` then. */
  readonly isBase?: boolean;
  /** Those of `edits` that replace the kustomization's own field, and are not joined with it. */
  readonly replaces?: readonly string[];
  /** Whether it is built as under Flux, where a folder with no kustomization gets one that lists its manifests. */
  readonly generatesKustomization?: boolean;
  /** Whether a kustomization may read files outside its own folder. They must still be in the workspace. */
  readonly liftsLoadRestriction?: boolean;
  /** Under Flux. Without it, the source is the workspace, with only its `.sourceignore` files for rules. */
  readonly ignore?: SourceFilter;
  /** If set, `directory` is a path in the tree that these make, in their order. */
  readonly copies?: readonly ArtifactCopy[];
}

/** Which files a source of Flux has. */
export interface SourceFilter {
  /** The source's root. */
  readonly directory: string;
  /** Lines as in a `.sourceignore`. They override those files. */
  readonly rules: string;
  /** If set, nothing but these folders is checked out. They are paths from the source's root. */
  readonly only?: readonly string[];
}

/** A file or a folder of the workspace, and its path in a tree that is copied together. */
export interface ArtifactCopy {
  readonly from: string;
  readonly to: string;
  /** Globs from the workspace's root. */
  readonly include?: readonly string[];
  readonly exclude?: readonly string[];
  /** Whether a file is merged into one that is there already, as values files are. */
  readonly merges?: boolean;
  readonly ignore?: SourceFilter;
}

/** Fields of a kustomization, such as `images` or `patches`, as JSON. */
export type KustomizationFields = Readonly<Record<string, unknown>>;

/** Plain manifests. */
export interface DirectorySource {
  readonly engine: 'directory';
  /** A folder, or one file. */
  readonly directory: string;
  readonly recurse?: boolean;
  /** Globs of paths within the folder, by Argo CD's rules. */
  readonly include?: string;
  readonly exclude?: string;
}

export function isChartSource(source: ReleaseSource): source is ChartSource {
  return source.engine === 'builtin' || source.engine === 'helm';
}

/** A chart, and those that are added to it. */
export function placesIn(place: ChartPlace): ChartPlace[] {
  return [place, ...(place.added ?? [])];
}

/** The folder that holds a source's own files, as opposed to those of the charts that it uses. */
export function ownFolderOf({ chart, overlay }: ChartPlace): string {
  return overlay?.directory ?? chart!;
}

/** What a project's folder gives to render. A remote chart depends on the environment, and is left out. */
export function chartOf({ directory, ownName, metadata, sharedChart, chartArchive }: Project): ChartPlace {
  return metadata
    ? { chart: directory }
    : { chart: sharedChart ?? chartArchive, overlay: { directory, name: ownName } };
}
