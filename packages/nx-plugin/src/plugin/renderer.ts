import type { NxJsonConfiguration } from '@nx/devkit';
import { leadsOutside, toWorkspacePath } from '@nx-manifests/core';
import { escapeGlob, readFileIfPresent } from '@nx-manifests/workspace';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dependencies, name, version } from '../../../../package.json';
import { fileInputs, fromRoot, type Input } from './filesets';

const LOCK_FILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock'];

/** What makes the renderer's own build part of a task's cache key. */
export interface Renderer {
  /** Goes into the target's options. It differs between two builds of one version. */
  readonly fingerprint: string;
  readonly inputs: readonly Input[];
}

export function describeRenderer(root: string, nxJson: NxJsonConfiguration): Renderer {
  const hash = createHash('sha256').update(readFileSync(__filename));
  for (const dependency of Object.keys(dependencies))
    hash.update(`${dependency}@${installedVersion(dependency)}`);
  // The bundle is an input too. After a rebuild, a running daemon keeps its graph but hashes the file again.
  const bundle = toWorkspacePath(root, __filename);
  return {
    fingerprint: `${version}+${hash.digest('hex').slice(0, 12)}`,
    inputs: [
      ...(leadsOutside(bundle) ? [] : fileInputs([fromRoot(escapeGlob(bundle))])),
      // Without this entry, an update of any package would render everything again.
      { externalDependencies: isInLockFile(root, nxJson) ? [name] : [] },
    ],
  };
}

function installedVersion(dependency: string): string | undefined {
  for (const folder of require.resolve.paths(dependency) ?? []) {
    const manifest = readFileIfPresent(join(folder, dependency, 'package.json'), dependency);
    if (manifest) return (JSON.parse(manifest.toString()) as { version: string }).version;
  }
  return undefined;
}

/** Naming the package lets `nx affected` notice its upgrade, but Nx refuses a name that its graph lacks. */
function isInLockFile(root: string, nxJson: NxJsonConfiguration): boolean {
  const jsOptions = nxJson.pluginsConfig?.['@nx/js'] as { analyzeLockfile?: boolean } | undefined;
  if (jsOptions?.analyzeLockfile === false) return false;
  if (!toWorkspacePath(root, __filename).startsWith('node_modules/')) return false;
  const locks = LOCK_FILES.flatMap((file) => readFileIfPresent(join(root, file), file) ?? []);
  return locks.length > 0 && locks.every((lock) => lock.includes(name));
}
