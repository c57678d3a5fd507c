import { childPath } from '@nx-manifests/core';
import { MAX_NESTING } from '../limits';
import type { LayerLoader } from '../read/loader';
import { readMeta } from './meta';
import { parentDocument } from './parents';
import { layerEnvironments } from './plan';

/** Parses every file of a `layers` folder, in all environments, and throws the first fault. */
export function checkLayers(loader: LayerLoader, directory: string): void {
  const environments = layerEnvironments(loader.files, directory);
  for (const level of [directory, ...environments.map((name) => childPath(directory, name))]) {
    for (const file of filesIn(loader, level)) loader.documents(file);
    checkParents(loader, childPath(level, 'lib'), 0);
    readMeta(loader, childPath(level, 'meta'));
  }
}

function filesIn(loader: LayerLoader, directory: string): string[] {
  return loader.namesIn(directory).flatMap((name) => loader.find(directory, name) ?? []);
}

function checkParents(loader: LayerLoader, directory: string, depth: number): void {
  for (const file of filesIn(loader, directory)) parentDocument(loader, file);
  for (const { name, isDirectory } of loader.files.list(directory) ?? []) {
    // The depth stops a link that leads back to its own folder.
    if (isDirectory && depth < MAX_NESTING) checkParents(loader, childPath(directory, name), depth + 1);
  }
}
