import type { FileSystem } from '@nx-manifests/core';
import {
  HelmError,
  linkTarget,
  parseVersion,
  readChartMetadata,
  type ChartMetadata,
} from '@nx-manifests/helm';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';

export const disk: FileSystem = {
  list(directory) {
    if (!statSync(directory, { throwIfNoEntry: false })?.isDirectory()) return undefined;
    return readdirSync(directory)
      .sort()
      .map((name) => ({
        name,
        isDirectory: !!statSync(`${directory}/${name}`, { throwIfNoEntry: false })?.isDirectory(),
      }));
  },
  read: (file) => (statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file) : undefined),
};

/** `undefined` for a broken chart, which is still compared: both must refuse it. */
export function metadataOf(directory: string): ChartMetadata | undefined {
  try {
    return readChartMetadata(disk, directory);
  } catch (error) {
    if (error instanceof HelmError) return undefined;
    throw error;
  }
}

/**
 * Copies a chart and puts its dependencies into `charts/`, where Helm needs them. Nothing is downloaded.
 * A dependency is taken from its `file://` folder, or else from the repository's chart of the same name.
 * If neither exists, an empty chart takes its place.
 */
export function stageChart(
  source: string,
  target: string,
  byName: ReadonlyMap<string, string>,
  chain = [source],
): void {
  cpSync(source, target, { recursive: true, dereference: true, filter: (path) => existsSync(path) });
  for (const dependency of metadataOf(source)?.dependencies ?? []) {
    const { name, version = '' } = dependency;
    const vendored = disk.list(`${target}/charts`) ?? [];
    if (vendored.some((entry) => entry.name === name || entry.name.replace(/-v?\d.*\.tgz$/, '') === name))
      continue;
    const slot = `${target}/charts/${name}`;
    const found = linkTarget(source, dependency) ?? byName.get(name);
    if (found && metadataOf(found) && !chain.includes(found)) {
      stageChart(found, slot, byName, [...chain, found]);
    } else {
      mkdirSync(slot, { recursive: true });
      writeFileSync(
        `${slot}/Chart.yaml`,
        JSON.stringify({ name, version: parseVersion(version) ? version : '0.0.0' }),
      );
    }
  }
}
