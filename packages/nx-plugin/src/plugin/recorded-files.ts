import { unlessFaulty } from '@nx-manifests/core';
import { WorkspaceFiles } from '@nx-manifests/workspace';
import { createHash } from 'node:crypto';
import { localTimeZone } from './time-zone';

/** What was read from the disk, and the time zone, in a form that a later process can compare with its own. */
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

export function areUnchanged(disk: WorkspaceFiles, readings: Readings): boolean {
  return digestOf(disk, readings) === readings.digest;
}

function digestOf(disk: WorkspaceFiles, { folders, files }: Omit<Readings, 'digest'>): string {
  const hash = createHash('sha256').update(localTimeZone());
  for (const folder of folders) hash.update(JSON.stringify(unlessFaulty(() => disk.list(folder)) ?? null));
  for (const file of files) {
    const content = unlessFaulty(() => disk.read(file));
    hash.update(`${content?.length}:`).update(content ?? '');
  }
  return hash.digest('hex');
}
