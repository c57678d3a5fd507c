// A release that fails declares nothing, so a selection by app or environment can miss what it would have declared.
import { formatLocation, remembered, type Diagnostic } from '@nx-manifests/core';
import { createPlan, outputDirectoryOf, renderRelease } from '@nx-manifests/render';
import { labelOf, type Release, type Workspace } from '@nx-manifests/workspace';
import { catalogOf } from './catalog';

export interface Failure {
  readonly release: Release;
  readonly error: Diagnostic;
}

/** The roots that fail, whether in being read or in being rendered. */
export function failedRoots(workspace: Workspace): Failure[] {
  return suspectsOf(workspace)
    .filter(({ lineage }) => !lineage?.parent)
    .flatMap((release) => failedRender(workspace, release) ?? []);
}

/** What fails outside these environments, and could have declared releases in them. */
export function failuresAbove(workspace: Workspace, environments: readonly string[]): Release[] {
  if (environments.length === 0 || environments.includes('default')) return [];
  return suspectsOf(workspace).filter(
    (release) => release.environment === 'default' && failedRender(workspace, release),
  );
}

/**
 * Failing stand-ins for an app in the environments that it lacks, where a failure is the likely reason: its parent
 * fails there, or something does and the app still has output there.
 */
export function hiddenReleases(
  workspace: Workspace,
  known: readonly Release[],
  environments: readonly string[],
): Release[] {
  const [model] = known;
  const suspects = suspectsOf(workspace);
  if (!model?.lineage || suspects.length === 0) return [];
  const ancestors = new Set(known.flatMap((release) => ancestorNames(workspace, release)));
  const wanted = environments.length > 0 ? environments : suspects.map(({ environment }) => environment);
  return [...new Set(wanted)].flatMap((environment) => {
    if (known.some((release) => release.environment === environment)) return [];
    const standIn = { ...model, environment, sources: [], warnings: [] };
    const hasOutput = workspace.files.entry(outputDirectoryOf(workspace, standIn)) !== undefined;
    const failure = firstFailure(
      workspace,
      suspects.filter((each) => each.environment === environment && (hasOutput || ancestors.has(each.name))),
    );
    if (!failure) return [];
    const { code, message, location } = failure.error;
    const cause = `${labelOf(failure.release)}, which may declare it, fails: ${message}`;
    return { ...standIn, fault: { code, message: cause, location } };
  });
}

/** For the error about an unknown app or environment. */
export function hiddenNotes(workspace: Workspace): string[] {
  const failure = firstFailure(workspace, suspectsOf(workspace));
  if (!failure) return [];
  const { message, location } = failure.error;
  const place = location ? ` (${formatLocation(location)})` : '';
  return [`${labelOf(failure.release)}, which may declare it, fails: ${message}${place}`];
}

/** The releases that could declare others, parents first. None if every declaration has been read. */
function suspectsOf(workspace: Workspace): Release[] {
  const { releases, isComplete } = catalogOf(workspace);
  if (isComplete) return [];
  const roots = workspace.settings.releases.map(({ path }) => path);
  return releases.filter(({ lineage, directory }) => lineage ?? roots.some((path) => path === directory));
}

function ancestorNames(workspace: Workspace, release: Release): string[] {
  const { byName } = catalogOf(workspace);
  const names: string[] = [];
  for (let parent = release.lineage?.parent; parent && !names.includes(parent.name);) {
    const { name, environment } = parent;
    names.push(name);
    parent = byName.get(name)?.find((each) => each.environment === environment)?.lineage?.parent;
  }
  return names;
}

function firstFailure(workspace: Workspace, releases: readonly Release[]): Failure | undefined {
  const first = releases.find((release) => failedRender(workspace, release));
  return first && failedRender(workspace, first);
}

const errorsByRelease = (): Map<Release, Diagnostic | null> => new Map();

export function failedRender(workspace: Workspace, release: Release): Failure | undefined {
  const error = remembered(
    workspace.derived(errorsByRelease),
    release,
    () => renderRelease(workspace, createPlan(workspace, release), { mode: 'return' }).error ?? null,
  );
  return error ? { release, error } : undefined;
}
