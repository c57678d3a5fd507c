import { remembered, type DataMap } from '@nx-manifests/core';
import { importPaths, resolveValues, type Chart, type Dict } from '@nx-manifests/helm';
import {
  appDefaults,
  applyStep,
  loadAppChart,
  ownDefaults,
  plannedChart,
  userValues,
  valuesSteps,
  type ChartPart,
  type ValuesLayer,
  type ValuesStep,
} from '@nx-manifests/render';
import { toDataMap, type InlineEntry, type Overrides, type Workspace } from '@nx-manifests/workspace';
import { dataAt, type Step } from '../compare/field-path';

const MARKER = '\0chart';

/** A values file, a declaration's inline values, or one flag of the `--set` family. */
export interface ValueSource {
  /** The file's path, or the flag. */
  readonly name: string;
  readonly values: DataMap;
  /** Where it is written, unless it is a file of its own. */
  readonly origin?: InlineEntry['origin'];
  /**
   * Set for a flag. A flag edits the user's values in place, so `values` holds all of them after the edit.
   */
  readonly flag?: { readonly before: DataMap; readonly alone: DataMap };
}

/** One place where a value may have been written. */
export interface Place {
  readonly source: ValueSource;
  readonly path: readonly Step[];
  /** How the value reaches the requested path. Absent if it does so through its chart's key, as usual. */
  readonly via?: 'global' | 'import-values';
}

/** Finds, for any path in an app's values, every place that Helm takes the value from. */
export class ValueSources {
  readonly merged: DataMap;
  private readonly overrides: ValueSource[];
  private readonly charts: Chart[] = [];
  private readonly marked: DataMap;
  private readonly defaults = new Map<Chart, ValueSource[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly part: ChartPart,
    overrides: Overrides,
  ) {
    const [planned, values] = [plannedChart(workspace, part), userValues(workspace, part, overrides)];
    this.merged = toDataMap(resolveValues(planned, values));
    this.marked = toDataMap(resolveValues(this.mark(planned, loadAppChart(workspace, part.source)), values));
    this.overrides = stepSources(workspace, valuesSteps(part, overrides));
  }

  /** In order of precedence, lowest first. */
  placesOf(path: readonly Step[]): Place[] {
    const depth = path.findIndex((_, index) => !this.chartAt(path.slice(0, index + 1)));
    const own = this.placesAt(path);
    if (path[depth] !== 'global') return own;
    // A chart's `global` overrides its subcharts' `global`, whichever file set theirs.
    const [keys, rest] = [path.slice(0, depth), path.slice(depth)];
    const handedDown = keys.flatMap((_, up) => this.placesAt([...keys.slice(0, depth - up - 1), ...rest]));
    const found = [...own, ...handedDown.map((place): Place => ({ ...place, via: 'global' }))];
    const isWritten = found.some((place) => dataAt(place.source.values, place.path) !== undefined);
    return isWritten || dataAt(this.merged, path) === undefined ? found : this.sharedGlobals([], rest);
  }

  private placesAt(path: readonly Step[]): Place[] {
    return [...this.defaultsAt([], path), ...this.overrides.map((source) => ({ source, path }))];
  }

  /** `keys` lead to a chart, and `path` goes on from there. */
  private defaultsAt(keys: readonly Step[], path: readonly Step[]): Place[] {
    const chart = this.chartAt(keys);
    if (!chart) return [];
    const below = path.length > 0 ? this.defaultsAt([...keys, path[0]!], path.slice(1)) : [];
    const own = remembered(this.defaults, chart, () =>
      (keys.length === 0 ? appDefaults : ownDefaults)(this.workspace, this.part, chart).map(fileSource),
    );
    return [...this.importsAt(chart, keys, path), ...below, ...own.map((source) => ({ source, path }))];
  }

  /**
   * Imported values have the lowest precedence, and the first import wins. They never include the user's
   * values.
   */
  private importsAt(chart: Chart, keys: readonly Step[], path: readonly Step[]): Place[] {
    const imports = chart.metadata.dependencies.flatMap((dependency) =>
      importPaths(dependency).flatMap(({ child, parent }) => {
        const alias = dependency.alias ?? dependency.name;
        const target = parent === '.' ? [] : parent.split('.');
        const isCovered = target.every((key, index) => key === path[index]) && path[0] !== alias;
        if (!isCovered || !this.chartAt([...keys, alias])) return [];
        return [[alias, ...child.split('.'), ...path.slice(target.length)]];
      }),
    );
    const withoutImports = (from: Step[]): Place[] => [
      ...this.defaultsAt([...keys, from[0]!], from.slice(1)),
      ...(this.defaults.get(chart) ?? []).map((source) => ({ source, path: from })),
    ];
    return imports
      .reverse()
      .flatMap(withoutImports)
      .map((place) => ({ ...place, via: 'import-values' }));
  }

  /**
   * Helm shares the nested maps of `global` between charts, so one subchart's default there reaches the
   * others.
   */
  private sharedGlobals(keys: readonly Step[], rest: readonly Step[]): Place[] {
    const section = dataAt(this.marked, keys);
    const children = [...(section instanceof Map ? section.keys() : [])].map((key) => [...keys, key]);
    return children
      .filter((child) => this.chartAt(child))
      .reverse()
      .flatMap((child) => [...this.sharedGlobals(child, rest), ...this.placesAt([...child, ...rest])])
      .map((place) => ({ ...place, via: 'global' }));
  }

  /**
   * Numbers each chart. After dependencies are resolved, the numbers show which are enabled, and under which
   * aliases.
   */
  private mark(planned: Chart, loaded: Chart): Chart {
    return {
      ...planned,
      values: new Map([...planned.values, [MARKER, this.charts.push(loaded) - 1]]),
      subcharts: planned.subcharts.map((subchart, index) => this.mark(subchart, loaded.subcharts[index]!)),
    };
  }

  private chartAt(keys: readonly Step[]): Chart | undefined {
    return this.charts[Number(dataAt(this.marked, [...keys, MARKER]))];
  }
}

function fileSource({ file, values }: ValuesLayer): ValueSource {
  return { name: file, values: toDataMap(values) };
}

function stepSources(workspace: Workspace, steps: readonly ValuesStep[]): ValueSource[] {
  let values: Dict = new Map();
  return steps.map((step) => {
    const before = values;
    values = applyStep(workspace, before, step);
    const alone = toDataMap(applyStep(workspace, new Map(), step));
    if (step.kind === 'file') return { name: step.path, values: alone };
    const { origin } = step;
    const name = origin.location.file;
    if (step.kind === 'inline') return { name, origin, values: alone };
    return { name, origin, values: toDataMap(values), flag: { before: toDataMap(before), alone } };
  });
}
