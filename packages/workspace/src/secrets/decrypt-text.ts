import { runProgram } from '@nx-manifests/core';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export type SopsFormat = 'yaml' | 'json' | 'dotenv' | 'ini' | 'binary';

export type Decrypted<T> = { readonly plain: T } | { readonly problem: string };

/**
 * Decrypts text that is in no file, such as a resource that Kustomize has built. Like Flux, it does not check the
 * checksum of the whole, which any change to the open fields breaks. Each value still has its own.
 */
export function decryptText(root: string, text: string, from: SopsFormat, to: SopsFormat): Decrypted<string> {
  // Older versions of sops cannot read their standard input. Only the ciphertext is written.
  const folder = mkdtempSync(join(tmpdir(), 'nx-manifests-'));
  try {
    const file = join(folder, 'encrypted');
    writeFileSync(file, text);
    const flags = ['--decrypt', '--ignore-mac', '--input-type', from, '--output-type', to];
    const result = runProgram('sops', [...flags, file], { cwd: root });
    if (!result) return { problem: 'sops is not on PATH' };
    if (result.succeeded) return { plain: result.stdout.toString() };
    const lacksKey = result.stderr.includes('data key');
    return { problem: lacksKey ? 'sops has no key for it' : 'sops could not decrypt it' };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
