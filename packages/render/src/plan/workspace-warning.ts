import type { Diagnostic } from '@nx-manifests/core';
import type { Plan } from './plan';

/** A warning about the workspace's files or settings, which no single render would notice. */
export interface WorkspaceWarning extends Diagnostic {
  /** The folder of the one project that it concerns. */
  readonly project?: string;
  /** Set where it fails a strict run as a whole, and holds back no render's output. */
  readonly failsNoRender?: boolean;
  /** The one environment that it concerns. */
  readonly environment?: string;
}

export function concerns({ project, environment, failsNoRender }: WorkspaceWarning, plan: Plan): boolean {
  return (
    !failsNoRender &&
    (environment === undefined || environment === plan.release.environment) &&
    (project === undefined || plan.folders.some(({ directory }) => directory === project))
  );
}
