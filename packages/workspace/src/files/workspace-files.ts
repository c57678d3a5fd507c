import {
  ancestorsOf,
  childPath,
  DiagnosticError,
  isWithin,
  leadsOutside,
  toWorkspacePath,
  unlessFaulty,
  type FileSystem,
} from '@nx-manifests/core';
import { realpathSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { REAL_DISK, type Disk, type DiskEntry } from './disk';
import { listingChanges, type FileChange, type FileEntry, type Listing } from './listing';

/**
 * The disk as one render sees it. Each folder is listed once, and questions about files that do not
 * exist, which are most questions, are answered from those listings.
 */
export class WorkspaceFiles implements FileSystem {
  readonly root: string;
  private readonly listings = new Map<string, Listing | undefined>();
  private readonly contents = new Map<string, Buffer | undefined>();

  /** `confinesLinks`: whether symbolic links that leave the root are refused. */
  constructor(
    root: string,
    private readonly confinesLinks = true,
    readonly disk: Disk = REAL_DISK,
  ) {
    this.root = realpathSync.native(root);
  }

  list(directory: string): readonly FileEntry[] | undefined {
    return this.listing(directory)?.entries;
  }

  read(file: string): Buffer | undefined {
    if (!this.contents.has(file)) this.contents.set(file, this.readUncached(file));
    return this.contents.get(file);
  }

  entry(path: string): FileEntry | undefined {
    return this.listing(posix.dirname(path))?.byName.get(posix.basename(path));
  }

  isFile(path: string): boolean {
    return this.entry(path)?.isDirectory === false;
  }

  /** Where a change to anything that has been read would show: the folders, with their links resolved. */
  foldersRead(): string[] {
    const listings = [...this.listings.values()].flatMap((listing) => listing ?? []);
    const linkedTo = listings.flatMap(({ entries }) => entries.flatMap(({ target }) => target ?? []));
    const readOutside = [...this.contents.keys()].filter(leadsOutside);
    // A link's target may be yet to come, and so may the folders above it.
    const aboveTargets = linkedTo.filter((target) => !leadsOutside(target)).flatMap(ancestorsOf);
    return [
      ...new Set([
        ...listings.map(({ realPath }) => realPath),
        ...aboveTargets,
        ...readOutside.map(posix.dirname),
      ]),
    ];
  }

  /** `path` with every link on the way resolved, as far as it exists. */
  realPath(path: string): string {
    if (path === '.' || leadsOutside(path)) return path;
    const parent = posix.dirname(path);
    const listing = this.listing(parent);
    const name = posix.basename(path);
    return listing?.byName.get(name)?.target ?? childPath(listing?.realPath ?? this.realPath(parent), name);
  }

  /**
   * Compares what has been read with the disk, takes over the differences and reports them. With `suspects`
   * it looks only at those paths. What was never read cannot have reached any output.
   */
  refresh(suspects?: readonly string[]): FileChange[] {
    const disk = new WorkspaceFiles(this.root, this.confinesLinks, this.disk);
    const changes: FileChange[] = [];
    const folders = suspects?.flatMap((path) => [posix.dirname(path), path]) ?? this.listings.keys();
    for (const directory of new Set(folders)) {
      if (!this.listings.has(directory)) continue;
      const before = this.listings.get(directory);
      const now = unlessFaulty(() => disk.listing(directory));
      const differences = listingChanges(directory, before, now);
      changes.push(...differences);
      if (differences.length > 0 || before?.realPath !== now?.realPath)
        replace(this.listings, directory, now);
    }
    for (const path of new Set(suspects ?? this.contents.keys())) {
      if (!this.contents.has(path)) continue;
      const before = this.contents.get(path);
      const now = unlessFaulty(() => disk.read(path));
      if (before && now ? before.equals(now) : before === now) continue;
      changes.push({ path, kind: before && now ? 'content' : 'file' });
      replace(this.contents, path, now);
    }
    return changes;
  }

  private readUncached(file: string): Buffer | undefined {
    if (!leadsOutside(file)) {
      const entry = this.entry(file);
      if (!entry || entry.isDirectory) return undefined;
      this.checkLink(file, entry);
    }
    return this.disk.read(resolve(this.root, file), file);
  }

  private listing(directory: string): Listing | undefined {
    if (!this.listings.has(directory)) this.listings.set(directory, this.listUncached(directory));
    return this.listings.get(directory);
  }

  private listUncached(directory: string): Listing | undefined {
    if (directory !== '.' && !leadsOutside(directory)) {
      const entry = this.entry(directory);
      if (!entry?.isDirectory) return undefined;
      this.checkLink(directory, entry);
    }
    const entries = this.disk
      .entries(resolve(this.root, directory))
      ?.filter((found) => found.isFile() || found.isDirectory() || found.isSymbolicLink())
      .map((found) => this.describe(directory, found))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    if (!entries) return undefined;
    const byName = new Map(entries.map((entry) => [entry.name, entry]));
    return { entries, byName, realPath: this.realPath(directory) };
  }

  private describe(directory: string, found: DiskEntry): FileEntry {
    const { name } = found;
    if (!found.isSymbolicLink()) return { name, isDirectory: found.isDirectory() };
    const { path, isDirectory } = this.disk.follow(resolve(this.root, directory, name));
    return { name, isDirectory, target: toWorkspacePath(this.root, path) };
  }

  private checkLink(path: string, { target, isDirectory }: FileEntry): void {
    if (target === undefined) return;
    if (this.confinesLinks && leadsOutside(target)) {
      throw new DiagnosticError({
        code: 'link-outside',
        message: 'a symbolic link leads out of the workspace',
        location: { file: path },
        notes: ['move its target into the workspace, or list the link in .helmignore'],
      });
    }
    if (
      isDirectory &&
      ancestorsOf(path).some((above) => isWithin(this.realPath(above), target) && above !== '.')
    ) {
      throw new DiagnosticError({
        code: 'link-loop',
        message: 'a symbolic link leads to a folder that contains it',
        location: { file: path },
      });
    }
  }
}

/** What is missing or unreadable is dropped, so that the next reader meets the reason. */
function replace<T>(cache: Map<string, T | undefined>, path: string, value: T | undefined): void {
  if (value === undefined) cache.delete(path);
  else cache.set(path, value);
}
