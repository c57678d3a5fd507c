import { applySetFlags, mergeValues, type Dict, type SetFlags } from '@nx-manifests/helm';
import type { Plan } from '../plan/plan';
import type { Workspace } from '../workspace';
import type { ValuesLayer } from './defaults';

/** Values given for one run, over all that the plan names. Paths are relative to the workspace's root. */
export interface Overrides extends SetFlags {
  readonly valuesFiles?: readonly string[];
}

/** From the flags as a user gave them. `locate` turns a path in them into a workspace path. */
export function overridesFromFlags(
  flags: SetFlags & { readonly values?: readonly string[] },
  locate: (file: string) => string,
): Overrides {
  const { values, set, setString, setJson, setLiteral, setFile } = flags;
  return {
    valuesFiles: values?.map(locate),
    setFile: setFile?.map((pairs) => pairs.replace(/(?<==)[^,]+/g, locate)),
    set,
    setString,
    setJson,
    setLiteral,
  };
}

/** The files that `-f` and `--set-file` name. */
export function givenFiles({ valuesFiles = [], setFile = [] }: Overrides): string[] {
  return [...valuesFiles, ...setFile.flatMap((pairs) => pairs.match(/(?<==)[^,]+/g) ?? [])];
}

/** What Helm would get through `-f`, lowest first. */
export function overrideLayers(
  workspace: Workspace,
  plan: Plan,
  { valuesFiles = [] }: Overrides,
): ValuesLayer[] {
  return [...plan.valuesFiles, ...valuesFiles].map((file) => ({ file, values: workspace.values.read(file) }));
}

export function valuesFromFiles(workspace: Workspace, plan: Plan, overrides: Overrides): Dict {
  return overrideLayers(workspace, plan, overrides).reduce<Dict>(
    (lower, { values }) => mergeValues(lower, values),
    new Map(),
  );
}

/** What Helm would get from `-f` and `--set` together. */
export function userValues(workspace: Workspace, plan: Plan, overrides: Overrides): Dict {
  return applySetFlags(valuesFromFiles(workspace, plan, overrides), overrides, (file) =>
    workspace.files.read(file),
  );
}
