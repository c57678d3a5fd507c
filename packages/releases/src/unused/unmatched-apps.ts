import { nearest, type Diagnostic } from '@nx-manifests/core';
import type { WorkspaceWarning } from '@nx-manifests/render';
import { globMatcher, type Project, type SettingsNode, type Workspace } from '@nx-manifests/workspace';

/** A misspelt entry of `apps` would leave an app out of an environment, or let one in. */
export function unmatchedAppWarnings({ apps, settings }: Workspace): WorkspaceWarning[] {
  if (settings.releases.length > 0 && apps.length === 0) return [];
  return [...(settings.environments?.values() ?? [])].flatMap(({ name, appPatterns = [] }) =>
    appPatterns
      .flatMap((entry) => warningsFor(entry, apps))
      .map((warning) => ({ ...warning, environment: name })),
  );
}

function warningsFor(entry: SettingsNode, apps: readonly Project[]): Diagnostic[] {
  const written = entry.text();
  const pattern = written.replace(/^!/, '');
  // A rule such as `!*-debug` is of use before any app has such a name.
  const isPrecaution = written !== pattern && /[*?[{]/.test(pattern);
  const matches = globMatcher([pattern]);
  if (isPrecaution || apps.some(({ name }) => matches(name))) return [];
  const message = `'${written}' in 'apps' matches no app`;
  return [{ code: 'unmatched-app', message, location: entry.location, notes: adviceOnApp(pattern, apps) }];
}

/** What to say about a name that no app has. */
export function adviceOnApp(name: string, apps: readonly Project[]): string[] {
  const namesakes = apps.filter(({ ownName }) => ownName === name);
  if (namesakes.length > 0) {
    const folders = namesakes.map(({ directory }) => directory).join(' or ');
    return [
      `apps that share a name are named after their paths: set 'name: ${name}' in the nx-manifests.yaml of ${folders}`,
    ];
  }
  const guess = nearest(
    name,
    apps.map((app) => app.name),
  );
  return guess ? [`did you mean '${guess}'?`] : [];
}
