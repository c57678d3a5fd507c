import { diagnosticOfAny, type Diagnostic } from '@nx-manifests/core';
import { compareFolder, type FolderChanges } from './compare';
import { EMPTY_MARKER, type OutputFiles } from './output-files';
import { replaceFolder } from './write';

/** A release's files on their way to the disk. Plain data, so it can cross threads. */
export interface Delivery {
  readonly mode: 'write' | 'check';
  readonly directory: string;
  readonly files: OutputFiles;
}

export type Receipt = { readonly changes: FolderChanges } | { readonly error: Diagnostic };

/** Writes the folder, or only compares it. Never throws. */
export function deliver({ mode, directory, files }: Delivery): Receipt {
  try {
    return { changes: (mode === 'write' ? replaceFolder : checkFolder)(directory, files) };
  } catch (error) {
    return { error: diagnosticOfAny(error) };
  }
}

/** Version 0.1.0 wrote no marker, and its output is still up to date. */
function checkFolder(directory: string, files: OutputFiles): FolderChanges {
  const changes = compareFolder(directory, files);
  return { ...changes, added: changes.added.filter((name) => name !== EMPTY_MARKER) };
}
