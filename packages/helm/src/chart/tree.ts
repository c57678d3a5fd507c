import { toBytes, type Dict } from '@nx-manifests/gotemplate';
import type { Chart } from './chart';
import { accepts, importPaths, linkTarget } from './dependency';
import type { ChartDependency } from './metadata';
import { coalesce, fillMap, type ValuesTree } from '../values/coalesce';
import { copyValues, valueAt } from '../values/merge';

/** A chart's part in one render: under its alias, and with the subcharts that are switched on. */
export interface ChartNode extends ValuesTree {
  readonly chart: Chart;
  /** Those that are switched on, each named by its alias. */
  readonly dependencies: readonly ChartDependency[];
  readonly children: readonly ChartNode[];
}

export function chartTree(chart: Chart, overrides: Dict): ChartNode {
  return withImports(select(nodeOf(chart), overrides, ''));
}

/** The `.Values` of the root chart, without rendering. A private copy. */
export function resolveValues(chart: Chart, overrides: Dict): Dict {
  return coalesce(chartTree(chart, overrides), overrides, 'deletes');
}

/** Parents before their children. */
export function nodesOf(node: ChartNode): ChartNode[] {
  return [node, ...node.children.flatMap(nodesOf)];
}

function nodeOf(chart: Chart, name = chart.metadata.name): ChartNode {
  const children = chart.subcharts.map((subchart) => nodeOf(subchart));
  return {
    chart,
    name: toBytes(name),
    defaults: chart.values,
    dependencies: chart.metadata.dependencies,
    children,
  };
}

/** Applies aliases, tags and conditions. `prefix` is the chart's place in the root's values. */
function select(node: ChartNode, overrides: Dict, prefix: string): ChartNode {
  // Helm stops at a chart without the key `dependencies`, whatever its subcharts declare.
  if (node.chart.metadata.dependenciesFile === undefined && node.dependencies.length === 0) return node;
  const candidates = withAliases(node);
  const tree = { ...node, children: candidates };
  // Merging costs a copy, so it is done only where it can switch something off or be refused.
  const matters = hasSwitches(node) || hasNullSection(tree, overrides);
  const values = matters ? coalesce(tree, overrides, 'deletes') : overrides;
  const named = node.dependencies.map((dependency) => ({
    ...dependency,
    name: dependency.alias ?? dependency.name,
    enabled: isEnabled(dependency, values, prefix),
  }));
  const children = candidates
    .filter((child) => !named.some(({ name, enabled }) => !enabled && toBytes(name) === child.name))
    .map((child) => select(child, values, `${prefix}${child.name}.`));
  return { ...node, dependencies: named.filter(({ enabled }) => enabled), children };
}

function hasSwitches({ dependencies, children }: ChartNode): boolean {
  return (
    dependencies.some(({ condition, tags }) => condition || tags.length > 0) || children.some(hasSwitches)
  );
}

function hasNullSection({ children }: ChartNode, values: Dict): boolean {
  return children.some((child) => {
    const section = values.get(child.name);
    return section === null || (section instanceof Map && hasNullSection(child, section));
  });
}

/** Subcharts that no dependency accepts come first, under their own names. */
function withAliases({ chart: parent, dependencies, children }: ChartNode): ChartNode[] {
  const matches = dependencies.map((dependency) =>
    children.filter(
      ({ chart }) => (dependency.version || chart.isLinked) && accepts(dependency, chart.metadata),
    ),
  );
  const undeclared = children.filter((child) => !matches.some((found) => found.includes(child)));
  const declared = dependencies.flatMap((dependency, index) => {
    const found = matches[index] ?? [];
    const child = found.find(({ chart }) => chart.path === linkTarget(parent.path, dependency)) ?? found[0];
    return child ? [{ ...child, name: dependency.alias ?? child.name }] : [];
  });
  return [...undeclared, ...declared];
}

/** The first condition that is a boolean decides. Failing that, tags switch it off only if none is true. */
function isEnabled({ condition = '', tags }: ChartDependency, values: Dict, prefix: string): boolean {
  for (const path of toBytes(condition.trim()).split(',')) {
    const value = path && valueAt(values, prefix + path);
    if (typeof value === 'boolean') return value;
  }
  const table = values.get('tags');
  const states = table instanceof Map ? tags.map((tag) => table.get(toBytes(tag))) : [];
  return states.includes(true) || !states.includes(false);
}

/**
 * A chart with dependencies takes their defaults into its own, whether it imports any or not, and lays
 * what it imports beneath. Overrides play no part in that, so they are never imported.
 */
function withImports(selected: ChartNode): ChartNode {
  const node = { ...selected, children: selected.children.map(withImports) };
  if (node.dependencies.length === 0) return node;
  const merged = coalesce(node, new Map(), 'stays');
  const imported: Dict = new Map();
  for (const dependency of node.dependencies) {
    for (const { child, parent } of importPaths(dependency)) {
      const table = valueAt(merged, toBytes(`${dependency.name}.${child}`));
      if (!(table instanceof Map)) continue;
      addImport(imported, nestUnder(toBytes(parent), table.size > 0 ? table : new Map()));
    }
  }
  if (imported.size === 0) return { ...node, defaults: merged };
  const defaults = copyValues(merged);
  fillMap(defaults, imported, 'stays');
  return { ...node, defaults };
}

/** The earlier import wins. Helm copies only empty tables, so two imports to one place change both their sources. */
function addImport(imported: Dict, table: Dict): void {
  for (const [key, value] of imported) if (value === null) table.set(key, null);
  for (const [key, value] of [...table]) {
    const earlier = imported.get(key);
    if (earlier === undefined) imported.set(key, value);
    else if (earlier instanceof Map && value instanceof Map) addImport(earlier, value);
  }
}

function nestUnder(path: string, table: Dict): Dict {
  return path === '.'
    ? table
    : path.split('.').reduceRight<Dict>((inner, key) => new Map([[key, inner]]), table);
}
