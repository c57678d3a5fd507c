import { joinPath, leadsOutside } from '@nx-manifests/core';
import {
  mirroredFolder,
  placeOfRemote,
  plainAddress,
  type ChartPlace,
  type RemoteChart,
} from '@nx-manifests/workspace';
import { checkoutOf, pathInCheckout } from '../declared/repositories';
import type { Root } from '../declared/root';
import { Skip, type Field } from '../declared/field';
import { EXACT_VERSION } from '../declared/exact-version';

/** A folder of a repository that is on disk. */
export interface FolderPlace {
  /** The repository's root, from the workspace's. */
  readonly checkout: string;
  /** From the repository's root. */
  readonly path: string;
  /** The same folder, from the workspace's root. */
  readonly directory: string;
}

export type SourcePlace = FolderPlace | ChartPlace;

export function placeOfSource(root: Root, source: Field): SourcePlace {
  const remote = remoteChartOf(root, source);
  if (remote) return placeOfRemote(root.workspace, remote);
  const written = source.get('path');
  const checkout = checkoutOfSource(root, source);
  const path = joinPath('.', written.text() || '.');
  if (leadsOutside(path))
    written.fail(`'${written.label}' must be a relative path inside the repository, not '${written.text()}'`);
  return { checkout, path, directory: pathInCheckout(root, checkout, path) };
}

export function checkoutOfSource(root: Root, source: Field): string {
  const checkout = checkoutOf(root, addressOf(source), source.get('targetRevision').text());
  if ('skipReason' in checkout) throw new Skip(checkout.skipReason);
  return checkout.folder;
}

function addressOf(source: Field): string {
  return source.get('repoURL').text().trim() || source.fail(`'${source.label}' has no 'repoURL'`);
}

function remoteChartOf({ workspace }: Root, source: Field): RemoteChart | undefined {
  const address = addressOf(source).replace(/\/+$/, '');
  const name = source.get('chart').text();
  const version = source.get('targetRevision').text() || '*';
  if (name.split(/[/\\]/).includes('..')) source.get('chart').fail(`'${name}' is not the name of a chart`);
  if (!address.startsWith('oci://')) {
    // A chart repository without a scheme is an OCI registry.
    const repository = address.includes('://') ? address : `oci://${address}`;
    if (!name) return undefined;
    return repository === address
      ? { repository, name, version }
      : artifact(`${repository}/${name}`, version);
  }
  if (name) return artifact(address.endsWith(`/${name}`) ? address : `${address}/${name}`, version);

  const mirrored = mirroredFolder(workspace.settings.mirrors, address);
  if (mirrored && workspace.files.list(mirrored)) return undefined;
  const isWhole = joinPath('.', source.get('path').text() || '.') === '.';
  const isOtherKind = ['kustomize', 'directory', 'plugin'].some((key) => source.get(key).isPresent);
  if (isWhole && !isOtherKind && (source.get('helm').isPresent || EXACT_VERSION.test(version)))
    return artifact(address, version);
  throw new Skip(
    `it comes from the OCI artifact ${plainAddress(address)} ('mirrors' can name a folder for it)`,
  );
}

function artifact(address: string, version: string): RemoteChart {
  const slash = address.lastIndexOf('/');
  return { repository: address.slice(0, slash), name: address.slice(slash + 1), version };
}
