import { isWithin, once, remembered, suggest, type SourceLocation } from '@nx-manifests/core';
import {
  sectionsOf,
  toText,
  valuesUsage,
  type Chart,
  type Dict,
  type Value,
  type ValuesUsage,
} from '@nx-manifests/helm';
import { selectReleases } from '@nx-manifests/releases';
import {
  appDefaults,
  applyStep,
  isChartPart,
  plannedChart,
  type ChartPart,
  type Plan,
  type ValuesStep,
} from '@nx-manifests/render';
import {
  isChartSource,
  lineOf,
  ownFolderOf,
  pathsOfEntry,
  spellingsOf,
  type Workspace,
} from '@nx-manifests/workspace';
import { formatPath } from '../compare/field-path';
import type { Finding } from './finding';
import { addLayerUsage, layerTexts } from './layer-usage';

/** A key that one release does not read, as byte strings, with the keys that it does read beside it. */
interface UnreadKey {
  readonly path: readonly string[];
  readonly known: readonly string[];
}

interface WrittenValues {
  readonly values: Dict;
  /** For a file, it has no line. */
  readonly place: SourceLocation;
  readonly isFile: boolean;
  /** The defaults that declare keys for it. */
  readonly defaults: readonly Value[];
}

/** Finds the keys that nothing reads. A file may serve several releases, so all are added before any is asked about. */
export class UnusedValues {
  private readonly unread = new Map<Plan, { written: WrittenValues; keys: UnreadKey[] }[]>();
  /** For each file, what each of its readers leaves unread. */
  private readonly byFile = new Map<string, { app: string; keys: UnreadKey[] }[]>();
  private readonly appsByFile = once(() => appsByValuesFile(this.workspace));
  private readonly verdicts = new Map<string, boolean>();
  /** An app's environments come one after another, and mostly have the same usage. */
  private last?: { readonly key: string; readonly usage: ValuesUsage };

  /** With `skipsSharedFiles`, a file that several apps read is never judged. */
  constructor(
    private readonly workspace: Workspace,
    private readonly skipsSharedFiles: boolean,
  ) {}

  add(plan: Plan): void {
    const results = plan.parts.filter(isChartPart).flatMap((part) => {
      const chart = plannedChart(this.workspace, part);
      const all = writtenValues(this.workspace, plan, part, chart);
      const usage = (): ValuesUsage => this.usageOf(part, chart, all);
      return all.map((written) => ({
        written,
        keys: unreadKeys(
          written.values,
          written.defaults,
          once(() => [usage()]),
          [],
        ),
      }));
    });
    for (const { written, keys } of results) {
      if (written.isFile)
        remembered(this.byFile, written.place.file, () => []).push({ app: plan.release.name, keys });
    }
    this.unread.set(
      plan,
      results.filter(({ keys }) => keys.length > 0),
    );
  }

  findingsOf(plan: Plan): Finding[] {
    return (this.unread.get(plan) ?? []).flatMap(({ written: { place, isFile }, keys }) =>
      keys
        // A deployer hands the same `global` to all its apps, as a shared file does.
        .filter(({ path }) => (isFile ? this.isUnusedIn(place.file, path) : path[0] !== 'global'))
        .map(({ path, known }): Finding => {
          const steps = path.map(toText);
          return {
            code: 'unused-value',
            message: `no template or layer reads the value '${formatPath(steps)}'`,
            location: isFile ? { ...place, line: lineOf(this.workspace.files, place.file, steps) } : place,
            notes: suggest(steps.at(-1)!, known.map(toText)),
          };
        }),
    );
  }

  private isUnusedIn(file: string, path: readonly string[]): boolean {
    return remembered(this.verdicts, JSON.stringify([file, path]), () => {
      const readers = this.byFile.get(file)!;
      const [seen, apps] = [new Set(readers.map(({ app }) => app)), [...(this.appsByFile().get(file) ?? [])]];
      if ((this.skipsSharedFiles && apps.length > 1) || !apps.every((app) => seen.has(app))) return false;
      const covers = (key: UnreadKey): boolean => key.path.every((step, index) => step === path[index]);
      return readers.every(({ keys }) => keys.some(covers)) && !holdsAnchor(this.workspace, file, path);
    });
  }

  private usageOf(part: ChartPart, chart: Chart, all: readonly WrittenValues[]): ValuesUsage {
    const values = [chart.values, ...all.map((written) => written.values)];
    const key = JSON.stringify([
      part.source.chart,
      part.source.overlay,
      !part.layers,
      values.flatMap(templatedTexts),
    ]);
    if (this.last?.key === key) return this.last.usage;
    const usage = valuesUsage(chart, values);
    addLayerUsage(usage, layerTexts(this.workspace, part));
    this.last = { key, usage };
    return usage;
  }
}

