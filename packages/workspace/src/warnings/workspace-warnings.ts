import type { Diagnostic } from '@nx-manifests/helm';
import type { Selection } from '../select';
import { unmatchedAppWarnings } from '../settings/unmatched-apps';
import type { Workspace } from '../workspace';

/** The warnings that belong to no single render, such as a file or a setting that no render uses. */
export function workspaceWarnings(
  { apps, settings }: Workspace,
  { environments }: Selection = {},
): Diagnostic[] {
  return [...(settings.environments?.values() ?? [])]
    .filter(({ name }) => !environments?.length || environments.includes(name))
    .flatMap((environment) => unmatchedAppWarnings(apps, environment));
}
