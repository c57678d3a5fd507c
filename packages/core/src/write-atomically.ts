import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** Replaces a symbolic link instead of following it. Helm ignores the dotted name that is written first. */
export function writeAtomically(file: string, content: Buffer | string): void {
  const temporary = join(
    dirname(file),
    `.${basename(file)}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
  );
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(temporary, content, { flag: 'wx' });
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}
