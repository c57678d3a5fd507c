import { ancestorsOf, type Diagnostic } from '@nx-manifests/core';
import type { Project } from '../discovery/project';
import type { WarningLevel } from '../settings/warning-levels';
import type { Workspace } from '../workspace';

const ERRORS_BY_DEFAULT = ['duplicate-resource'];

/** Applies the `warnings` settings: drops what is `off`, and marks what is an `error`. */
export function withLevels<W extends Diagnostic>(
  workspace: Workspace,
  warnings: readonly W[],
  app?: Project,
): W[] {
  return warnings.flatMap((warning) => {
    const level = levelOf(workspace, warning, app);
    return level === 'off' ? [] : level === 'error' ? { ...warning, severity: 'error' } : warning;
  });
}

/** The app's setting counts first, then that of the project that holds the file, then the workspace's. */
function levelOf(workspace: Workspace, { code, location }: Diagnostic, app?: Project): WarningLevel {
  const holder = ancestorsOf(location?.file ?? '.')
    .map((directory) => workspace.projectAt(directory))
    .find(Boolean);
  return (
    app?.settings.warnings?.get(code) ??
    holder?.settings.warnings?.get(code) ??
    workspace.settings.warnings.get(code) ??
    (ERRORS_BY_DEFAULT.includes(code) ? 'error' : 'warn')
  );
}
