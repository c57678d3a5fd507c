import { type Diagnostic } from '@nx-manifests/core';
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix, sep } from 'node:path';
import { changedFiles } from './changes';
import { git } from './git';
import { listBase, listWorkTree, type BaseFile, type BaseTree } from './listing';

/** How a commit differs from the work tree. Paths are relative to the repository. */
export class Snapshot {
  /** A temporary folder, which `remove` deletes. */
  readonly scratch: string;
  readonly warnings: readonly Diagnostic[];
  /** The commit's files that the work tree lacks or has changed. */
  readonly replaced: ReadonlyMap<string, BaseFile>;
  /** The files that only the work tree has, and that git does not ignore. */
  readonly added: ReadonlySet<string>;

  private readonly trees: readonly BaseTree[];
  private readonly extracted = new Set<string>();
  private folders?: ReadonlySet<string>;

  constructor(
    readonly repository: string,
    commit: string,
  ) {
    ({ trees: this.trees, warnings: this.warnings } = listBase(repository, commit));
    const changed = this.trees.flatMap((tree) => changedFiles(repository, tree));
    this.replaced = new Map(changed.map((file) => [file.path, file]));
    this.added = new Set(listWorkTree(repository).filter((path) => !this.hasFile(path)));
    this.scratch = realpathSync.native(mkdtempSync(join(tmpdir(), 'nx-manifests-base-')));
  }

  get changed(): string[] {
    return [...this.replaced.keys(), ...this.added];
  }

  hasFile(path: string): boolean {
    return this.trees.some(({ files }) => files.has(path));
  }

  hasFolder(path: string): boolean {
    return (this.folders ??= foldersOf(this.trees)).has(path);
  }

  /** Checks out one of the `replaced` files, and gives the absolute path of the copy. */
  copyOf(path: string): string {
    if (!this.extracted.has(path)) {
      // Each checkout costs a process, so similar files come along. A branch's changes to code stay in git.
      const isSimilar = (other: string): boolean => posix.extname(other) === posix.extname(path);
      this.extract([...this.replaced.keys()].filter(isSimilar));
    }
    return join(this.scratch, 'replaced', path);
  }

  remove(): void {
    rmSync(this.scratch, { recursive: true, force: true });
  }

  /** Uses a temporary index, so that git's filters apply. `git archive` would leave out files marked export-ignore. */
  private extract(paths: readonly string[]): void {
    for (const [position, { directory, commit, files }] of this.trees.entries()) {
      const wanted = paths.filter((path) => files.has(path));
      if (wanted.length === 0) continue;
      const [source, index] = [join(this.repository, directory), join(this.scratch, `index-${position}`)];
      if (!existsSync(index)) git(source, ['read-tree', commit], { index });
      const input = wanted.map((path) => `${posix.relative(directory, path)}\0`).join('');
      const prefix = `--prefix=${join(this.scratch, 'replaced', directory)}${sep}`.replaceAll(sep, '/');
      git(source, ['checkout-index', '--force', prefix, '-z', '--stdin'], { index, input });
    }
    for (const path of paths) this.extracted.add(path);
  }
}

function foldersOf(trees: readonly BaseTree[]): Set<string> {
  const folders = new Set(['.']);
  for (const { files } of trees) {
    for (const path of files.keys()) {
      for (let folder = posix.dirname(path); !folders.has(folder); folder = posix.dirname(folder))
        folders.add(folder);
    }
  }
  return folders;
}
