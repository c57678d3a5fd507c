import { childPath, once, unlessFaulty } from '@nx-manifests/core';
import { renderChart } from '@nx-manifests/helm';
import type { LayerPlan } from '@nx-manifests/layers';
import {
  baseValuesPath,
  existingFiles,
  holdsEncryptedValues,
  looksEncrypted,
  type Workspace,
} from '@nx-manifests/workspace';
import { withheldWithin, type Folder } from '../plan/folders';
import type { Reads } from '../plan/plan';
import { readableFiles, readsInText } from './file-reads';
import type { ChartPart } from './plan-chart';
import { loadAppChart, plannedChart } from './planned-chart';
import { userValues } from './user-values';
import { watchingReads } from './watch-reads';

type PlannedPart = Omit<ChartPart, 'secretFiles' | 'encryptedFiles'>;
type SecretReads = Pick<Reads, 'secretFiles' | 'unreadSecretFiles'>;

interface Candidates {
  readonly allValues: readonly string[];
  readonly secretValues: readonly string[];
  /** The other secrets files in the folders, which only `.Files` can read. */
  readonly nearby: readonly string[];
}

/**
 * Adds the secrets files that a render reads, as values or through `.Files`. Finding them can take a render of its
 * own, so that waits until they are asked for: to mask a message, or to decide on caching.
 */
export function withSecretFiles(workspace: Workspace, part: PlannedPart): ChartPart {
  const candidates = candidatesOf(workspace, part);
  const reads = once(() => secretReads(workspace, part, candidates));
  const isEncrypted = (file: string): boolean => holdsEncryptedValues(workspace.files, file);
  const { secretValues, nearby } = candidates;
  return {
    ...part,
    encryptedFiles: (nearby.some(isEncrypted) ? reads().secretFiles : secretValues).filter(isEncrypted),
    get secretFiles(): readonly string[] {
      return reads().secretFiles;
    },
    get unreadSecretFiles(): readonly string[] | undefined {
      return reads().unreadSecretFiles;
    },
  };
}

function candidatesOf(workspace: Workspace, { folders, valuesFiles }: PlannedPart): Candidates {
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
  return { allValues, secretValues, nearby };
}

function secretReads(workspace: Workspace, part: PlannedPart, candidates: Candidates): SecretReads {
  const { source, folders, layers } = part;
  const { allValues, secretValues, nearby } = candidates;
  const { files } = workspace;
  if (nearby.length === 0) return { secretFiles: [...new Set(secretValues)] };

  const readable = unlessFaulty(() =>
    readableFiles(
      loadAppChart(workspace, source),
      [...allValues, ...layerFiles(workspace, layers, folders)].flatMap((file) =>
        readsInText(files.read(file)?.toString() ?? ''),
      ),
    ),
  );
  // A chart that cannot be loaded yet, for want of a download, may turn out to read any of them.
  const possible = [...new Set([...secretValues, ...nearby.filter((file) => readable?.has(file) ?? true)])];
  const touched =
    readable &&
    possible.length > 0 &&
    secretValues.length === 0 &&
    filesTouched(workspace, {
      ...part,
      secretFiles: possible,
      encryptedFiles: possible.filter((file) => holdsEncryptedValues(files, file)),
    });
  if (!touched) return { secretFiles: possible };
  const isRead = (file: string): boolean =>
    touched.has(file) || looksEncrypted(unlessFaulty(() => files.read(file)));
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
