import { nearest, unlessFaulty } from '@nx-manifests/core';
import type { WorkspaceWarning } from '@nx-manifests/render';
import {
  DEFAULT_VALUES_PATTERNS,
  pathsAlong,
  placesForApp,
  placesForLibrary,
  spellingsOf,
  type ValuesPattern,
  type Workspace,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { environmentsOf } from '../project-folders/environments';

const APP_SETTINGS = [
  'releaseName',
  'namespace',
  'environments',
  'engine',
  'values',
  'set',
  'includeCrds',
  'includeHooks',
  'includeTests',
] as const;

export function unusedSettingWarnings(workspace: Workspace): WorkspaceWarning[] {
  return [
    ...appSettingsOfLibraries(workspace),
    ...appListsWithoutEffect(workspace),
    ...misspeltExclusions(workspace),
  ];
}

/** An app takes its settings from its own file alone, never from those of the charts that it uses. */
function appSettingsOfLibraries({ projects }: Workspace): WorkspaceWarning[] {
  const used = new Set(projects.flatMap(({ uses }) => uses));
  // An app that `render: false` has only switched off keeps its settings for later.
  const libraries = projects.filter(
    ({ kind, directory, metadata }) =>
      kind === 'library' && directory !== '.' && (used.has(directory) || metadata?.type === 'library'),
  );
  return libraries.flatMap(({ directory, name, settings }) =>
    APP_SETTINGS.flatMap((key) => {
      const location = settings.nodes?.[key]?.location;
      if (!location) return [];
      const message = `'${key}' has no effect, because ${name} is a library`;
      return { code: 'unused-setting', message, location, notes: ['set it in each app'], project: directory };
    }),
  );
}

/** A folder that does not exist may be yet to come, so only a near miss is reported. */
function misspeltExclusions({ files, settings }: Workspace): WorkspaceWarning[] {
  return settings.excludeNodes.flatMap((node, index) => {
    const folder = settings.exclude[index]!.replace(/\/\*+$/, '');
    if (!/^[\w./-]+$/.test(folder) || unlessFaulty(() => files.entry(folder))) return [];
    const siblings = unlessFaulty(() => files.list(posix.dirname(folder))) ?? [];
    const name = posix.basename(folder);
    const guess =
      name.length > 4 &&
      nearest(
        name,
        siblings.flatMap((entry) => (entry.isDirectory ? entry.name : [])),
      );
    if (!guess) return [];
    const message = `'${node.text()}' in 'exclude' matches no folder`;
    return {
      code: 'unmatched-pattern',
      message,
      location: node.location,
      notes: [`did you mean '${guess}'?`],
    };
  });
}

/** Adding a pattern means restating the default ones, so those may match nothing. */
export function unmatchedPatternWarnings(workspace: Workspace): WorkspaceWarning[] {
  const isDefault = ({ base, path }: ValuesPattern): boolean =>
    DEFAULT_VALUES_PATTERNS.some((other) => other.base === base && other.path === path);
  return workspace.settings.values
    .filter(
      (pattern) => !isDefault(pattern) && workspace.apps.length > 0 && !matchesAnyFile(workspace, pattern),
    )
    .map(({ node, base }) => ({
      code: 'unmatched-pattern',
      message: `'${node?.text()}' in 'values' matches no file`,
      location: node?.location,
      notes:
        base === 'project'
          ? ["it is looked for in each project; start it with '{workspaceRoot}/' for the root"]
          : [],
    }));
}

function matchesAnyFile(workspace: Workspace, pattern: ValuesPattern): boolean {
  const { apps, projects, files } = workspace;
  const names = [
    ...new Set(apps.flatMap((app) => environmentsOf(workspace, app).flatMap(({ chain }) => chain))),
  ];
  return projects.some(({ kind, directory, name }) => {
    const places =
      kind === 'app' ? placesForApp([pattern], directory, name) : placesForLibrary([pattern], directory);
    return pathsAlong(places, names.length > 0 ? names : ['default'])
      .flatMap(spellingsOf)
      .some((path) => unlessFaulty(() => files.isFile(path)) ?? true);
  });
}

/** A deployer's files alone say which apps an environment has. */
function appListsWithoutEffect({ settings, apps }: Workspace): WorkspaceWarning[] {
  if (settings.releases.length === 0 || apps.length > 0) return [];
  return [...(settings.environments?.values() ?? [])].flatMap(({ name, appPatterns = [] }) =>
    appPatterns.slice(0, 1).map(({ location }) => ({
      code: 'unused-setting',
      message: "'apps' has no effect on what 'releases' declares",
      location,
      environment: name,
    })),
  );
}
