import { DiagnosticError, unlessFaulty } from '@nx-manifests/core';
import {
  hasDigest,
  isArchiveAddress,
  LOCK_FILE,
  parsePins,
  pinKey,
  publicAddress,
  storePathOf,
  type ChartPins,
} from '@nx-manifests/downloads';
import type { ChartPlace, RemoteChart } from './release/source';
import type { Workspace } from './workspace';

const verified = new WeakSet<Buffer>();

/** A remote chart, with its copy on disk if it has one: in a mirror's folder, or else in the store. */
export function placeOfRemote(workspace: Workspace, remote: RemoteChart): ChartPlace {
  const mirrored = workspace.links.mirrored.find(remote);
  if (mirrored) return { remote, chart: mirrored };
  const stored = storedArchiveOf(workspace, remote);
  return { remote, chart: stored && unlessFaulty(() => workspace.files.isFile(stored)) ? stored : undefined };
}

/**
 * The path that the lock gives a chart in the store, whether or not it has been downloaded. There is none for a chart
 * that the lock does not pin, or that a mirror's folder holds.
 */
export function storedArchiveOf(workspace: Workspace, remote: RemoteChart): string | undefined {
  if (workspace.links.mirrored.find(remote)) return undefined;
  const pin = unlessFaulty(() => workspace.derived(readPins))?.get(pinKey(remote));
  return pin && storePathOf(pin);
}

/** Throws unless a remote chart has a copy on disk, and one in the store is the one that the lock pins. */
export function checkRemoteCopy(workspace: Workspace, { remote, chart }: ChartPlace): void {
  if (!remote || (chart && chart !== storedArchiveOf(workspace, remote))) return;
  const pin = workspace.derived(readPins).get(pinKey(remote));
  const content = chart && workspace.files.read(chart);
  if (!pin || !content) {
    const mirror = workspace.links.mirrored.folderFor(remote);
    throw new DiagnosticError({
      code: 'missing-dependency',
      message: `${describeRemote(remote)} has not been downloaded`,
      notes: [
        'run `nx-manifests deps` to download it',
        ...(mirror ? [`or add it to the mirror ${mirror}`] : []),
      ],
    });
  }
  if (!verified.has(content) && !hasDigest(content, pin.digest)) {
    throw new DiagnosticError({
      code: 'digest-mismatch',
      message: `this archive does not have the digest that ${LOCK_FILE} pins`,
      location: { file: chart },
      notes: ['run `nx-manifests deps` to download it again'],
    });
  }
  verified.add(content);
}

export function describeRemote({ repository, name, version }: RemoteChart): string {
  const address = publicAddress(repository);
  return isArchiveAddress(repository)
    ? `the chart ${address}`
    : `the chart ${name} ${version} from ${address}`;
}

function readPins({ files }: Workspace): ChartPins {
  return parsePins(files.read(LOCK_FILE));
}
