import type { NxJsonConfiguration } from '@nx/devkit';
import { leadsOutside, toWorkspacePath, unlessFaulty } from '@nx-manifests/core';
import { givenFiles, readFileIfPresent, Workspace } from '@nx-manifests/workspace';
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';
import { overridesOf, type ValueOptions } from './render-options';

/**
 * Nx hashes the text of `-f prod.yaml`, not the file. So before tasks run, the files that the command
 * line names are hashed into this variable, which is an input of every render.
 */
export const GIVEN_FILES_VARIABLE = 'NX_MANIFESTS_GIVEN_FILES';

const FILE_FLAG = /^(?:--?f|--values|--(set-file|setFile))(?:=(.*))?$/s;

export interface GivenFiles {
  /** By workspace path. */
  readonly digests: Readonly<Record<string, string>>;
  readonly hasSecrets: boolean;
}

/** The files that a command line names with `-f` and `--set-file`. */
export function flaggedFiles(root: string, argv: readonly string[]): string[] {
  return argv.flatMap((argument, index) => {
    const [flag, isSetFile, inline] = FILE_FLAG.exec(argument) ?? [];
    const value = inline ?? argv[index + 1] ?? '';
    return flag ? givenFiles(overridesOf(root, isSetFile ? { setFile: value } : { values: value })) : [];
  });
}

export function readGivenFiles(root: string, argv: readonly string[]): GivenFiles {
  const files = flaggedFiles(root, argv).flatMap((path) => {
    // The flag may be meant for another plugin's target.
    const content = unlessFaulty(() => readFileIfPresent(resolve(root, path), path));
    return content ? [{ path, content }] : [];
  });
  const holdsSecrets = (workspace: Workspace): boolean =>
    files.some(({ path }) => workspace.holdsSecrets(path));
  return {
    digests: Object.fromEntries(files.map(({ path, content }) => [path, digestOf(content)])),
    hasSecrets:
      files.length > 0 && (unlessFaulty(() => holdsSecrets(new Workspace(root, { candidates: [] }))) ?? true),
  };
}

/** The files that `targetDefaults` give to every render of an app. */
export function filesInTargetDefaults(
  root: string,
  { targetDefaults }: NxJsonConfiguration,
  targetName: string,
  directory: string,
): string[] {
  return [targetDefaults?.[targetName] ?? []]
    .flat()
    .flatMap(({ options = {} }) => givenFiles(overridesOf(root, options as ValueOptions)))
    .map((file) =>
      toWorkspacePath(root, file.replace('{workspaceRoot}', '.').replace('{projectRoot}', directory)),
    )
    .filter((file) => !leadsOutside(file) && !file.includes('{'));
}

export function digestOf(content: Buffer | string): string {
  return createHash('sha256').update(content).digest('hex');
}
