import { childPath, isWithin, joinPath, type FileSystem } from '@nx-manifests/core';
import { HelmError } from '../error';
import { newArchiveBudget, unpackArchive, type ArchiveBudget } from './archive';
import type { Chart } from './chart';
import { readContents, type Vendored } from './contents';
import { accepts, isRemote, linkTarget } from './dependency';
import { checkLink, checkNoCycle, checkPresence, type Need } from './dependency-faults';
import type { Entry } from './file';
import { listChartFolder } from './folder';
import type { ChartDependency } from './metadata';
import { SubchartList } from './tree-size';

export interface ChartLoaderOptions {
  /** A folder or archive that stands in for a remote dependency. */
  readonly locateDependency?: (chartDirectory: string, dependency: ChartDependency) => string | undefined;
  /** Paths that are never listed or entered. */
  readonly isHidden?: (path: string) => boolean;
}

interface Loaded {
  readonly chart: Chart;
  /**
   * The chart's folder, and the folders of its linked dependencies at any depth. Folders that do not exist
   * are included.
   */
  readonly sources: ReadonlySet<string>;
}

/** The state of loading one folder or archive, with all that lies in its `charts/`. */
interface Loading {
  readonly root: string;
  readonly neededBy?: Need;
  readonly sources: Set<string>;
  /** Present only inside an archive. Linked dependencies are not followed there. */
  readonly budget?: ArchiveBudget;
}

/** Loads each chart once, so that apps share their libraries' files and all that is compiled from them. */
export class ChartLoader {
  private readonly loaded = new Map<string, Loaded>();

  constructor(
    private readonly files: FileSystem,
    private readonly options: ChartLoaderOptions = {},
  ) {}

  /** `path` is a chart's folder or archive. */
  load(path: string): Chart {
    return this.loadOnce(joinPath('.', path)).chart;
  }

  /** Drops the charts that a changed, added or removed file or folder may have affected. */
  forget(changedPath: string): void {
    const isTouched = (source: string): boolean =>
      isWithin(source, changedPath) || isWithin(changedPath, source);
    for (const [path, { sources }] of this.loaded) {
      if ([...sources].some(isTouched)) this.loaded.delete(path);
    }
  }

  /** Frees a chart, with all that was compiled from it. A later use loads it again. */
  unload(path: string): void {
    this.loaded.delete(path);
  }

  private loadOnce(path: string, neededBy?: Need): Loaded {
    const known = this.loaded.get(path);
    if (known) return known;
    const loading = { root: path, neededBy, sources: new Set([path]) };
    const chart = this.files.list(path)
      ? this.assemble(path, listChartFolder(this.files, path, this.options.isHidden), loading)
      : this.unpack(path, this.files.read(path), loading);
    const { apiVersion } = chart.metadata;
    if (apiVersion !== 'v1' && apiVersion !== 'v2') {
      const message = `the chart's apiVersion must be v1 or v2, not '${apiVersion}'`;
      throw new HelmError({
        code: 'invalid-chart',
        message,
        location: { file: childPath(path, 'Chart.yaml') },
      });
    }
    const loaded = { chart, sources: loading.sources };
    this.loaded.set(path, loaded);
    return loaded;
  }

  private unpack(path: string, content: Buffer | undefined, loading: Loading): Chart {
    if (!content) {
      const message = 'there is no such folder or archive';
      throw new HelmError({ code: 'missing-chart', message, location: { file: path } });
    }
    const budget = loading.budget ?? newArchiveBudget();
    return this.assemble(path, unpackArchive(content, path, budget), { ...loading, budget });
  }

  private assemble(path: string, entries: readonly Entry[], loading: Loading): Chart {
    const { vendored, locate, spaceWarnings, ...contents } = readContents(path, entries);
    const needs = contents.metadata.dependencies.map((dependency): Need => ({
      chartPath: path,
      chartName: contents.metadata.name,
      dependency,
      location: () => locate(dependency),
      neededBy: loading.neededBy,
    }));
    const links = new Map<string, Chart>();
    const unlinked: ChartDependency[] = [];
    for (const need of needs) {
      const linked = loading.budget ? undefined : this.follow(need, loading);
      if (!linked) {
        unlinked.push(need.dependency);
        continue;
      }
      const earlier = links.get(linked.path)?.standsInFor ?? [];
      const standsInFor = isRemote(need.dependency) ? [...earlier, need.dependency] : earlier;
      links.set(linked.path, standsInFor.length > 0 ? { ...linked, standsInFor } : linked);
    }
    const linkedNames = [...links.values()].map(({ metadata }) => metadata.name);
    const list = new SubchartList(
      childPath(path, 'Chart.yaml'),
      contents.metadata.dependencies,
      contents.values,
    );
    for (const chart of links.values()) list.add(chart);
    for (const chart of this.loadVendored(vendored, linkedNames, unlinked, loading)) list.add(chart);
    const subcharts = list.charts;
    // Like Helm, do not check the dependencies of a chart in charts/. It may have been packaged without one
    // of them.
    const warnings =
      path === loading.root
        ? [...spaceWarnings(), ...needs.flatMap((need) => checkPresence(need, subcharts))]
        : [];
    return { ...contents, path, isLinked: false, subcharts, warnings };
  }

  private follow(need: Need, loading: Loading): Chart | undefined {
    const { chartPath, dependency } = need;
    const target =
      linkTarget(chartPath, dependency) ?? this.options.locateDependency?.(chartPath, dependency);
    if (target === undefined || isWithin(target, childPath(loading.root, 'charts'))) return undefined;
    loading.sources.add(target);
    const isArchive = isRemote(dependency) && !this.files.list(target);
    if (!this.files.read(isArchive ? target : childPath(target, 'Chart.yaml'))) return undefined;
    checkNoCycle(need, target);
    const { chart, sources } = this.loadOnce(target, need);
    for (const source of sources) loading.sources.add(source);
    checkLink(need, chart);
    return { ...chart, isLinked: true };
  }

  /**
   * Loads the charts in `charts/`. Old copies of dependencies that are read from their own folders are
   * skipped.
   */
  private *loadVendored(
    vendored: readonly Vendored[],
    linkedNames: readonly string[],
    unlinked: readonly ChartDependency[],
    loading: Loading,
  ): Generator<Chart> {
    const onlyLinked = linkedNames.filter((name) => !unlinked.some((other) => other.name === name));
    const isWanted = ({ metadata }: Chart): boolean =>
      !linkedNames.includes(metadata.name) || unlinked.some((other) => accepts(other, metadata));
    for (const item of vendored) {
      if (onlyLinked.some((name) => isArchiveOf(name, item.name))) continue;
      const chart =
        'archive' in item
          ? this.unpack(item.path, item.archive.read(), loading)
          : this.assemble(item.path, item.entries, loading);
      if (isWanted(chart)) yield chart;
    }
  }
}

/** Decides by the file's name alone, so the archive need not be unpacked. */
function isArchiveOf(chartName: string, fileName: string): boolean {
  return fileName.startsWith(chartName) && /^-v?\d+\.\d+\.\d+.*\.tgz$/.test(fileName.slice(chartName.length));
}
