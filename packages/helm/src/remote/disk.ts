import { readdirSync, readFileSync } from 'node:fs';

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
