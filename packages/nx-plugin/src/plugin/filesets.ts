import type { TargetConfiguration } from '@nx/devkit';
import type { Plan, PlanInputs } from '@nx-manifests/render';
import { joinGlobs } from './join-globs';

export type Input = NonNullable<TargetConfiguration['inputs']>[number];

export function fromRoot(path: string): string {
  return `{workspaceRoot}/${path}`;
}

export function filesetsOf({ include, exclude }: Pick<PlanInputs, 'include' | 'exclude'>): string[] {
  return [...include.map(fromRoot), ...joinGlobs(exclude).map((glob) => `!${fromRoot(glob)}`)];
}

/** A declaration that could not be read does not say which files it needed. `nx affected` must still pick its task. */
export function anyFileIfUnread(plans: readonly Plan[]): Input[] {
  return plans.some(({ release }) => release.fault && release.sources.length === 0) ? [fromRoot('**/*')] : [];
}

/** Archives and local values are often ignored by git, and they change the output all the same. */
export function fileInputs(filesets: readonly string[]): Input[] {
  return filesets.map((fileset) => ({ fileset, includeIgnored: true }));
}
