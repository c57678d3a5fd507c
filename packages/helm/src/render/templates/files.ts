import { compareBytes, toBytes, type ByteString, type Dict } from '@nx-manifests/gotemplate';
import type { ChartFile } from '../../chart/chart';
import { valueAt } from '../../values/merge';
import type { ChartNode } from '../../chart/tree';
import type { Capabilities } from '../objects/capabilities';
import { chartObject, dictOf } from '../objects/chart';
import { filesObject } from '../objects/files';
import { ValuesView } from '../../values/view';

/** A template in its place in one render. */
export interface TemplateFile {
  /** Helm's name for it, such as `web/charts/db/templates/service.yaml`. */
  readonly name: ByteString;
  readonly file: ChartFile;
  readonly node: ChartNode;
  /** Helm's name for its chart, such as `web/charts/db`. */
  readonly chartName: ByteString;
  /** The `.` that all templates of its chart share. */
  readonly scope: Dict;
}

/** What every chart of a render sees. */
export interface SharedObjects {
  readonly Release: Dict;
  readonly Capabilities: Capabilities;
}

export function isPartial(name: string): boolean {
  return name[name.lastIndexOf('/') + 1] === '_';
}

/** `NOTES.txt` is rendered, because it can fail the render, but its text is not part of the output. */
export function isNotes(name: string): boolean {
  return name.endsWith('NOTES.txt');
}

function depthOf(path: string): number {
  let depth = 1;
  for (let slash = path.indexOf('/'); slash >= 0; slash = path.indexOf('/', slash + 1)) depth++;
  return depth;
}

/**
 * The templates in the order in which Helm parses and runs them: the deepest path first, then by name in
 * reverse. The last definition of a name wins, so a chart overrides its subcharts.
 */
export function templateFiles(root: ChartNode, values: Dict, shared: SharedObjects): TemplateFile[] {
  const byName = new Map<ByteString, TemplateFile & { depth: number }>();
  const visit = (node: ChartNode, chartName: ByteString, own: Dict): Dict => {
    const subcharts: Dict = new Map();
    const scope = dictOf({
      ...shared,
      Values: new ValuesView(own),
      Chart: chartObject(node, node === root),
      Files: filesObject(node.chart),
      Subcharts: subcharts,
    });
    for (const child of node.children) {
      // Helm reads the name as a path here, so a subchart with a dot in its name does not get its values.
      const section = valueAt(own, child.name);
      const childName = `${chartName}/charts/${child.name}`;
      subcharts.set(child.name, visit(child, childName, section instanceof Map ? section : new Map()));
    }
    // In Helm, `.Subcharts.x` is a plain map. The templates of `x` get the same map, but with the type
    // `Values`.
    const view = new ValuesView(scope);
    const chartDepth = depthOf(chartName);
    for (const file of node.chart.templates) {
      if (node.chart.metadata.type === 'library' && !isPartial(file.name)) continue;
      const name = `${chartName}/${toBytes(file.name)}`;
      byName.set(name, { name, file, node, chartName, scope: view, depth: chartDepth + depthOf(file.name) });
    }
    return scope;
  };
  visit(root, root.name, values);
  return [...byName.values()].sort((a, b) => b.depth - a.depth || compareBytes(b.name, a.name));
}
