import { childPath, isWithin, joinPath, leadsOutside } from '@nx-manifests/core';
import { LOCK_FILE } from '@nx-manifests/downloads';
import { unpackArchive } from '@nx-manifests/helm';
import {
  escapeGlob,
  placeOfRemote,
  type ChartPlace,
  type RemoteChart,
  type ValuesEntry,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { Skip, type Field } from '../declared/field';
import { EXACT_VERSION } from '../declared/exact-version';
import { namespaceOf } from './applied';
import { treeOf } from './artifact-generator';
import { refuseFilteredChart } from './chart-files';
import { describeReference, readReference, specOf, type Context } from './context';
import type { Reference } from './objects';
import { FETCH_FIELDS, pathInTree } from './sources';

export interface FoundChart {
  readonly place: ChartPlace;
  /** What takes the place of its `values.yaml`. */
  readonly defaults: readonly ValuesEntry[];
}

const CHART_FIELDS =
  `chart version sourceRef valuesFiles valuesFile ignoreMissingValuesFiles reconcileStrategy`.split(' ');

/** The chart that a HelmRelease names with `chart` or `chartRef`. */
export function chartOfRelease(context: Context, spec: Field): FoundChart {
  const [template, chartRef] = [spec.get('chart'), spec.get('chartRef')];
  if (template.isPresent === chartRef.isPresent)
    spec.fail("a HelmRelease needs one of 'spec.chart' and 'spec.chartRef'");
  const namespace = namespaceOf(context.applied);
  if (template.isPresent) {
    template.allowOnly(['spec', 'metadata']);
    return readHelmChart(context, template.get('spec'), namespace);
  }
  const reference = readReference(chartRef, namespace);
  if (reference.kind === 'HelmChart')
    return readHelmChart(context, specOf(context, reference), reference.namespace);
  if (reference.kind === 'OCIRepository') return { place: ociChart(context, reference), defaults: [] };
  if (reference.kind === 'ExternalArtifact') return artifactChart(context, reference, chartRef);
  return chartRef
    .get('kind')
    .fail("'spec.chartRef.kind' must be OCIRepository, HelmChart or ExternalArtifact");
}

function readHelmChart(context: Context, spec: Field, namespace: string): FoundChart {
  spec.allowOnly([...CHART_FIELDS, ...FETCH_FIELDS]);
  const name = spec.get('chart').text() || spec.fail(`'${spec.label}' has no 'chart'`);
  const reference = readReference(spec.get('sourceRef'), namespace);
  const listed = [spec.get('valuesFile'), ...spec.get('valuesFiles').items()].filter((file) => file.text());
  const isOptional = spec.get('ignoreMissingValuesFiles').flag();
  const fileEntry = (path: string, file: Field): ValuesEntry => ({
    kind: 'file',
    path,
    isOptional,
    replacesDefaults: true,
    origin: file.origin(file.text()),
  });

  if (reference.kind !== 'HelmRepository') {
    const tree = treeOf(context, reference);
    if (tree.copies) throw new Skip(`its chart is a part of ${describeReference(reference)}`);
    const chart = pathInTree(context, tree, spec.get('chart'));
    const { files } = context.root.workspace;
    if (!files.isFile(chart) && !files.isFile(childPath(chart, 'Chart.yaml'))) {
      context.needs.globs.push(escapeGlob(chart), escapeGlob(childPath(chart, 'Chart.yaml')));
      spec.get('chart').fail(`there is no chart at ${chart}`);
    }
    refuseFilteredChart(context, chart, tree.ignore);
    return {
      place: { chart },
      defaults: listed.map((file) => fileEntry(pathInTree(context, tree, file), file)),
    };
  }

  const repository = specOf(context, reference);
  repository.allowOnly(['url', 'type', ...FETCH_FIELDS]);
  const url = urlOf(repository);
  if (name.split(/[/\\]/).includes('..')) spec.get('chart').fail(`'${name}' is not the name of a chart`);
  const version = spec.get('version').text() || '*';
  const remote = url.startsWith('oci://')
    ? inRegistry(`${url}/${name}`, version)
    : { repository: url, name, version };
  const place = placeOfRemote(context.root.workspace, remote);
  const { chart } = place;
  const defaults = listed.flatMap((file): ValuesEntry | [] => {
    const path = joinPath('.', file.text());
    if (leadsOutside(path)) file.fail(`'${file.label}' must be a path inside the chart`);
    context.needs.globs.push(LOCK_FILE);
    // Without its chart, the release fails and asks for the download.
    if (chart === undefined) return [];
    const archive = context.root.workspace.files.read(chart);
    if (!archive) return fileEntry(childPath(chart, path), file);
    context.needs.globs.push(escapeGlob(chart));
    const text = unpackArchive(archive, chart)
      .find((entry) => entry.name === path)
      ?.read()
      .toString();
    if (text === undefined) return isOptional ? [] : file.fail(`the chart ${name} has no file ${path}`);
    return { kind: 'inline', text, replacesDefaults: true, origin: file.origin(file.text()) };
  });
  return { place, defaults };
}

function ociChart(context: Context, reference: Reference): ChartPlace {
  const spec = specOf(context, reference);
  spec.allowOnly(['url', 'ref', 'layerSelector', ...FETCH_FIELDS]);
  const ref = spec.get('ref');
  ref.allowOnly(['tag', 'semver', 'semverFilter', 'digest']);
  const range = ref.get('semver').text();
  // A tag cannot hold `+`, so Helm writes `_`.
  const [tag = '', tagDigest] = (ref.get('tag').text() || 'latest').replaceAll('_', '+').split('@');
  const isVersion = EXACT_VERSION.test(tag);
  const place = placeOfRemote(
    context.root.workspace,
    inRegistry(urlOf(spec), range || (isVersion ? tag : '*')),
  );
  const choice =
    ((ref.get('digest').text() || tagDigest) && 'a digest') ||
    (range ? ref.get('semverFilter').text() && "'semverFilter'" : !isVersion && `the tag '${tag}'`);
  if (!choice || context.root.workspace.links.mirrored.find(place.remote!)) return place;
  throw new Skip(
    `${describeReference(reference)} chooses its chart by ${choice}, and not by a version ('mirrors' can name a folder that holds the chart)`,
  );
}

/** One folder of a repository, with any files merged into its `values.yaml` or put in its place. */
function artifactChart(context: Context, reference: Reference, chartRef: Field): FoundChart {
  const { files } = context.root.workspace;
  const [base, ...others] = treeOf(context, reference).copies ?? [];
  const valuesFile = base && childPath(base.to, 'values.yaml');
  const isWhole = base && !base.include && !base.exclude?.length && posix.dirname(base.to) === '.';
  if (
    !isWhole ||
    !files.isFile(childPath(base.from, 'Chart.yaml')) ||
    others.some(({ to }) => !isWithin(to, valuesFile!))
  )
    throw new Skip(`${describeReference(reference)} is more than one chart's folder and its values`);
  refuseFilteredChart(context, base.from, base.ignore);
  const all = [{ from: childPath(base.from, 'values.yaml'), merges: false }, ...others];
  const kept = others.length > 0 ? all.slice(all.findLastIndex(({ merges }) => !merges)) : [];
  const origin = chartRef.origin();
  return {
    place: { chart: base.from },
    defaults: kept.map(({ from }) => ({
      kind: 'file',
      path: from,
      isOptional: true,
      replacesDefaults: true,
      origin,
    })),
  };
}

function urlOf(spec: Field): string {
  const url = spec.get('url').text().replace(/\/+$/, '');
  return /^\w+:\/\/./.test(url)
    ? url
    : spec.get('url').fail("'spec.url' must be an address such as https://… or oci://…");
}

function inRegistry(address: string, version: string): RemoteChart {
  const slash = address.lastIndexOf('/');
  return { repository: address.slice(0, slash), name: address.slice(slash + 1), version };
}
