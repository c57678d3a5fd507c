import { remembered, type Diagnostic } from '@nx-manifests/helm';
import type { Project } from '../discovery/project';
import { globMatcher } from '../files/globs';
import { nearest } from '../suggest';
import type { Environment } from './environment-settings';
import type { SettingsNode } from './settings-node';

/** Every render of an environment asks. */
const cache = new WeakMap<readonly Project[], Map<Environment, Diagnostic[]>>();

/** A misspelt entry of `apps` would leave an app out of an environment, or let one in. */
export function unmatchedAppWarnings(apps: readonly Project[], environment: Environment): Diagnostic[] {
  const { appPatterns } = environment;
  if (!appPatterns) return [];
  const byEnvironment = remembered(cache, apps, () => new Map());
  return remembered(byEnvironment, environment, () => {
    const names = apps.map(({ name }) => name);
    return appPatterns.flatMap((entry) => warningsFor(entry, names));
  });
}

function warningsFor(entry: SettingsNode, names: readonly string[]): Diagnostic[] {
  const written = entry.text();
  const pattern = written.replace(/^!/, '');
  // A rule such as `!*-debug` is of use before any app has such a name.
  const isPrecaution = written !== pattern && /[*?[{]/.test(pattern);
  const matches = globMatcher([pattern]);
  if (isPrecaution || names.some((name) => matches(name))) return [];
  const guess = nearest(pattern, names);
  const notes = guess ? [`did you mean '${guess}'?`] : [];
  return [
    {
      code: 'unmatched-app',
      message: `'${written}' in 'apps' matches no app`,
      location: entry.location,
      notes,
    },
  ];
}
