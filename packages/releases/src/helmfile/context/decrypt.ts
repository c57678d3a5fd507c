import { runProgram } from '@nx-manifests/core';
import { looksEncrypted } from '@nx-manifests/workspace';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Inputs } from './inputs';
import { Skip } from './unknown';

/** Decrypts what lies in no file of its own, or in one whose name does not tell SOPS its format. */
export function decryptedText({ workspace }: Inputs, encrypted: Buffer | string, subject: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'nx-manifests-'));
  try {
    const file = join(folder, `encrypted.${formatOf(encrypted.toString())}`);
    writeFileSync(file, encrypted);
    const result = runProgram('sops', ['--decrypt', file], { cwd: workspace.root });
    if (result?.succeeded && !looksEncrypted(result.stdout)) return result.stdout.toString();
    throw new Skip(`it needs ${subject}: ${result ? 'sops could not decrypt it' : 'sops is not on PATH'}`);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** SOPS encrypts a file of an unknown format as a whole, and writes it as JSON with the one key `data`. */
function formatOf(text: string): string {
  if (/^sops:/m.test(text)) return 'yaml';
  return /^\s*\{\s*"data":\s*"ENC\[[^"]*",\s*"sops":/.test(text) ? 'binary' : 'json';
}
