import { baseName, childPath, DiagnosticError, remembered } from '@nx-manifests/core';
import { satisfies } from '@nx-manifests/helm';
import { placeOfRemote, plainAddress, type ChartPlace, type RemoteChart } from '@nx-manifests/workspace';
import { isAddress } from '../context/inputs';
import { Skip } from '../context/unknown';
import { addedRepository, ownRepository } from '../state/repositories';
import type { Node } from '../yaml/node';
import { parseNode } from '../yaml/parse';
import type { ReleaseContext } from './context';
import { settingOf } from './fields';

/** Helmfile also deploys a kustomization, or a folder of manifests, as if it were a chart. */
export interface Folder {
  readonly engine: 'kustomize' | 'directory';
  readonly directory: string;
}

export type Place = ChartPlace | Folder;

const DIGEST = /@(sha256:[\da-f]+)$/;
const ANY_PRERELEASE = '>0.0.0-0';

const locks = new WeakMap<Buffer, Node>();

/** Finds what a `chart` field names. */
export function placeOfChart(context: ReleaseContext, chart: Node, version: string): Place {
  const { inputs, state } = context;
  const written = chart.text() || chart.fail("a release needs a 'chart'");
  const repository = repositoryOf(context, written);
  if (written.startsWith('oci://') || repository?.get('oci').flag())
    return remotePlace(context, ociChart(written, repository, version));
  if (/^https?:\/\/[^?]*\.t(ar\.)?gz(\?|$)/.test(written))
    return remotePlace(context, {
      repository: written,
      name: baseName(written.replace(/\?.*/, '')),
      version: '',
    });

  const path = inputs.locate(state.directory, written);
  if (inputs.isFile(path)) return { chart: path };
  if (inputs.isFolder(path, '{Chart,kustomization}.yaml')) {
    const has = (name: string): boolean => inputs.isFile(childPath(path, name));
    if (has('Chart.yaml')) return { chart: path };
    return { engine: has('kustomization.yaml') ? 'kustomize' : 'directory', directory: path };
  }
  const [name, ...rest] = written.split('/');
  const listed = repository ?? (rest.length > 0 ? addedRepository(inputs, state, name!) : undefined);
  if (listed) {
    const address = listed.get('url').text() || listed.fail(`the repository '${name}' has no 'url'`);
    return remotePlace(context, { repository: address.replace(/\/+$/, ''), name: rest.join('/'), version });
  }
  if (
    rest.length === 1 &&
    !isAddress(written) &&
    !/^\.*$/.test(name!) &&
    !inputs.isFolder(inputs.locate(state.directory, name!))
  )
    throw new Skip(`its chart repository, '${name}', is not under 'repositories'`);
  inputs.list(path);
  throw new DiagnosticError({
    code: 'missing-chart',
    message: `there is no chart at ${path}`,
    location: chart.location,
  });
}

function repositoryOf({ state }: ReleaseContext, chart: string): Node | undefined {
  const name = /^([^/]+)\/[^/]/.exec(chart)?.[1];
  return name === undefined ? undefined : ownRepository(state, name);
}

function ociChart(written: string, repository: Node | undefined, version: string): RemoteChart {
  const registry = repository
    ?.get('url')
    .text()
    .replace(/^oci:\/\/|\/+$/g, '');
  const reference = repository ? `oci://${registry}${written.slice(written.indexOf('/'))}` : written;
  const digest = DIGEST.exec(reference)?.[1] ?? DIGEST.exec(version)?.[1];
  const [, address = '', name = '', tag = ''] =
    /^(.*)\/([^/:]*)(?::([^/]*))?$/.exec(reference.replace(DIGEST, '')) ?? [];
  return { repository: address, name, version: digest ?? (version || tag) };
}

function remotePlace({ inputs, state, release }: ReleaseContext, remote: RemoteChart): ChartPlace {
  const latest = settingOf(state.fields, release, 'devel').flag() ? ANY_PRERELEASE : '*';
  const place = placeOfRemote(inputs.workspace, { ...remote, version: remote.version || latest });
  const isMirrored = inputs.workspace.settings.mirrors.some(({ prefix }) =>
    `${plainAddress(remote.repository)}/`.startsWith(`${prefix}/`),
  );
  if (/^(https?|oci):\/\//.test(remote.repository) || isMirrored) return place;
  throw new Skip(
    `its chart repository, ${plainAddress(remote.repository)}, needs a Helm plugin ('mirrors' can name a folder for it)`,
  );
}

/** The release's version, as Helmfile's own lock file pins it if there is one. */
export function lockedVersion(context: ReleaseContext): string {
  const { inputs, state, release } = context;
  const [chart, version] = [release.get('chart').text(), release.get('version').text()];
  if (!repositoryOf(context, chart)) return version;
  const beside = `${baseName(state.file).replace(/(\.ya?ml)?(\.gotmpl)?$/, '')}.lock`;
  const file = inputs.locate(state.directory, state.fields.get('lockFilePath').text() || beside);
  const content = inputs.read(file);
  if (!content) return version;
  const names = [baseName(chart), chart.slice(chart.indexOf('/') + 1)];
  const pinned = remembered(locks, content, () => parseNode(inputs.text(file), (line) => ({ file, line })))
    .get('dependencies')
    .items()
    .filter((entry) => names.includes(entry.get('name').text()))
    .map((entry) => entry.get('version').text())
    .find((each) => satisfies(each, version || '*'));
  return (
    pinned ??
    release
      .get('chart')
      .fail(`${file} pins no version of ${chart} that fits this release`, 'run `helmfile deps`')
  );
}
