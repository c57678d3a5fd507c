import { unlessFaulty } from '@nx-manifests/core';
import type { WorkspaceWarning } from '@nx-manifests/render';
import { givenFiles, withLevels, type Overrides, type Workspace } from '@nx-manifests/workspace';
import { catalogOf } from '../catalog';
import { selectPlans, selectReleases, type Selection } from '../select';
import { skippedWarnings } from './skipped';
import { targetOptionWarnings } from './target-options';
import { unmatchedAppWarnings } from './unmatched-apps';
import { readsValues, unreadBesideManifestsWarnings } from './unread-beside-manifests';
import { unreadLayersWarnings } from './unread-layers';
import { unreadValuesWarnings } from './unread-values';
import { unmatchedPatternWarnings, unusedSettingWarnings } from './unused-settings';

/** The warnings that belong to no single render, such as a file or a setting that no render uses. */
export function workspaceWarnings(
  workspace: Workspace,
  selection: Selection = {},
  overrides: Overrides = {},
): WorkspaceWarning[] {
  const unused = narrowed(workspace, selection, [
    ...unmatchedAppWarnings(workspace),
    ...unusedSettingWarnings(workspace),
    ...catalogOf(workspace).warnings,
    ...unmatchedPatternWarnings(workspace),
    ...unreadLayersWarnings(workspace),
    ...unreadBesideManifestsWarnings(workspace),
    ...unreadValuesWarnings(workspace, givenFiles(overrides)),
  ]);
  // A skipped release is no fault of the others, so it must not hold back their output.
  return [
    ...unused,
    ...skippedWarnings(workspace, selection).map((warning) => ({ ...warning, failsNoRender: true })),
  ];
}

/** The same for a run outside Nx, which also misses what only Nx's targets say. */
export function commandWarnings(
  workspace: Workspace,
  selection: Selection,
  overrides: Overrides,
): WorkspaceWarning[] {
  return [
    ...unseenOptionWarnings(workspace, selection, overrides),
    ...unreadOverrideWarnings(workspace, selection, overrides),
    ...workspaceWarnings(workspace, selection, overrides),
  ];
}

function unreadOverrideWarnings(
  workspace: Workspace,
  selection: Selection,
  overrides: Overrides,
): WorkspaceWarning[] {
  if (!Object.values(overrides).some((given?: readonly string[]) => given?.length)) return [];
  const releases = unlessFaulty(() => selectReleases(workspace, selection)) ?? [];
  if (releases.length === 0 || releases.some((release) => release.fault ?? readsValues(workspace, release)))
    return [];
  const message = '-f and --set have no effect, because no selected app has a chart or layers';
  return withLevels(workspace, [{ code: 'unused-option', message, location: releases[0]!.declaredAt }]);
}

export function unseenOptionWarnings(
  workspace: Workspace,
  selection: Selection,
  overrides: Overrides = {},
): WorkspaceWarning[] {
  return narrowed(workspace, selection, targetOptionWarnings(workspace, overrides));
}

function narrowed(
  workspace: Workspace,
  { apps = [], environments = [] }: Selection,
  warnings: readonly WorkspaceWarning[],
): WorkspaceWarning[] {
  if (warnings.length === 0) return [];
  const plans = apps.flatMap((app) => unlessFaulty(() => selectPlans(workspace, { apps: [app] })) ?? []);
  const folders = new Set(plans.flatMap((plan) => plan.folders.map(({ directory }) => directory)));
  const selected = warnings.filter(
    ({ project, environment }) =>
      (project === undefined || apps.length === 0 || folders.has(project)) &&
      (environment === undefined || environments.length === 0 || environments.includes(environment)),
  );
  return selected.flatMap((warning) =>
    withLevels(workspace, [warning], workspace.projectAt(warning.project ?? '')?.settings.warnings),
  );
}
