import { DiagnosticError, leadsOutside } from '@nx-manifests/core';

/** `written` is the path as the user gave it. */
export function refuseOutside(path: string, written = path): void {
  if (!leadsOutside(path)) return;
  throw new DiagnosticError({
    code: 'path-outside',
    message: `the path ${written} leads out of the workspace`,
  });
}
