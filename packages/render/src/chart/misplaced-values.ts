import { isWithin, nearest, remembered, type Diagnostic } from '@nx-manifests/core';
import { toText, type Chart, type Dict } from '@nx-manifests/helm';
import { lineOf, ownFolderOf, type Workspace } from '@nx-manifests/workspace';
import { ownDefaults } from './defaults';
import type { ChartPart } from './plan-chart';

/** The text of a chart's own templates, or null if they may read any value. */
const closedTexts = new WeakMap<Chart['templates'], string | null>();

/**
 * A chart that wraps another passes on only the values under that chart's key. Values that were copied from the
 * wrapped chart's manual to the top level have no effect, and its defaults are rendered instead.
 */
export function misplacedValuesWarnings(
  workspace: Workspace,
  part: ChartPart,
  chart: Chart,
  app: string,
): Diagnostic[] {
  const wrapped = chart.subcharts.filter(({ metadata }) => metadata.type !== 'library');
  if (wrapped.length === 0 || part.layers?.isEmpty === false) return [];
  const ownText = remembered(closedTexts, chart.templates, () => {
    const text = chart.templates.map((template) => template.bytes()).join('\n');
    return passesValuesOn(text) ? null : text;
  });
  if (ownText === null) return [];
  const sections = wrapped.flatMap((subchart) => keysOf(chart, subchart).map((key) => ({ key, subchart })));
  const switches = chart.metadata.dependencies.flatMap(({ condition = '' }) =>
    condition.split(',').map((path) => path.trim().split('.')[0]),
  );
  const taken = [
    'global',
    'tags',
    ...switches,
    ...chart.subcharts.flatMap((subchart) => keysOf(chart, subchart)),
  ];
  // A file that other apps read too may hold keys for them.
  const isOwn = (file: string): boolean => isWithin(file, ownFolderOf(part.source)) || file.includes(app);
  const layers = [
    ...ownDefaults(workspace, part, chart),
    ...part.valuesFiles.filter(isOwn).map((file) => ({ file, values: workspace.values.read(file) })),
  ];
  const hasSection = (values: Dict): boolean => sections.some(({ key }) => values.has(key));

  return layers.flatMap(({ file, values }) => {
    return [...values.keys()].flatMap((key) => {
      if (taken.includes(key) || ownText.includes(key)) return [];
      const text = workspace.files.read(file)?.toString() ?? '';
      // With anchors in use, a key may be there only for its aliases. `tpl` may name it too.
      if (/(^|\s)&\w/.test(text) && hasSection(values)) return [];
      if (layers.some((layer) => workspace.files.read(layer.file)?.includes(`.Values.${key}`))) return [];
      const meant = sections.find(({ subchart }) => subchart.metadata.name === key)?.key;
      const owner = sections.find(({ subchart }) => subchart.values.has(key));
      const guess =
        meant ??
        (owner
          ? undefined
          : nearest(
              key,
              sections.map((section) => section.key),
            ));
      const isBareWrapper = ownText === '' && !hasSection(values);
      if (!guess && !owner && !isBareWrapper) return [];
      const section = guess ?? (owner ?? sections[0]!).key;
      return {
        code: 'misplaced-values',
        message: `'${toText(key)}' has no effect: the dependency reads only the values under '${section}'`,
        location: { file, line: lineOf(workspace.files, file, [toText(key)]) },
        notes: [guess ? `rename the key to '${guess}'` : `move it under '${section}:'`],
      };
    });
  });
}

/** The keys under which a subchart gets its values: its aliases, or else its name. */
function keysOf({ metadata }: Chart, subchart: Chart): string[] {
  const declared = metadata.dependencies.filter(({ name }) => name === subchart.metadata.name);
  return declared.length > 0 ? declared.map(({ alias, name }) => alias ?? name) : [subchart.metadata.name];
}

/** Whether templates use the values as a whole, or call a named template of another chart, which may read any. */
function passesValuesOn(text: string): boolean {
  if (/\.Values\b(?!\.)/.test(text)) return true;
  const defined = [...text.matchAll(/\bdefine\s+"([^"]+)"/g)].map(([, name]) => name);
  for (const [, name] of text.matchAll(/\{\{[^}]*?\b(?:include|template)\s+(?:"([^"]+)"|[($])/g))
    if (!defined.includes(name)) return true;
  return false;
}
