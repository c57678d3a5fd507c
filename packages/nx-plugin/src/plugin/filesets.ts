import type { TargetConfiguration } from '@nx/devkit';
import type { PlanInputs } from '@nx-manifests/render';

export type Input = NonNullable<TargetConfiguration['inputs']>[number];

export function fromRoot(path: string): string {
  return `{workspaceRoot}/${path}`;
}

export function filesetsOf({ include, exclude }: Pick<PlanInputs, 'include' | 'exclude'>): string[] {
  return [...include.map(fromRoot), ...exclude.map((glob) => `!${fromRoot(glob)}`)];
}

/** Archives and local values are often ignored by git, and they change the output all the same. */
export function fileInputs(filesets: readonly string[]): Input[] {
  return filesets.map((fileset) => ({ fileset, includeIgnored: true }));
}
