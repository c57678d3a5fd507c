import {
  isSystemError,
  possibleSecretFiles,
  readFileIfPresent,
  whyUncached,
  type Plan,
  type Workspace,
} from '@nx-manifests/workspace';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';

// Nx's daemon infers nothing anew when a file that git ignores appears, and secrets files are often
// such. So inference notes which of them it took to be absent, and each run looks whether they still are.

function recordPath(root: string): string {
  return resolve(
    root,
    process.env['NX_WORKSPACE_DATA_DIRECTORY'] ?? '.nx/workspace-data',
    'nx-manifests-absent-secrets.txt',
  );
}

export function recordAbsentSecrets(workspace: Workspace, plans: readonly Plan[]): void {
  const files = plans
    .filter((plan) => !whyUncached(plan))
    .flatMap((plan) => possibleSecretFiles(workspace, plan));
  const path = recordPath(workspace.root);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.${process.pid}`, [...new Set(files)].join('\n'));
    renameSync(`${path}.${process.pid}`, path);
  } catch (error) {
    // Without the record, the executor refuses such a render instead.
    if (!isSystemError(error)) throw error;
  }
}

export function haveSecretsAppeared(root: string): boolean {
  const path = recordPath(root);
  const files = readFileIfPresent(path, path)?.toString().split('\n') ?? [];
  return files.some((file) => file !== '' && existsSync(join(root, file)));
}
