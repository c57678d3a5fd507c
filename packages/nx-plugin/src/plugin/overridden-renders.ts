import { childPath, unlessFaulty } from '@nx-manifests/core';
import type { TargetContext } from './targets';

/** The keys by which a user gives a render further files. */
export const ADDING_FILES = ['inputs', 'values', 'f', 'setFile'];

/** Whether `nx.json` may set one of `keys` for the renders, or the project's own file overrides a render at all. */
export function mayOverrideRenders(
  directory: string | undefined,
  keys: readonly string[],
  { workspace, nxJson, options }: Pick<TargetContext, 'workspace' | 'nxJson' | 'options'>,
): boolean {
  const isForRenders = (target: string): boolean =>
    target.startsWith(options.targetName) || target.startsWith('nx-manifests:') || /^[*{]/.test(target);
  const overridesRenders = (file: string): boolean =>
    directory !== undefined &&
    !!unlessFaulty(() => workspace.files.read(childPath(directory, file)))?.includes(
      `"${options.targetName}-`,
    );
  return (
    Object.entries(nxJson.targetDefaults ?? {}).some(
      ([target, defaults]) =>
        isForRenders(target) && keys.some((key) => JSON.stringify(defaults).includes(`"${key}"`)),
    ) || ['project.json', 'package.json'].some(overridesRenders)
  );
}
