import { memoize, remembered } from '@nx-manifests/core';
import {
  parseTemplate,
  TemplateError,
  toBytes,
  type ByteString,
  type ParsedTemplate,
  type Template,
  type Value,
} from '@nx-manifests/gotemplate';
import type { Chart } from '../chart/chart';
import { importPaths } from '../chart/dependency';
import { parseFile, templateFunctions } from '../render/templates/functions';
import { Analysis, TooComplex } from './analysis';
import { entryOf, useWhole, type ChartScope, type Shapes } from './shapes';
import { Reads, Slot, ValuesUsage } from './usage';

interface ScopedChart {
  readonly chart: Chart;
  readonly scope: ChartScope;
}

/**
 * The values that a chart and its subcharts can read, whatever is switched on. Where that cannot be told, a value counts
 * as read. `values` are searched for templates that `tpl` may render.
 */
export function valuesUsage(root: Chart, values: readonly Value[]): ValuesUsage {
  const log = logs(outlineOf(root));
  const charts = scopedCharts(root, log.scope);
  try {
    const analysis = new Analysis(definesOf(charts), log);
    charts.forEach(readByHelm);
    followTemplates(analysis, charts, [...values, ...charts.map(({ chart }) => chart.values)]);
    return analysis.summary.reads.toUsage();
  } catch (error) {
    // A subchart that is switched off may have a template that does not parse.
    if (!(error instanceof TooComplex || error instanceof TemplateError)) throw error;
    return Object.assign(new ValuesUsage(), { isWhole: true });
  }
}

/** Apps whose subcharts have the same names get the same `$`, so that they can share what a helper reads from it. */
const logs = memoize((): { current: Reads; readonly scope: ChartScope } => {
  const log = { current: new Reads() };
  return Object.assign(log, {
    scope: { type: 'scope', values: new Slot(log), subcharts: new Map() } as const,
  });
});

function outlineOf(chart: Chart): string {
  return chart.subcharts
    .map((subchart) => `${sectionsOf(chart, subchart).join()}(${outlineOf(subchart)})`)
    .join();
}

/** The keys under which a subchart gets its values: its aliases, or else its name. */
export function sectionsOf({ metadata }: Chart, subchart: Chart): ByteString[] {
  const declared = metadata.dependencies.filter(({ name }) => name === subchart.metadata.name);
  return (
    declared.length > 0 ? declared.map(({ alias, name }) => alias ?? name) : [subchart.metadata.name]
  ).map(toBytes);
}

function scopedCharts(chart: Chart, scope: ChartScope): ScopedChart[] {
  const below = chart.subcharts.flatMap((subchart) =>
    sectionsOf(chart, subchart).flatMap((key) => {
      const inner = remembered(scope.subcharts, key, (): ChartScope => ({
        type: 'scope',
        values: scope.values.read(key),
        parent: scope,
        subcharts: new Map(),
      }));
      return scopedCharts(subchart, inner);
    }),
  );
  return [{ chart, scope }, ...below];
}

/** Helm itself reads conditions, tags and what is imported. */
function readByHelm({ chart, scope }: ScopedChart): void {
  const read = (path: string): void =>
    useWhole(
      toBytes(path.trim())
        .split('.')
        .reduce<Shapes>((shapes, key) => entryOf(shapes, key), entryOf([scope], 'Values')),
    );
  for (const dependency of chart.metadata.dependencies) {
    const section = dependency.alias ?? dependency.name;
    dependency.condition?.split(',').forEach(read);
    for (const { child } of importPaths(dependency)) read(`${section}.${child}`);
    let root = scope;
    while (root.parent) root = root.parent;
    for (const tag of dependency.tags) root.values.read('tags').read(toBytes(tag)).readWhole();
  }
  scope.values.read('exports').readWhole();
  // An empty subchart stands in for one that is not at hand.
  if (scope.parent && chart.templates.length + chart.subcharts.length + chart.values.size === 0)
    useWhole([scope]);
}

function definesOf(charts: readonly ScopedChart[]): Map<ByteString, Template[]> {
  const defines = new Map<ByteString, Template[]>();
  for (const file of new Set(charts.flatMap(({ chart }) => chart.templates))) {
    for (const [name, template] of parseFile(file).defines)
      remembered(defines, name, () => []).push(template);
  }
  return defines;
}

function followTemplates(analysis: Analysis, charts: readonly ScopedChart[], values: readonly Value[]): void {
  for (const { chart, scope } of charts) {
    for (const file of chart.templates) analysis.follow(parseFile(file).root, [scope]);
  }
  const contexts = analysis.summary.tplContexts;
  if (contexts.length === 0) return;
  const files = charts.flatMap(({ chart }) => chart.files.filter(({ name }) => !/^crds\/|\.md$/.test(name)));
  const texts = new Set([
    ...analysis.summary.templateTexts,
    ...values.flatMap(templatesIn),
    ...files.flatMap((file) => templatesIn(file.bytes())),
  ]);
  for (const text of texts) {
    const parsed = parsedIfTemplate(text);
    for (const template of parsed ? [parsed.root, ...parsed.defines.values()] : [])
      analysis.follow(template, contexts);
    if (!parsed) readNamedValues(text, contexts);
  }
}

function templatesIn(value: Value): ByteString[] {
  if (value instanceof Map) return [...value].flat().flatMap(templatesIn);
  if (Array.isArray(value)) return value.flatMap(templatesIn);
  return typeof value === 'string' && value.includes('{{') ? [value] : [];
}

function parsedIfTemplate(text: ByteString): ParsedTemplate | undefined {
  try {
    return parseTemplate({ name: 'tpl', text }, templateFunctions);
  } catch (error) {
    if (error instanceof TemplateError) return undefined;
    throw error;
  }
}

/** For a text that does not parse alone, but may as a part of a larger one. */
function readNamedValues(text: ByteString, contexts: Shapes): void {
  for (const [path] of text.matchAll(/\.Values(\.\w+)*/g)) {
    useWhole(
      path
        .split('.')
        .slice(1)
        .reduce((shapes, key) => entryOf(shapes, key), contexts),
    );
  }
}
