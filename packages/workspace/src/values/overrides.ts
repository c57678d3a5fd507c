import type { SetFlags } from '@nx-manifests/helm';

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
