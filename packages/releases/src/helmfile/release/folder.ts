// Helmfile makes a chart of a kustomization, or of a folder of manifests.
import { baseName, childPath } from '@nx-manifests/core';
import type { ChartSource, KustomizationFields, ReleaseSource } from '@nx-manifests/workspace';
import type { Inputs } from '../context/inputs';
import { Skip } from '../context/unknown';
import type { Folder } from './chart';
import { warnIgnored, type Content, type ReleaseContext } from './context';
import { textFields, withoutEmpty } from './patches';
import { valuesAsWritten } from './values';

const EDITS = ['namespace', 'namePrefix', 'nameSuffix', 'images'];
/** These would count as a part of the chart that holds the `dependencies`. */
const CHART_PARTS = ['values.yaml', 'values.yml', 'values.schema.json', 'charts'];

/** `chart` holds what the release would give to a chart. Only its `dependencies` can use that. */
export function folderContent(
  context: ReleaseContext,
  { engine, directory }: Folder,
  chart: ChartSource,
  content: Omit<Content, 'sources'>,
): Content {
  const { inputs, release } = context;
  const others = chart.added ? [dependenciesBeside(inputs, directory, chart)] : [];
  if (engine === 'directory') {
    if (!chart.added && chart.values[0])
      warnIgnored(context, release, `these values have no effect, since ${directory} holds plain manifests`);
    return {
      ...content,
      filledNamespace: content.filledNamespace ?? (release.get('namespace').text() || undefined),
      sources: [manifestsIn(inputs, directory), ...others],
    };
  }
  const edits = kustomizeEdits(context, chart);
  const source = { engine, directory, liftsLoadRestriction: true };
  if (!edits) return { ...content, sources: [source, ...others] };
  if (directory === '.') throw new Skip("it edits a kustomization that lies in the workspace's root");
  return { ...content, sources: [{ ...source, edits, isBase: true }, ...others] };
}

function dependenciesBeside(inputs: Inputs, directory: string, chart: ChartSource): ChartSource {
  const part = inputs.list(directory)?.find(({ name }) => CHART_PARTS.includes(name));
  if (part) throw new Skip(`it adds 'dependencies' to ${directory}, which has ${part.name} but is no chart`);
  return { ...chart, overlay: { directory, name: baseName(directory) } };
}

/** The files become templates, so Helm passes over those that it takes for helpers or for hidden. */
function manifestsIn(inputs: Inputs, directory: string): ReleaseSource {
  const passedOver = (folder: string, prefix: string): string[] =>
    (inputs.list(folder) ?? []).flatMap(({ name, isDirectory }) => {
      const path = childPath(folder, name);
      if (isDirectory) return passedOver(path, `${prefix}${name}/`);
      if (name.endsWith('.gotmpl')) throw new Skip(`its folder of manifests holds the template ${path}`);
      if (prefix === '' && /^(kustomization\.yml|Kustomization)$/.test(name))
        throw new Skip(`Helmfile would not build ${path}, since it looks only for kustomization.yaml`);
      return name.startsWith('_') ? (prefix + name).replace(/[\\*?[\]{},]/g, '\\$&') : [];
    });
  const exclude = `{${['.*', ...passedOver(directory, '')].join(',')}}`;
  return { engine: 'directory', directory, recurse: true, include: '{*.yaml,*.yml}', exclude };
}

/** The values of a release whose chart is a kustomization can only set these fields of it. */
function kustomizeEdits(context: ReleaseContext, chart: ChartSource): KustomizationFields | undefined {
  const { release } = context;
  if (chart.values.some(({ kind }) => kind === 'set'))
    release.get('set').fail("Helmfile cannot apply 'set' to a kustomization", "use 'values'");
  const entries = chart.values.flatMap((entry) =>
    entry.kind === 'file' || entry.kind === 'inline' ? entry : [],
  );
  const fields = valuesAsWritten(context, entries).flatMap((values) => [...values.entries()]);
  const merged = release.get('values').with(new Map(fields));
  const unused = [...merged.entries().keys()].find((key) => !EDITS.includes(key));
  if (unused !== undefined && !chart.added)
    warnIgnored(
      context,
      merged,
      `a kustomization takes no values but ${EDITS.join(', ')}, so the others have no effect`,
    );
  return withoutEmpty({
    namespace: release.get('namespace').text() || merged.get('namespace').text(),
    namePrefix: merged.get('namePrefix').text(),
    nameSuffix: merged.get('nameSuffix').text(),
    images: merged.get('images').items().map(textFields),
  });
}
