import { childPath } from '@nx-manifests/core';
import type { AddedChart, Release } from '@nx-manifests/workspace';
import type { Inputs } from '../context/inputs';
import { Skip } from '../context/unknown';
import type { Node } from '../yaml/node';
import { lockedVersion, placeOfChart } from './chart';
import type { ReleaseContext } from './context';
import { withLists } from './expressions';
import { allowOnly, checkFields } from './fields';
import { flagsOf } from './flags';
import { kustomizeEdits, patchesOf } from './patches';
import { valuesOf } from './values';

export type Content = Pick<Release, 'namespace' | 'sources' | 'inclusions' | 'postRenderers'>;

/** What a release that is deployed renders from. */
export function contentOf(written: ReleaseContext): Content {
  const { inputs, state } = written;
  checkFields(state.fields, state.environment.name, written.release);
  const release = withOverrides({ ...written, release: withLists(written) });
  const context = { inputs, state, release };
  const namespace = release.get('namespace').text() || 'default';
  const place = placeOfChart(context, release.get('chart'), release.get('version').text());
  const { values, secrets } = valuesOf(context);
  const { options, sets, inclusions } = flagsOf(context);
  const added = release
    .get('dependencies')
    .items()
    .map((item) => addedChart(context, item));
  const edits =
    'engine' in place && place.engine === 'kustomize' ? kustomizeEdits(context, [...values, ...secrets]) : [];
  const postRenderers = [...edits, ...patchesOf(context, values)];
  const shared = {
    namespace,
    inclusions,
    postRenderers: postRenderers.length > 0 ? postRenderers : undefined,
  };

  if (!('engine' in place)) {
    const source = {
      engine: 'builtin',
      ...place,
      releaseName: release.get('name').text(),
      namespace,
      ...options,
    } as const;
    return {
      ...shared,
      sources: [
        { ...source, added: added.length > 0 ? added : undefined, values: [...values, ...secrets, ...sets] },
      ],
    };
  }
  if (added.length > 0) throw new Skip(`it adds 'dependencies' to ${place.directory}, which is no chart`);
  if (place.engine === 'kustomize')
    return { ...shared, sources: [{ engine: 'kustomize', directory: place.directory }] };
  refuseTemplates(inputs, place.directory);
  return {
    ...shared,
    sources: [{ engine: 'directory', directory: place.directory, recurse: true, include: '{*.yaml,*.yml}' }],
  };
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

function addedChart(context: ReleaseContext, item: Node): AddedChart {
  allowOnly(item, ['chart', 'version', 'alias']);
  const place = placeOfChart(context, item.get('chart'), item.get('version').text());
  if ('engine' in place) return item.fail(`${place.directory} has no Chart.yaml`);
  return { ...place, alias: item.get('alias').text() || undefined };
}

function refuseTemplates(inputs: Inputs, directory: string): void {
  for (const { name, isDirectory } of inputs.list(directory) ?? []) {
    const path = childPath(directory, name);
    if (isDirectory) refuseTemplates(inputs, path);
    else if (name.endsWith('.gotmpl')) throw new Skip(`its folder of manifests holds the template ${path}`);
  }
}
