import { unlessFaulty } from '@nx-manifests/core';
import { WorkspaceFiles } from '@nx-manifests/workspace';
import { createHash } from 'node:crypto';

/** What was read from the disk, in a form that a later process can compare with the disk. */
export interface Readings {
  readonly folders: readonly string[];
  readonly files: readonly string[];
  readonly digest: string;
}

export class RecordedFiles extends WorkspaceFiles {
  private readonly filesRead = new Set<string>();

  override read(file: string): Buffer | undefined {
    // A missing file needs no record, because its folder's listing changes when it is created.
    const content = super.read(file);
    if (content) this.filesRead.add(file);
    return content;
  }

  readings(): Readings {
    const paths = { folders: this.foldersRead(), files: [...this.filesRead] };
    return { ...paths, digest: digestOf(this, paths) };
  }
}

export function areUnchanged(root: string, readings: Readings): boolean {
  return digestOf(new WorkspaceFiles(root), readings) === readings.digest;
}

function digestOf(disk: WorkspaceFiles, { folders, files }: Omit<Readings, 'digest'>): string {
  const hash = createHash('sha256');
  for (const folder of folders) hash.update(JSON.stringify(unlessFaulty(() => disk.list(folder)) ?? null));
  for (const file of files) {
    const content = unlessFaulty(() => disk.read(file));
    hash.update(`${content?.length}:`).update(content ?? '');
  }
  return hash.digest('hex');
}
