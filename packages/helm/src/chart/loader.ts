import { HelmError, type Diagnostic } from '../error';
import type { FileSystem } from '../file-system';
import { parseVersion } from '../semver';
import { newArchiveBudget, unpackArchive, type ArchiveBudget } from './archive';
import type { Chart } from './chart';
import { readContents, type ChartContents, type Vendored } from './contents';
import { accepts, cycleError, mismatch, missingError, type Chain, type Need } from './dependency-faults';
import type { Entry } from './file';
import { listChartFolder } from './folder';
import type { ChartDependency } from './metadata';
import { childPath, isWithin, resolvePath } from './paths';

export interface ChartLoaderOptions {
  /** A folder that stands in for a remote dependency. */
  readonly locateDependency?: (chartDirectory: string, dependency: ChartDependency) => string | undefined;
  /** Paths that are never listed or entered. */
  readonly isHidden?: (path: string) => boolean;
}

interface Loaded {
  readonly chart: Chart;
  /** Its folder and those of its links at any depth, whether they exist or not. */
  readonly sources: ReadonlySet<string>;
}

/** The state of loading one folder or archive, with all that lies in its `charts/`. */
interface Loading {
  readonly root: string;
  readonly needs: readonly Need[];
  readonly sources: Set<string>;
  /** Set inside an archive, where no link is followed. */
  readonly budget?: ArchiveBudget;
}

/** The folder that a `file://` dependency names, or `undefined` for any other. */
export function linkTarget(chartDirectory: string, { repository }: ChartDependency): string | undefined {
  if (!repository?.startsWith('file://')) return undefined;
  return resolvePath(chartDirectory, repository.slice('file://'.length).replaceAll('\\', '/'));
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
    return this.loadOnce(resolvePath('.', path), []).chart;
  }

  /** Drops the charts that a changed, added or removed file or folder may have affected. */
  forget(changedPath: string): void {
    const isTouched = (source: string): boolean =>
      isWithin(source, changedPath) || isWithin(changedPath, source);
    for (const [path, { sources }] of this.loaded) {
      if ([...sources].some(isTouched)) this.loaded.delete(path);
    }
  }

  private loadOnce(path: string, needs: readonly Need[]): Loaded {
    const known = this.loaded.get(path);
    if (known) return known;
    const loading = { root: path, needs, sources: new Set([path]) };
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
    const contents = readContents(path, entries);
    const { metadata, values, schema, templates, files } = contents;
    const chains = metadata.dependencies.map((dependency): [ChartDependency, Chain] => {
      const location = (): ReturnType<Need['location']> => contents.locate(dependency);
      return [
        dependency,
        [...loading.needs, { chartPath: path, chartName: metadata.name, dependency, location }],
      ];
    });
    const links = new Map<ChartDependency, Chart>();
    for (const [dependency, chain] of loading.budget ? [] : chains) {
      const linked = this.follow(path, dependency, chain, loading);
      if (linked) links.set(dependency, linked);
    }
    const linked = new Map([...links.values()].map((chart) => [chart.path, chart]));
    const subcharts = [...linked.values(), ...this.loadVendored(contents, links, loading)];
    // Like Helm, ask nothing of a chart in charts/: it may have been packaged without a dependency.
    const warnings = (path === loading.root ? chains : []).flatMap(([dependency, chain]) =>
      checkPresence(dependency, chain, subcharts, linkTarget(path, dependency)),
    );
    return { path, isLinked: false, metadata, values, schema, templates, files, subcharts, warnings };
  }

  private follow(
    path: string,
    dependency: ChartDependency,
    chain: Chain,
    loading: Loading,
  ): Chart | undefined {
    const target = linkTarget(path, dependency) ?? this.options.locateDependency?.(path, dependency);
    if (target === undefined || isWithin(childPath(loading.root, 'charts'), target)) return undefined;
    loading.sources.add(target);
    if (!this.files.read(childPath(target, 'Chart.yaml'))) return undefined;
    if (chain.some((need) => need.chartPath === target)) throw cycleError(chain);
    const { chart, sources } = this.loadOnce(target, chain);
    for (const source of sources) loading.sources.add(source);
    if (!accepts(dependency, chart.metadata)) throw new HelmError(mismatch(chain, chart.metadata, target));
    return { ...chart, isLinked: true };
  }

  /** What lies in `charts/`, less the old copies of charts that are read in place. */
  private loadVendored(
    contents: ChartContents,
    links: ReadonlyMap<ChartDependency, Chart>,
    loading: Loading,
  ): Chart[] {
    const unlinked = contents.metadata.dependencies.filter((dependency) => !links.has(dependency));
    const isLinked = (name: string): boolean => [...links.keys()].some((link) => link.name === name);
    const isOldArchive = (vendored: Vendored): boolean =>
      [...links.keys()].some(
        ({ name }) => isArchiveOf(name, vendored) && !unlinked.some((other) => other.name === name),
      );
    return contents.vendored
      .filter((vendored) => !isOldArchive(vendored))
      .map((vendored) =>
        'archive' in vendored
          ? this.unpack(vendored.path, vendored.archive.read(), loading)
          : this.assemble(vendored.path, vendored.entries, loading),
      )
      .filter(
        ({ metadata }) => !isLinked(metadata.name) || unlinked.some((other) => accepts(other, metadata)),
      );
  }
}

/** Judged by the file's name, which saves unpacking it. */
function isArchiveOf(chartName: string, { name }: Vendored): boolean {
  const version = name.slice(chartName.length + 1, -'.tgz'.length);
  return name === `${chartName}-${version}.tgz` && /^v?\d+\./.test(version) && !!parseVersion(version);
}

function checkPresence(
  dependency: ChartDependency,
  chain: Chain,
  subcharts: readonly Chart[],
  target: string | undefined,
): Diagnostic[] {
  const found = subcharts.find(({ metadata }) => metadata.name === dependency.name);
  if (!found) throw missingError(chain, target);
  if (subcharts.some(({ metadata }) => accepts(dependency, metadata))) return [];
  // The warning is kept with the chart, so it must not name the app that happened to load it first.
  const advice = 'it is rendered all the same, as in Helm; `nx-manifests deps` downloads the right version';
  return [mismatch(chain.slice(-1) as unknown as Chain, found.metadata, found.path, advice)];
}
