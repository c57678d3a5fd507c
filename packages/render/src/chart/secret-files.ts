import { childPath, unlessFaulty } from '@nx-manifests/core';
import { renderChart } from '@nx-manifests/helm';
import type { LayerPlan } from '@nx-manifests/layers';
import { baseValuesPath, existingFiles, looksEncrypted, type Workspace } from '@nx-manifests/workspace';
import { withheldWithin, type Folder } from '../plan/folders';
import type { Reads } from '../plan/plan';
import { readableFiles, readsInText } from './file-reads';
import type { ChartPart } from './plan-chart';
import { loadAppChart, plannedChart } from './planned-chart';
import { userValues } from './user-values';
import { watchingReads } from './watch-reads';

type PlannedPart = Omit<ChartPart, 'secretFiles'>;

/** The secrets files that a render reads, as values or through `.Files`. */
export function findSecretFiles(
  workspace: Workspace,
  part: PlannedPart,
): Pick<Reads, 'secretFiles' | 'unreadSecretFiles'> {
  const { source, folders, valuesFiles, layers } = part;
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
  if (nearby.length === 0) return { secretFiles: [...new Set(secretValues)] };

  const outerFiles = [...allValues, ...layerFiles(workspace, layers, folders)];
  const readable = unlessFaulty(() =>
    readableFiles(
      loadAppChart(workspace, source),
      outerFiles.flatMap((file) => readsInText(files.read(file)?.toString() ?? '')),
    ),
  );
  // A chart that cannot be loaded yet, for want of a download, may turn out to read any of them.
  const possible = [...new Set([...secretValues, ...nearby.filter((file) => readable?.has(file) ?? true)])];
  const touched =
    readable &&
    possible.length > 0 &&
    secretValues.length === 0 &&
    filesTouched(workspace, { ...part, secretFiles: possible });
  if (!touched) return { secretFiles: possible };
  const isRead = (file: string): boolean => touched.has(file) || looksEncrypted(files.read(file));
  return {
    secretFiles: possible.filter(isRead),
    unreadSecretFiles: possible.filter((file) => !isRead(file)),
  };
}

/** Only a render tells where a computed name such as `.Files.Get $path` leads. Helm's reads and layers' cannot be seen. */
function filesTouched(workspace: Workspace, part: ChartPart): ReadonlySet<string> | undefined {
  const { engine, overlay, releaseName, namespace, kubeVersion, apiVersions } = part.source;
  if (engine !== 'builtin' || part.layers?.isEmpty === false) return undefined;
  const touched = new Set<string>();
  // A render that fails has read all that it ever will.
  unlessFaulty(() => {
    const chart = watchingReads(plannedChart(workspace, part), touched, overlay?.directory);
    const values = userValues(workspace, part, {});
    return renderChart({
      chart,
      values,
      releaseName,
      namespace,
      kubeVersion,
      apiVersions,
      skipSchemaValidation: true,
    });
  });
  return touched;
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
