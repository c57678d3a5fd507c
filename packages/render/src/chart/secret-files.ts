import { childPath, unlessFaulty } from '@nx-manifests/core';
import type { LayerPlan } from '@nx-manifests/layers';
import { baseValuesPath, existingFiles, type Workspace } from '@nx-manifests/workspace';
import { withheldWithin, type Folder } from '../plan/folders';
import { readableFiles, readsInText } from './file-reads';
import type { ChartPart } from './plan-chart';
import { loadAppChart } from './planned-chart';

/** The secrets files that a render reads as values, or that its templates can read through `.Files`. */
export function findSecretFiles(
  workspace: Workspace,
  { source, folders, valuesFiles, layers }: Omit<ChartPart, 'secretFiles'>,
): string[] {
  const { files, secretNames } = workspace;
  const owners = folders.flatMap(({ directory }) => workspace.projectAt(directory) ?? []);
  const allValues = [
    ...folders.flatMap((folder) => [
      ...existingFiles(files, [baseValuesPath(folder.directory)]),
      ...folder.valuesFiles,
    ]),
    ...valuesFiles,
  ];
  const secretValues = allValues.filter((file) => workspace.holdsSecrets(file, owners));
  const nearby = folders
    .flatMap(({ directory }) =>
      workspace.survey(directory).secretFiles.filter((file) => !withheldWithin(folders, directory, file)),
    )
    .filter((file) => !allValues.includes(file))
    .filter((file) => secretNames.has(file, owners) || secretNames.has(files.realPath(file), owners));
  if (nearby.length === 0) return [...new Set(secretValues)];

  const outerFiles = [...allValues, ...layerFiles(workspace, layers, folders)];
  const readable = unlessFaulty(() =>
    readableFiles(
      loadAppChart(workspace, source),
      outerFiles.flatMap((file) => readsInText(files.read(file)?.toString() ?? '')),
    ),
  );
  // A chart that cannot be loaded yet, for want of a download, may turn out to read any of them.
  return [...new Set([...secretValues, ...nearby.filter((file) => readable?.has(file) ?? true)])];
}

export function layerFiles(
  workspace: Workspace,
  layers: LayerPlan | undefined,
  folders: readonly Folder[],
): string[] {
  const below = (directory: string): string[] =>
    (workspace.files.list(directory) ?? []).flatMap(({ name, isDirectory }) =>
      isDirectory ? below(`${directory}/${name}`) : `${directory}/${name}`,
    );
  return !layers || layers.isEmpty
    ? []
    : folders.flatMap(({ directory }) => below(childPath(directory, 'layers')));
}
