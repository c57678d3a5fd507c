import { toWorkspacePath } from '@nx-manifests/core';
import { isSecretValuesFile, readFileIfPresent } from '@nx-manifests/workspace';
import { createHash } from 'node:crypto';
import { resolve } from 'node:path';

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

export function readGivenFiles(root: string, argv: readonly string[]): GivenFiles {
  const files = argv
    .flatMap((argument, index) => {
      const [flag, isSetFile, inline] = FILE_FLAG.exec(argument) ?? [];
      const values = flag ? (inline ?? argv[index + 1] ?? '').split(',') : [];
      return isSetFile ? values.map(fileOfPair) : values;
    })
    .map((file) => ({
      path: toWorkspacePath(root, file),
      content: readFileIfPresent(resolve(root, file), file),
    }));
  return {
    digests: Object.fromEntries(
      files.flatMap(({ path, content }) => (content ? [[path, digestOf(content)]] : [])),
    ),
    hasSecrets: files.some(({ path, content }) => content && isSecretValuesFile(path, content)),
  };
}

/** The file in `--set-file key=file`. */
export function fileOfPair(pair: string): string {
  return pair.slice(pair.indexOf('=') + 1);
}

export function digestOf(content: Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}
