import { toBytes, type Dict } from '@nx-manifests/gotemplate';
import type { Chart } from './chart';
import { accepts, importPaths, linkTarget } from './dependency';
import type { ChartDependency } from './metadata';
import { coalesce, fillMap, type ValuesTree } from '../values/coalesce';
import { copyValues, valueAt } from '../values/merge';

/** A chart as one render uses it: named by its alias, and with only its enabled subcharts. */
export interface ChartNode extends ValuesTree {
  readonly chart: Chart;
  /** Those that are switched on, each named by its alias. */
  readonly dependencies: readonly ChartDependency[];
  readonly children: readonly ChartNode[];
}

export function chartTree(chart: Chart, overrides: Dict): ChartNode {
  return withImports(select(nodeOf(chart), overrides, ''));
}

/** The `.Values` of the root chart, without rendering. The result is a copy that the caller may change. */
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
  // Merging the values copies them. So it is done only if the result could disable a subchart or cause an
  // error.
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

/** Subcharts that match no dependency come first, and keep their own names. */
function withAliases({ chart: parent, dependencies, children }: ChartNode): ChartNode[] {
  const matches = dependencies.map((dependency) => {
    const standIn = children.find(({ chart }) => chart.standsInFor?.includes(dependency));
    if (standIn) return [standIn];
    return children.filter(
      ({ chart }) => (dependency.version || chart.isLinked) && accepts(dependency, chart.metadata),
    );
  });
  const undeclared = children.filter((child) => !matches.some((found) => found.includes(child)));
  const declared = dependencies.flatMap((dependency, index) => {
    const found = matches[index] ?? [];
    const child = found.find(({ chart }) => chart.path === linkTarget(parent.path, dependency)) ?? found[0];
    return child ? [{ ...child, name: dependency.alias ?? child.name }] : [];
  });
  return [...undeclared, ...declared];
}

/**
 * The first condition whose value is a boolean decides. If there is none, the tags decide: they disable the
 * dependency if one of them is false and none is true.
 */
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
 * Applies `import-values`. A chart with dependencies merges their default values into its own, even if it
 * imports nothing. Imported values have lower priority than the chart's own. The user's overrides are not
 * looked at here, so they are never imported.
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

/**
 * If two imports set the same key, the earlier one wins. Helm copies a map here only if it is empty, so two
 * imports to the same place also change the maps that they came from.
 */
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
