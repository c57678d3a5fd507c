import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

function unlessAbsent<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'EISDIR'].includes((error as NodeJS.ErrnoException).code ?? ''))
      return undefined;
    throw error;
  }
}

export function readIfPresent(file: string): Buffer | undefined {
  return unlessAbsent(() => readFileSync(file));
}

export function listIfPresent(directory: string): string[] {
  return unlessAbsent(() => readdirSync(directory).sort()) ?? [];
}

/** Replaces a symbolic link instead of following it. Helm ignores the dotted name that is written first. */
export function writeAtomically(file: string, content: Buffer): void {
  const temporary = join(dirname(file), `.${basename(file)}.${crypto.randomUUID()}.tmp`);
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(temporary, content, { flag: 'wx' });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}
