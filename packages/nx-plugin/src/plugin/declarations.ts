import type { TargetConfiguration } from '@nx/devkit';
import { LOCK_FILE } from '@nx-manifests/downloads';
import { digestOfDeclaration, whyUncached, type Plan, type PlanInputs } from '@nx-manifests/render';
import {
  escapeGlob,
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

/**
 * Whether an app's renders get digests. An app whose settings say nothing of single environments is spared the task, and
 * hashes its settings files.
 */
export function needsDigests({ isDeclared, plans, folder }: Subject): boolean {
  const entries = [...(folder?.settings.environments?.values() ?? [])];
  return (
    isDeclared ||
    // Another task may write these, and a render with a digest is hashed after the tasks that it waits for.
    Boolean(folder?.settings.values?.length) ||
    entries.some(({ nodes }) => Object.keys(nodes).length > 0) ||
    plans.some(({ release }) =>
      release.sources
        .filter(isChartSource)
        .some(({ remote, values }) => remote || values.some(({ kind }) => kind === 'set')),
    )
  );
}

/** The charts of a release that come from the store, and not from a mirror's folder. */
export function remotesOf(workspace: Workspace, { sources }: Release): RemoteChart[] {
  return sources
    .filter(isChartSource)
    .flatMap(placesIn)
    .flatMap(({ remote }) => (remote && !workspace.links.mirrored.find(remote) ? remote : []));
}

/** The content of a digest file. It is the same before and after a pinned chart is downloaded. */
export function digestTextOf(workspace: Workspace, plan: Plan): string {
  // Even a digest could give a short secret away.
  if (whyUncached(plan)) return 'not cached\n';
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
  return `${digestOf(JSON.stringify(parts))}\n`;
}

/** The inputs of a render that its digest does not stand for. An archive's path in the store holds its digest. */
export function inputsBesideDigest(workspace: Workspace, plan: Plan): PlanInputs {
  const { release, inputs } = plan;
  const declaring = [...inputs.declaring, ...overlaySettingsOf(plan)];
  const pinned = remotesOf(workspace, release).map(
    (remote) => storedArchiveOf(workspace, remote) ?? LOCK_FILE,
  );
  const covered = [...declaring, ...pinned].map(escapeGlob);
  const include = inputs.include.filter((glob) => !covered.includes(glob));
  const inFolders = declaring.filter((file) => globMatcher(include)(file)).map(escapeGlob);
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
      ...[...plan.inputs.declaring, ...overlaySettingsOf(plan)].map(escapeGlob),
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
export function declarationsInputOf(workspace: Workspace, subjects: readonly Subject[]): Input {
  const texts = subjects
    .filter(needsDigests)
    .flatMap(({ plans }) => plans.map((plan) => plan.outputDirectory + digestTextOf(workspace, plan)));
  return { runtime: `echo declarations:${digestOf(texts.join())}` };
}
