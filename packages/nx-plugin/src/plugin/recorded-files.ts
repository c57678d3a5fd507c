import { childPath, isWithin, leadsOutside, unlessFaulty } from '@nx-manifests/core';
import { TOOL_FOLDERS, WorkspaceFiles } from '@nx-manifests/workspace';
import { createHash } from 'node:crypto';
import { settledStamps, stampOf } from './stamps';
import { describeSurroundings, type Surroundings } from './surroundings';

interface Places {
  readonly folders: readonly string[];
  readonly files: readonly string[];
}

/** What was read from the disk and the process, in a form that a later process can compare with its own. */
export interface Readings extends Surroundings, Places {
  readonly digest: string;
  /** Absent in a record of an earlier version. */
  readonly shortcut?: Shortcut;
}

/** Comparing a stamp is several times quicker than reading a file. Only the places listed here must be read. */
interface Shortcut extends Places {
  /** Of their content, and of the other places' stamps. */
  readonly digest: string;
}

export class RecordedFiles extends WorkspaceFiles {
  private readonly filesRead = new Set<string>();
  private readonly openedAt = Date.now();

  override read(file: string): Buffer | undefined {
    // A missing file needs no record, because its folder's listing changes when it is created.
    const content = super.read(file);
    if (content) this.filesRead.add(file);
    return content;
  }

  readings(surroundings: Surroundings): Readings {
    const read = { ...surroundings, folders: this.foldersRead(), files: [...this.filesRead] };
    return { ...read, digest: digestOf(this, read), shortcut: this.shortcutFor(read) };
  }

  private shortcutFor(read: Surroundings & Places): Shortcut {
    const settledStamp = settledStamps(this.root, this.openedAt);
    const lacksStamp = (path: string): boolean => leadsOutside(path) || settledStamp(path) === undefined;
    // Each run changes the folders on the way to the output, and a listing also says where its links end.
    const mustBeListed = (folder: string): boolean =>
      isWithin(read.output, folder) ||
      isWithin(folder, read.output) ||
      (unlessFaulty(() => this.list(folder)) ?? []).some(({ target }) => target !== undefined);
    const unstamped = {
      folders: read.folders.filter((folder) => lacksStamp(folder) || mustBeListed(folder)),
      files: read.files.filter(lacksStamp),
    };
    return { ...unstamped, digest: shortDigestOf(this, read, unstamped, settledStamp) };
  }
}

export function areUnchanged(disk: WorkspaceFiles, readings: Readings): boolean {
  const { shortcut } = readings;
  const stampNow = (path: string): string => stampOf(disk.root, path);
  if (shortcut && shortDigestOf(disk, readings, shortcut, stampNow) === shortcut.digest) return true;
  // A file that was saved again has a new stamp, but may have its old content.
  return digestOf(disk, readings) === readings.digest;
}

function shortDigestOf(
  disk: WorkspaceFiles,
  all: Surroundings & Places,
  { folders, files }: Places,
  stampAt: (path: string) => string | undefined,
): string {
  const unstamped = new Set([...folders, ...files]);
  const stamps = [...all.folders, ...all.files].filter((path) => !unstamped.has(path)).map(stampAt);
  const content = digestOf(disk, { ...all, folders, files });
  return createHash('sha256').update(content).update(stamps.join()).digest('hex');
}

function digestOf(disk: WorkspaceFiles, readings: Surroundings & Places): string {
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
