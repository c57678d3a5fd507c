import { childPath } from '@nx-manifests/core';
import { planLayers } from '@nx-manifests/layers';
import {
  baseValuesPath,
  existingFiles,
  ownFolderOf,
  sourceDirectories,
  type ChartSource,
  type Workspace,
} from '@nx-manifests/workspace';
import { admitApp, folderAt, wholeFolder } from '../plan/folders';
import type { ReadPlaces } from '../plan/inputs';
import type { Part } from '../plan/plan';
import { findSecretFiles } from './secret-files';

export type ChartPart = Part<ChartSource>;

export function chartReach(workspace: Workspace, source: ChartSource): ReadPlaces {
  return { folders: sourceDirectories(workspace, source).map(wholeFolder), valuesPaths: source.valuesPaths };
}

export function planChart(workspace: Workspace, source: ChartSource): ChartPart {
  const { chart, overlay, valuesPaths, environmentChain } = source;
  const directories = sourceDirectories(workspace, source);
  const own = folderAt(workspace, ownFolderOf(source), environmentChain);
  const folders = directories.map((directory) =>
    admitApp(folderAt(workspace, directory, environmentChain), own),
  );
  const overlayValues = chart && overlay ? [baseValuesPath(overlay.directory)] : [];
  const valuesFiles = existingFiles(workspace.files, [...overlayValues, ...valuesPaths]);
  const layers = planLayers(workspace.layerLoader, {
    roots: directories.map((directory) => ({
      directory: childPath(directory, 'layers'),
      owner: directory === own.directory || directory === chart ? 'app' : 'library',
    })),
    environments: [...environmentChain],
  });
  const reads = { source, folders, valuesPaths, valuesFiles, layers };
  return { ...reads, secretFiles: findSecretFiles(workspace, reads) };
}
