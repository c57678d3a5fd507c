import type { Diagnostic } from '@nx-manifests/core';
import { diagnosticOf } from '../dependencies/download';
import { Remote, type Download } from '../dependencies/remote';
import { digestOf, hasDigest } from '../digest';
import { fault } from '../fault';
import type { DownloadOptions } from '../options';
import {
  isArchiveAddress,
  LOCK_FILE,
  pinKey,
  publicAddress,
  type ChartPin,
  type ChartPins,
  type WantedChart,
} from './pins';
import { ChartStore, type StoreChanges } from './store';

export interface StoreOutcome extends StoreChanges {
  readonly chart: WantedChart;
  readonly error?: Diagnostic;
}

interface Run {
  readonly store: ChartStore;
  readonly pins: ChartPins;
  readonly remote: Remote;
  readonly options: DownloadOptions;
}

const NO_CHANGES: StoreChanges = { written: [], removed: [] };

/**
 * Brings charts into the store of the workspace at `root`, and pins them. One chart's failure does not stop the
 * others. Throws if the lock cannot be read.
 */
export async function fillStore(
  root: string,
  charts: readonly WantedChart[],
  options: DownloadOptions = {},
): Promise<StoreOutcome[]> {
  if (charts.length === 0) return [];
  const store = new ChartStore(root, options.update);
  const run = { store, pins: store.pins(), remote: new Remote(options), options };
  const outcomeOf = (chart: WantedChart): Promise<StoreOutcome> =>
    storeChart(chart, run).then(
      (changes) => ({ chart, ...changes }),
      (error) => ({ chart, ...NO_CHANGES, error: diagnosticOf(error) }),
    );
  try {
    return await Promise.all(
      [...new Map(charts.map((chart) => [pinKey(chart), chart])).values()].map(outcomeOf),
    );
  } finally {
    await run.remote.close();
  }
}

/** Uses the network only to move a range, or if the store lacks the pinned archive. */
async function storeChart(chart: WantedChart, run: Run): Promise<StoreChanges> {
  const { store, pins, remote, options } = run;
  const key = pinKey(chart);
  const own = pins.get(key);
  const locked = options.update && own?.version !== chart.version ? undefined : own;
  if (locked && store.holds(locked)) return NO_CHANGES;

  const identity = {
    repository: publicAddress(chart.repository),
    name: chart.name,
    requested: chart.version,
  };
  // Another range may have pinned the same version.
  const pinnedAt = (version: string): ChartPin | undefined =>
    locked ??
    [own ?? [], ...pins.values()]
      .flat()
      .find(
        (pin) => pin.repository === identity.repository && pin.name === chart.name && pin.version === version,
      );
  const accept = ({ archive }: Download, version: string): Promise<StoreChanges> => {
    checkPinnedDigest(archive, pinnedAt(version), options);
    return store.add(key, { ...identity, version, digest: digestOf(archive) }, archive);
  };

  if (isArchiveAddress(chart.repository)) {
    const download = await remote.downloadFrom(chart.repository, chart.name);
    return accept(download, download.metadata.version);
  }
  const source = remote.source(remote.expandAlias(chart.repository));
  const release = await source.find(chart.name, locked?.version ?? (chart.version || '*'));
  const known = pinnedAt(release.version);
  if (known && store.holds(known)) return store.add(key, { ...known, ...identity });
  return accept(await remote.download(source, chart.name, release), release.version);
}

function checkPinnedDigest(
  archive: Buffer,
  pin: ChartPin | undefined,
  { acceptDigest = [] }: DownloadOptions,
): void {
  if (!pin || [pin.digest, ...acceptDigest].some((digest) => hasDigest(archive, digest))) return;
  const actual = digestOf(archive);
  throw fault(
    'digest-mismatch',
    `the archive of version ${pin.version} does not match the digest in ${LOCK_FILE}`,
    `the lock has ${pin.digest}`,
    `the archive has ${actual}`,
    'the chart was published again under the same version, or it was tampered with',
    `if you trust this archive, run \`nx-manifests deps --accept-digest ${actual}\``,
  );
}