function templatedTexts(value: Value): string[] {
  if (value instanceof Map || Array.isArray(value)) return [...value.values()].flatMap(templatedTexts);
  return typeof value === 'string' && value.includes('{{') ? [value] : [];
}

/** The values that the user wrote for a release. An app's own `values.yaml` is among them, but not a library's. */
function writtenValues(
  workspace: Workspace,
  { release }: Plan,
  part: ChartPart,
  chart: Chart,
): WrittenValues[] {
  const subcharts = subchartDefaults(chart);
  const layers = appDefaults(workspace, part, chart);
  const isOwn = (file: string): boolean =>
    release.directory !== undefined &&
    chart.path === ownFolderOf(part.source) &&
    isWithin(file, chart.path) &&
    file === layers.at(-1)?.file;
  const inherited = layers.filter(({ file }) => !isOwn(file)).map(({ values }) => values);
  const defaults = [...layers.map(({ values }) => values), ...subcharts];
  const ofStep = (step: ValuesStep): WrittenValues => ({
    values: step.kind === 'file' ? workspace.values.read(step.path) : applyStep(workspace, new Map(), step),
    place: step.kind === 'file' ? { file: step.path } : step.origin.location,
    isFile: step.kind === 'file',
    defaults,
  });
  return [
    ...layers
      .filter(({ file }) => isOwn(file))
      .map(({ file, values }) => ({
        values,
        place: { file },
        isFile: true,
        defaults: [...inherited, ...subcharts],
      })),
    ...part.steps.map(ofStep),
  ];
}

/** The defaults of all subcharts, each where it stands in the chart's values. */
function subchartDefaults(chart: Chart): Dict[] {
  return chart.subcharts.flatMap((subchart) =>
    [subchart.values, ...subchartDefaults(subchart)].flatMap((values) => [
      new Map(sectionsOf(chart, subchart).map((key) => [key, values])),
      new Map(values.has('global') ? [['global', values.get('global')]] : []),
    ]),
  );
}

/** The outermost keys that no default declares and nothing reads. `usages` is costly, so it is asked last. */
function unreadKeys(
  values: Dict,
  defaults: readonly Value[],
  usages: () => readonly ValuesUsage[],
  outer: readonly string[],
): UnreadKey[] {
  const maps = defaults.filter((each): each is Dict => each instanceof Map);
  return [...values].flatMap(([key, value]) => {
    const path = [...outer, key];
    const declared = maps.filter((map) => map.has(key)).map((map) => map.get(key));
    const below = once(() =>
      usages().flatMap((usage) =>
        usage.isWhole ? usage : [usage.keys.get(key) ?? [], usage.anyKey ?? []].flat(),
      ),
    );
    if (declared.length === 0 && below().length === 0) {
      const known = [...maps, ...usages().map(({ keys }) => keys)].flatMap((map) => [...map.keys()]);
      return [{ path, known }];
    }
    return value instanceof Map ? unreadKeys(value, declared, below, path) : [];
  });
}

/** A key may be there only for the aliases of its anchor, or be merged in from one. */
function holdsAnchor({ files }: Workspace, file: string, path: readonly string[]): boolean {
  const lines = (files.read(file)?.toString() ?? '').split('\n').map((line) => line.replace(/(^|\s)#.*/, ''));
  const anchors = lines.flatMap((line, index) => (/(^|[:,[-])\s*&[\w-]+/.test(line) ? [index] : []));
  if (anchors.length === 0) return false;
  const endOf = (start: number): number => {
    const indent = lines[start]!.search(/\S/);
    const end = lines.findIndex(
      (line, index) => index > start && /\S/.test(line) && line.search(/[^\s-]/) <= indent,
    );
    return end < 0 ? lines.length : end;
  };
  const own = (lineOf(files, file, path.map(toText)) ?? 1) - 1;
  return anchors.some((anchor) => (anchor >= own ? anchor < endOf(own) : own < endOf(anchor)));
}

function appsByValuesFile(workspace: Workspace): Map<string, Set<string>> {
  const apps = new Map<string, Set<string>>();
  for (const { name, sources } of selectReleases(workspace)) {
    const files = sources
      .filter(isChartSource)
      .flatMap(({ values }) => values.flatMap(pathsOfEntry).flatMap(spellingsOf));
    for (const file of files) remembered(apps, file, () => new Set()).add(name);
  }
  return apps;
}
