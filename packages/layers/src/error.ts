import { DiagnosticError, type Diagnostic, type Trail } from '@nx-manifests/core';

/** A fault in a user's layer files. */
export class LayerError extends DiagnosticError {}

export function extendTrail(diagnostic: Diagnostic, trail: Trail): Diagnostic {
  return trail.length === 0 ? diagnostic : { ...diagnostic, trail: [...(diagnostic.trail ?? []), ...trail] };
}

/** Runs an action. If it throws a `LayerError`, adds a trail such as "inherited by web.yaml:1". */
export function withTrail<T>(trail: () => Trail, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof LayerError ? new LayerError(extendTrail(error.diagnostic, trail())) : error;
  }
}
