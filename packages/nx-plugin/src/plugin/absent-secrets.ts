import { whyUncached, type Plan } from '@nx-manifests/render';
import { possibleSecretFiles, type Workspace } from '@nx-manifests/workspace';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readRecord, writeRecord } from './records';

// Nx's daemon infers nothing anew when a file that git ignores appears, and secrets files are often
// such. So inference notes which of them it took to be absent, and each run looks whether they still are.
// Without the record, the executor refuses such a render instead.

export function recordAbsentSecrets(workspace: Workspace, plans: readonly Plan[]): void {
  const files = plans
    .filter((plan) => !whyUncached(plan))
    .flatMap((plan) => possibleSecretFiles(workspace, plan));
  writeRecord(workspace.root, 'absent-secrets', files);
}

export function haveSecretsAppeared(root: string): boolean {
  return readRecord(root, 'absent-secrets').some((file) => existsSync(join(root, file)));
}
