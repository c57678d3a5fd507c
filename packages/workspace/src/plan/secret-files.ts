import { childPath, unlessFaulty } from '@nx-manifests/core';
import type { LayerPlan } from '@nx-manifests/layers';
import type { Project } from '../discovery/project';
import { loadAppChart } from '../render/planned-chart';
import type { Workspace } from '../workspace';
import { readableFiles, readsInText } from './file-reads';
import { withheldWithin, type Source } from './sources';
import { baseValuesPath, existingFiles } from './values-files';

interface Reading {
  readonly app: Project;
  readonly sources: readonly Source[];
  readonly valuesFiles: readonly string[];
  readonly layers: LayerPlan;
}

/** The secrets files that a render reads as values, or that its templates can read through `.Files`. */
export function findSecretFiles(
  workspace: Workspace,
  { app, sources, valuesFiles, layers }: Reading,
): string[] {
  const { files, secretNames } = workspace;
  const owners = sources.flatMap(({ directory }) => workspace.projectAt(directory) ?? []);
  const allValues = [
    ...sources.flatMap((source) => [
      ...existingFiles(files, [baseValuesPath(source.directory)]),
      ...source.valuesFiles,
    ]),
    ...valuesFiles,
  ];
  const secretValues = allValues.filter((file) => workspace.holdsSecrets(file, owners));
  const nearby = sources
    .flatMap(({ directory }) =>
      workspace.survey(directory).secretFiles.filter((file) => !withheldWithin(sources, directory, file)),
    )
    .filter((file) => !allValues.includes(file))
    .filter((file) => secretNames.has(file, owners) || secretNames.has(files.realPath(file), owners));
  if (nearby.length === 0) return [...new Set(secretValues)];

  const outerFiles = [...allValues, ...layerFiles(workspace, layers, sources)];
  const readable = unlessFaulty(() =>
    readableFiles(
      loadAppChart(workspace, { app }),
      outerFiles.flatMap((file) => readsInText(files.read(file)?.toString() ?? '')),
    ),
  );
  // A chart that cannot be loaded yet, for want of a download, may turn out to read any of them.
  return [...new Set([...secretValues, ...nearby.filter((file) => readable?.has(file) ?? true)])];
}

function layerFiles(workspace: Workspace, layers: LayerPlan, sources: readonly Source[]): string[] {
  const below = (directory: string): string[] =>
    (workspace.files.list(directory) ?? []).flatMap(({ name, isDirectory }) =>
      isDirectory ? below(`${directory}/${name}`) : `${directory}/${name}`,
    );
  return layers.isEmpty ? [] : sources.flatMap(({ directory }) => below(childPath(directory, 'layers')));
}
