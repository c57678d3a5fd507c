import { childPath } from '@nx-manifests/core';
import { planLayers } from '@nx-manifests/layers';
import {
  baseValuesPath,
  chartFilesOf,
  chartGlobsOf,
  isChartSource,
  mirroredDirectories,
  ownFolderOf,
  pathsOfEntry,
  sourceDirectories,
  type ChartSource,
  type Release,
  type ValuesEntry,
  type Workspace,
} from '@nx-manifests/workspace';
import { admitApp, folderAt, readFolder, wholeFolder } from '../plan/folders';
import type { ReadPlaces } from '../plan/inputs';
import type { Part } from '../plan/plan';
import { narrowInputs } from './folder-views';
import { withSecretFiles } from './secret-files';
import { presentSteps, type ValuesStep } from './user-values';

export interface ChartPart extends Part<ChartSource> {
  readonly steps: readonly ValuesStep[];
  /** Whether it only has layers and values for another source, to which its `templates/` and `crds/` may belong. */
  readonly isOverlayOnly: boolean;
  /** Those of its secrets files that are encrypted values. Templates cannot read them through `.Files`. */
  readonly encryptedFiles: readonly string[];
}

export function isChartPart(part: Part): part is ChartPart {
  return isChartSource(part.source);
}

export function chartReach(workspace: Workspace, source: ChartSource): ReadPlaces {
  return {
    folders: sourceDirectories(workspace, source).map(wholeFolder),
    ...singlePlaces(workspace, source),
  };
}

function singlePlaces(workspace: Workspace, source: ChartSource): Omit<ReadPlaces, 'folders'> {
  return {
    valuesPaths: source.values.flatMap(pathsOfEntry),
    files: chartFilesOf(workspace, source),
    globs: chartGlobsOf(workspace, source),
  };
}

export function planChart(workspace: Workspace, source: ChartSource, release: Release): ChartPart {
  const { chart, overlay, environmentChain } = source;
  const directories = sourceDirectories(workspace, source);
  const overlayValues: ValuesEntry[] =
    chart && overlay ? [{ kind: 'pattern', path: baseValuesPath(overlay.directory) }] : [];
  const steps = presentSteps(workspace.files, [...overlayValues, ...source.values]);
  const reads = {
    source,
    steps,
    isOverlayOnly: !chart && !source.remote && !release.sources.every(isChartSource),
    ...singlePlaces(workspace, source),
    valuesFiles: steps.flatMap((step) => (step.kind === 'file' ? step.path : [])),
    ...(environmentChain
      ? withEnvironment(workspace, source, directories, environmentChain)
      : { folders: directories.map(wholeFolder) }),
  };
  return withSecretFiles(workspace, { ...reads, ...narrowInputs(workspace, reads) });
}

/** The folders as one environment sees them, and their layers. */
function withEnvironment(
  workspace: Workspace,
  source: ChartSource,
  directories: readonly string[],
  chain: readonly string[],
): Pick<ReadPlaces, 'folders' | 'layers'> {
  const own = readFolder(workspace, ownFolderOf(source), chain);
  const mirrored = mirroredDirectories(workspace, source);
  return {
    folders: directories.map((directory) =>
      mirrored.includes(directory)
        ? wholeFolder(directory)
        : admitApp(directory === own.directory ? own : folderAt(workspace, directory, chain), own),
    ),
    layers: planLayers(workspace.layerLoader, {
      roots: directories
        .filter((directory) => !mirrored.includes(directory))
        .map((directory) => ({
          directory: childPath(directory, 'layers'),
          owner: directory === own.directory || directory === source.chart ? 'app' : 'library',
        })),
      environments: [...chain],
    }),
  };
}
