import { childPath, isWithin, unlessFaulty } from '@nx-manifests/core';
import { TOOL_FOLDERS, WorkspaceFiles } from '@nx-manifests/workspace';
import { createHash } from 'node:crypto';
import { describeSurroundings, type Surroundings } from './surroundings';

/** What was read from the disk and the process, in a form that a later process can compare with its own. */
export interface Readings extends Surroundings {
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

  readings(surroundings: Surroundings): Readings {
    const read = { ...surroundings, folders: this.foldersRead(), files: [...this.filesRead] };
    return { ...read, digest: digestOf(this, read) };
  }
}

export function areUnchanged(disk: WorkspaceFiles, readings: Readings): boolean {
  return digestOf(disk, readings) === readings.digest;
}

function digestOf(disk: WorkspaceFiles, readings: Omit<Readings, 'digest'>): string {
  const hash = createHash('sha256').update(describeSurroundings(readings));
  for (const folder of readings.folders)
    hash.update(JSON.stringify(sourcesIn(disk, folder, readings.output) ?? null));
  for (const file of readings.files) {
    const content = unlessFaulty(() => disk.read(file));
    hash.update(`${content?.length}:`).update(content ?? '');
  }
  return hash.digest('hex');
}

/** A folder's entries, without those that a run itself creates: Nx's folder, the output and the way to it. */
function sourcesIn(disk: WorkspaceFiles, folder: string, output: string): readonly object[] | undefined {
  if (isWithin(folder, output)) return [];
  const entries = unlessFaulty(() => disk.list(folder));
  if (!isWithin(output, folder)) return entries;
  return (entries ?? []).filter(({ name, target }) => {
    const path = childPath(folder, name);
    if (TOOL_FOLDERS.has(name)) return false;
    return target !== undefined || !isWithin(output, path) || sourcesIn(disk, path, output)?.length !== 0;
  });
}
