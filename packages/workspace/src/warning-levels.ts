import { ancestorsOf, VALIDATE_ERRORS, type Diagnostic } from '@nx-manifests/core';
import type { WarningLevel, WarningLevels } from './settings/warning-levels';
import type { Workspace } from './workspace';

const ERRORS_BY_DEFAULT = ['duplicate-resource', ...VALIDATE_ERRORS];

/** Applies the `warnings` settings: drops what is `off`, and marks what is an `error`. */
export function withLevels<W extends Diagnostic>(
  workspace: Workspace,
  warnings: readonly W[],
  own?: WarningLevels,
): W[] {
  return warnings.flatMap((warning) => {
    const level = levelOf(workspace, warning, own);
    return level === 'off' ? [] : level === 'error' ? { ...warning, severity: 'error' } : warning;
  });
}

/** The release's own setting counts first, then that of the project that holds the file, then the workspace's. */
function levelOf(workspace: Workspace, { code, location }: Diagnostic, own?: WarningLevels): WarningLevel {
  const holder = ancestorsOf(location?.file ?? '.')
    .map((directory) => workspace.projectAt(directory))
    .find(Boolean);
  return (
    own?.[code] ??
    holder?.settings.warnings?.[code] ??
    workspace.settings.warnings[code] ??
    (ERRORS_BY_DEFAULT.includes(code) ? 'error' : 'warn')
  );
}
