import { chmodSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/**
 * Writes a temporary file and renames it, so a symbolic link is replaced and not followed. The temporary name
 * starts with a dot, which makes Helm ignore it.
 */
export function writeAtomically(file: string, content: Buffer | string, mode?: number): void {
  const temporary = join(
    dirname(file),
    `.${basename(file)}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`,
  );
  mkdirSync(dirname(file), { recursive: true });
  try {
    writeFileSync(temporary, content, { flag: 'wx', mode });
    // The mode that a file is created with is narrowed by the umask.
    if (mode !== undefined) chmodSync(temporary, mode);
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}
