import { ancestorsOf, childPath, remembered, statsOf, unlessFaulty } from '@nx-manifests/core';
import {
  looksEncrypted,
  REAL_DISK,
  TOOL_FOLDERS,
  type Disk,
  type DiskEntry,
  type LinkEnd,
} from '@nx-manifests/workspace';
import { mkdirSync, readlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, parse, posix, resolve, sep } from 'node:path';
import type { Snapshot } from './snapshot';

/** As on Linux. More links than this on one path count as a loop. */
const MAX_LINKS = 40;

type Kind = 'file' | 'folder' | 'link';
type Entries = ReadonlyMap<string, Kind>;

/**
 * The disk as it was at the base, without a copy of it. Changed files come from git. All others come from the work
 * tree, also those that git ignores and those outside the repository.
 *
 * It appears below a temporary folder, at the repository's full path. So `../` paths resolve as in the work tree, and
 * a program that bypasses this class finds nothing, where it would otherwise read the work tree.
 */
export class BaseDisk implements Disk {
  private readonly mount: string;
  /** By folder, the names that lead to a replaced file. */
  private readonly restored = new Map<string, Set<string>>();
  /** By path in the repository. */
  private readonly listings = new Map<string, Entries | undefined>();
  private readonly realFolders = new Map<string, boolean>();
  /** Places in the temporary folder whose real content counts, since a download has changed it. */
  private readonly adopted: string[] = [];

  /** `isUnwanted` says which ignored files the base must not get, by their absolute path in the work tree. */
  constructor(
    private readonly snapshot: Snapshot,
    private readonly isUnwanted: (path: string) => boolean,
  ) {
    this.mount = join(snapshot.scratch, 'tree');
    for (const file of snapshot.replaced.keys()) {
      for (const path of [file, ...ancestorsOf(file).slice(0, -1)]) {
        remembered(this.restored, posix.dirname(path), () => new Set()).add(posix.basename(path));
      }
    }
  }

  /** Where an absolute path of the work tree appears. */
  mounted(path: string): string {
    return join(this.mount, path.slice(parse(path).root.length));
  }

  /** False for the user's real files, which a chart can name by an absolute path. */
  holds(path: string): boolean {
    return path === this.mount || path.startsWith(this.mount + sep);
  }

  entries(directory: string): readonly DiskEntry[] | undefined {
    if (!this.isVirtual(directory)) return REAL_DISK.entries(directory);
    const real = this.resolved(this.unmounted(directory));
    const own = real?.kind === 'folder' ? this.entriesAt(real.path) : undefined;
    const gained = this.adopted
      .filter((path) => path.startsWith(directory + sep) && kindAt(path))
      .map((path) => path.slice(directory.length + 1).split(sep)[0]!)
      .filter((name) => !own?.has(name))
      .map((name) => [name, kindAt(join(directory, name))!] as const);
    if (gained.length === 0) return own && [...own].map(([name, kind]) => entryOf(name, kind));
    return [...new Map([...(own ?? []), ...gained])].map(([name, kind]) => entryOf(name, kind));
  }

  read(file: string, shownAs: string): Buffer | undefined {
    if (!this.isVirtual(file)) return REAL_DISK.read(file, shownAs);
    const real = this.resolved(this.unmounted(file));
    const content = real?.kind === 'file' ? REAL_DISK.read(this.sourceOf(real.path), shownAs) : undefined;
    // The sops program reads the file by its path.
    if (content && looksEncrypted(content)) write(file, content);
    return content;
  }

  follow(link: string): LinkEnd {
    if (!this.isVirtual(link)) return REAL_DISK.follow(link);
    const path = this.unmounted(link);
    const real = this.resolved(path);
    if (real) return { path: this.mounted(real.path), isDirectory: real.kind === 'folder' };
    const folder = this.resolved(dirname(path))!.path;
    const target = resolve(folder, readlinkSync(this.sourceOf(join(folder, basename(path)))));
    return { path: this.mounted(target), isDirectory: false };
  }

  /** Writes a file, or a folder with all that it holds, to where it appears. From then on that copy counts. */
  copyOut(path: string): void {
    if (!this.isVirtual(path)) return;
    this.copy(path, []);
    this.adopt(path);
  }

  /** Makes what has really been written at a path part of this disk. */
  adopt(path: string): void {
    this.adopted.push(path);
  }

  private copy(path: string, above: readonly string[]): void {
    const real = this.resolved(this.unmounted(path));
    if (!real || above.includes(real.path) || !this.isVirtual(path)) return;
    if (real.kind === 'file') return write(path, this.read(path, path)!);
    mkdirSync(path, { recursive: true });
    for (const name of this.entriesAt(real.path)?.keys() ?? []) {
      if (!TOOL_FOLDERS.has(name)) this.copy(join(path, name), [...above, real.path]);
    }
  }

