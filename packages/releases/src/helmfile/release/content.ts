import type { AddedChart, ChartSource } from '@nx-manifests/workspace';
import type { Node } from '../yaml/node';
import { lockedVersion, placeOfChart } from './chart';
import type { Content, ReleaseContext } from './context';
import { withLists } from './expressions';
import { allowOnly, checkFields } from './fields';
import { flagsOf } from './flags';
import { folderContent } from './folder';
import { patchesOf } from './patches';
import { builtInLabels } from './switches';
import { valuesOf } from './values';

/** What a release that is deployed renders from. */
export function contentOf(written: ReleaseContext): Content {
  const { inputs, state } = written;
  checkFields(state.fields, state.environment.name, written.release);
  const release = withBuiltInLabels(withOverrides({ ...written, release: withLists(written) }));
  const context = { inputs, state, release };
  const namespace = release.get('namespace').text() || 'default';
  const place = placeOfChart(context, release.get('chart'), release.get('version').text());
  const { values, secrets } = valuesOf(context);
  const patches = patchesOf(context, place, values);
  const filledNamespace = release.get('forceNamespace').text() || undefined;
  const isPrerendered = 'engine' in place || !!patches || !!filledNamespace;
  const { options, sets, inclusions } = flagsOf(context, isPrerendered);
  const added = release
    .get('dependencies')
    .items()
    .map((item) => addedChart(context, item));
  const chart: ChartSource = {
    engine: 'builtin',
    releaseName: release.get('name').text(),
    namespace,
    ...options,
    added: added.length > 0 ? added : undefined,
    values: [...values, ...secrets, ...sets],
    // A merge patch must find its resource, even if that is a test or a hook which is then left out.
    inclusions:
      patches && !release.get('strategicMergePatches').isBlank
        ? { ...inclusions, includeHooks: true, includeTests: true }
        : undefined,
  };
  const content = { namespace, inclusions, filledNamespace, postRenderers: patches && [patches] };
  if ('engine' in place) return folderContent(context, place, chart, content);
  return { ...content, sources: [{ ...chart, ...place, repeatsDefaults: isPrerendered || undefined }] };
}

/** The helmfile's own `namespace`, `kubeContext` and `chart`, and its lock, override the release's fields. */
function withOverrides(context: ReleaseContext): Node {
  const { state } = context;
  let { release } = context;
  if (release.get('chart').isBlank) release = release.withField('chart', release.get('directory'));
  release = release.withField(
    'version',
    release.get('version').withText(lockedVersion({ ...context, release })),
  );
  for (const key of ['namespace', 'kubeContext', 'chart'])
    if (!state.fields.get(key).isBlank) release = release.withField(key, state.fields.get(key));
  return release;
}

/** The templates in a release's files see these among `.Release.Labels`. Those in its fields do not. */
function withBuiltInLabels(release: Node): Node {
  const labels = Object.entries(builtInLabels(release)).reduce(
    (all, [key, text]) => all.withField(key, all.withText(text)),
    release.get('labels'),
  );
  return release.withField('labels', labels);
}

function addedChart(context: ReleaseContext, item: Node): AddedChart {
  allowOnly(item, ['chart', 'version', 'alias']);
  const place = placeOfChart(context, item.get('chart'), item.get('version').text());
  if ('engine' in place) return item.fail(`${place.directory} has no Chart.yaml`);
  return { ...place, alias: item.get('alias').text() || undefined };
}
