import type { TargetConfiguration } from '@nx/devkit';
import { LOCK_FILE } from '@nx-manifests/downloads';
import {
  archivesReadFiles,
  digestOfDeclaration,
  whyUncached,
  type Plan,
  type PlanInputs,
} from '@nx-manifests/render';
import {
  escapeGlob,
  globIn,
  globMatcher,
  isChartSource,
  placesIn,
  type ChartPlace,
  SETTINGS_FILE,
  storedArchiveOf,
  type Release,
  type RemoteChart,
  type Workspace,
} from '@nx-manifests/workspace';
import { fileInputs, fromRoot, type Input } from './filesets';
import { digestOf } from './given-files';
import { overlaySettingsOf, readableSettingsText } from './overlay-settings';
import type { Subject } from './subjects';
import type { TargetContext } from './targets';

// One file may declare many releases, so it must not be in their cache keys. Yet `nx affected` must pick them when
// it changes. So a small task has that file as its input, and writes a digest of each release's declaration. Each
// render takes its own digest file as an input. Options would not do: Nx hashes all of a project's into each task.

export const DECLARE_EXECUTOR = 'nx-manifests:declare';

export function declareTargetName(targetName: string): string {
  return `declare-${targetName}`;
}

export function digestFolderOf(targetName: string, app: string): string {
  return `.nx/nx-manifests/${digestOf(targetName).slice(0, 8)}/${app}`;
}

export function digestFileOf(targetName: string, { name, environment }: Release): string {
  return `${digestFolderOf(targetName, name)}/${environment}.digest`;
}

export function digestInput(targetName: string, release: Release): Input {
  return { dependentTasksOutputFiles: escapeGlob(digestFileOf(targetName, release)) };
}

/** The charts of a release that come from the store, and not from a mirror's folder. */
export function remotesOf(workspace: Workspace, { sources }: Release): RemoteChart[] {
  return sources
    .filter(isChartSource)
    .flatMap(placesIn)
    .flatMap(({ remote }) => (remote && !workspace.links.mirrored.find(remote) ? remote : []));
}

/** The content of a digest file. */
export function digestTextOf(workspace: Workspace, plan: Plan): string {
  const files = whyUncached(plan) ? [] : plan.inputs.readOnlyByArchives;
  const read = files.length > 0 && archivesReadFiles(workspace, plan) ? files : [];
  const contents = read.map((file) => digestOf(file + digestOf(workspace.files.read(file) ?? '')));
  return [declarationDigestOf(workspace, plan), ...contents, ''].join('\n');
}

/** It is the same before and after a pinned chart is downloaded. */
function declarationDigestOf(workspace: Workspace, plan: Plan): string {
  // Even a digest could give a short secret away.
  if (whyUncached(plan)) return 'not cached';
  const pinned = <Place extends ChartPlace>(place: Place): Place => ({
    ...place,
    chart: place.chart ?? (place.remote && storedArchiveOf(workspace, place.remote)),
    added: place.added?.map(pinned),
  });
  const sources = plan.release.sources.map((source) => (isChartSource(source) ? pinned(source) : source));
  const settled = { ...plan, release: { ...plan.release, sources } };
  const parts = [
    digestOfDeclaration(workspace, settled),
    plan.inputs.links,
    readableSettingsText(workspace, plan),
  ];
  return digestOf(JSON.stringify(parts));
}

/** The files among a plan's inputs that its digest stands for. */
function digestedFiles(plan: Plan): string[] {
  return [...plan.inputs.declaring, ...plan.inputs.readOnlyByArchives, ...overlaySettingsOf(plan)];
}

/** Where the archives lie that decide whether a plan's `readOnlyByArchives` are read. */
function archiveGlobs({ inputs, folders, files = [] }: Plan): string[] {
  if (inputs.readOnlyByArchives.length === 0) return [];
  return [
    ...folders.flatMap(({ directory }) =>
      ['{Chart,requirements}.{yaml,lock}', 'charts/**/*'].map((glob) => globIn(directory, glob)),
    ),
    ...files.map(escapeGlob),
  ];
}

/** The inputs of a render that its digest does not stand for. An archive's path in the store holds its digest. */
export function inputsBesideDigest(workspace: Workspace, plan: Plan): PlanInputs {
  const { release, inputs } = plan;
  const declaring = digestedFiles(plan);
  const pinned = remotesOf(workspace, release).map(
    (remote) => storedArchiveOf(workspace, remote) ?? LOCK_FILE,
  );
  const covered = [...declaring, ...pinned].map(escapeGlob);
  const include = inputs.include.filter((glob) => !covered.includes(glob));
  const inFolders = declaring.filter(globMatcher(include)).map(escapeGlob);
  return {
    ...inputs,
    include,
    exclude: include.length > 0 ? [...inputs.exclude, ...inFolders] : [],
    links: [],
  };
}

/** The files that can change a release's digest. */
export function declaringGlobs(workspace: Workspace, { release }: Plan): string[] {
  return [
    SETTINGS_FILE,
    ...(release.lineage?.globs ?? []),
    ...(remotesOf(workspace, release).length > 0 ? [LOCK_FILE] : []),
  ];
}

export function declareTarget(
  { app, plans }: Subject,
  prerequisites: readonly string[],
  { workspace, options, renderer, declarationsInput }: TargetContext,
): TargetConfiguration {
  const globs = new Set(
    plans.flatMap((plan) => [
      ...declaringGlobs(workspace, plan),
      ...digestedFiles(plan).map(escapeGlob),
      ...(whyUncached(plan) ? [] : archiveGlobs(plan)),
    ]),
  );
  const variables = new Set(plans.flatMap(({ release }) => release.lineage?.variables ?? []));
  return {
    executor: DECLARE_EXECUTOR,
    cache: true,
    dependsOn: [...prerequisites],
    inputs: [
      ...fileInputs([...globs].map(fromRoot)),
      ...[...variables].map((env) => ({ env })),
      // This makes Nx hash the task after the download, which may write the lock.
      ...(prerequisites.length > 0 ? [{ dependentTasksOutputFiles: '**/*.tgz' }] : []),
      declarationsInput,
      ...renderer.inputs,
    ],
    outputs: [fromRoot(digestFolderOf(options.targetName, app!))],
    options: { app, targetName: options.targetName },
    metadata: {
      description: "Writes a digest of each environment's declaration, for its render's cache key.",
    },
  };
}

/**
 * Covers what globs cannot, such as links and the versions of programs. It is one command for all projects, so that Nx
 * runs it once.
 */
export function declarationsInputOf(workspace: Workspace, subjects: ReadonlySet<Subject>): Input {
  const texts = [...subjects].flatMap(({ plans }) =>
    plans.map(
      (plan) =>
        plan.outputDirectory + declarationDigestOf(workspace, plan) + plan.inputs.readOnlyByArchives.join(),
    ),
  );
  return { runtime: `echo declarations:${digestOf(texts.join())}` };
}