  private isVirtual(path: string): boolean {
    return this.holds(path) && !this.adopted.some((place) => path === place || path.startsWith(place + sep));
  }

  private unmounted(path: string): string {
    return parse(this.snapshot.repository).root + path.slice(this.mount.length + 1);
  }

  /** `undefined` for a path outside the repository. */
  private inRepository(path: string): string | undefined {
    const { repository } = this.snapshot;
    if (path === repository) return '.';
    return path.startsWith(repository + sep)
      ? path.slice(repository.length + 1).replaceAll(sep, '/')
      : undefined;
  }

  /** Where the content of a file or link at the base can be read. */
  private sourceOf(path: string): string {
    const inside = this.inRepository(path);
    return inside !== undefined && this.snapshot.replaced.has(inside) ? this.snapshot.copyOf(inside) : path;
  }

  /** Follows the base's links, not the work tree's. `undefined` if the path leads nowhere. */
  private resolved(path: string, links = { count: 0 }): { path: string; kind: Kind } | undefined {
    const parent = dirname(path);
    if (path === this.snapshot.repository || parent === path) return { path, kind: 'folder' };
    const folder = this.resolved(parent, links);
    if (folder?.kind !== 'folder') return undefined;
    const real = folder.path === parent ? path : join(folder.path, basename(path));
    const kind = this.inRepository(folder.path)
      ? this.entriesAt(folder.path)?.get(basename(path))
      : kindAt(real);
    if (kind !== 'link') return kind && { path: real, kind };
    if (links.count++ === MAX_LINKS) return undefined;
    // Not `resolve`: in `link/..`, the `..` is taken from where the link leads.
    const target = readlinkSync(this.sourceOf(real));
    const start = isAbsolute(target) ? parse(target).root : '';
    return target
      .slice(start.length)
      .split(sep === '/' ? '/' : /[\\/]/)
      .reduce<ReturnType<BaseDisk['resolved']>>(
        (at, name) => (at?.kind === 'folder' ? this.resolved(join(at.path, name), links) : undefined),
        start ? { path: start, kind: 'folder' } : folder,
      );
  }

  private entriesAt(directory: string): Entries | undefined {
    const inside = this.inRepository(directory);
    if (inside === undefined) return realEntries(directory);
    return remembered(this.listings, inside, () => {
      const entries = new Map<string, Kind>();
      for (const [name, kind] of this.isRealFolder(inside) ? realEntries(directory) : []) {
        if (this.wasThere(childPath(inside, name), kind)) entries.set(name, kind);
      }
      for (const name of this.restored.get(inside) ?? []) {
        const file = this.snapshot.replaced.get(childPath(inside, name));
        // Where git cannot make links, it checks one out as a file.
        entries.set(name, !file ? 'folder' : file.isLink ? kindAt(this.snapshot.copyOf(file.path))! : 'file');
      }
      return entries;
    });
  }

  /** Whether an entry of the work tree is at the base too. A new folder is there only for its ignored files. */
  private wasThere(path: string, kind: Kind): boolean {
    const { snapshot } = this;
    if (kind === 'folder' ? snapshot.hasFolder(path) : snapshot.hasFile(path)) return true;
    const absolute = join(snapshot.repository, path);
    if (snapshot.added.has(path) || this.isUnwanted(absolute)) return false;
    if (kind !== 'folder') return true;
    const entries = unlessFaulty(() => realEntries(absolute));
    return !entries || [...entries].some(([name, inner]) => this.wasThere(childPath(path, name), inner));
  }

  /** A folder of the base may have given way to a link, whose target is none of its content. */
  private isRealFolder(path: string): boolean {
    if (path === '.') return true;
    return remembered(
      this.realFolders,
      path,
      () =>
        this.isRealFolder(posix.dirname(path)) &&
        (!this.restored.has(path) || kindAt(join(this.snapshot.repository, path)) === 'folder'),
    );
  }
}

function realEntries(directory: string): Entries {
  const entries = new Map<string, Kind>();
  for (const entry of REAL_DISK.entries(directory) ?? []) {
    const kind = kindOf(entry);
    if (kind) entries.set(entry.name, kind);
  }
  return entries;
}

function kindAt(path: string): Kind | undefined {
  const stats = statsOf(path);
  return stats && kindOf(stats);
}

function kindOf(entry: Omit<DiskEntry, 'name'>): Kind | undefined {
  if (entry.isSymbolicLink()) return 'link';
  return entry.isDirectory() ? 'folder' : entry.isFile() ? 'file' : undefined;
}

function entryOf(name: string, kind: Kind): DiskEntry {
  return {
    name,
    isFile: () => kind === 'file',
    isDirectory: () => kind === 'folder',
    isSymbolicLink: () => kind === 'link',
  };
}

function write(file: string, content: Buffer): void {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
}
