import { leadsOutside, statsOf, toWorkspacePath, type Diagnostic } from '@nx-manifests/core';
import {
  copyFileSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, isAbsolute, join, parse, posix, sep } from 'node:path';
import { git } from './git';
import { listBase, listWorkTree, type BaseFile, type BaseTree } from './listing';

/** Files of a commit in a temporary folder. Paths are relative to the repository. */
export class Snapshot {
  /** The folder that corresponds to the repository's root. */
  readonly root: string;
  readonly files: readonly BaseFile[];
  readonly warnings: readonly Diagnostic[];
  /** The extracted files that the work tree lacks or has changed, and all that it adds. */
  readonly changed: Set<string>;

  private readonly scratch: string;
  private readonly trees: readonly BaseTree[];
  private readonly known: ReadonlySet<string>;
  private readonly extracted = new Set<BaseFile>();

  constructor(
    readonly repository: string,
    commit: string,
  ) {
    ({ trees: this.trees, warnings: this.warnings } = listBase(repository, commit));
    this.files = this.trees.flatMap(({ files }) => files);
    const inBase = new Set(this.files.map(({ path }) => path));
    this.changed = new Set(listWorkTree(repository).filter((path) => !inBase.has(path)));
    this.known = new Set([...inBase, ...this.changed]);
    this.scratch = realpathSync.native(mkdtempSync(join(tmpdir(), 'nx-manifests-base-')));
    // Recreate the repository's full path, so that the root keeps its name and `../` paths resolve the same
    // way.
    this.root = join(this.scratch, 'tree', repository.slice(parse(repository).root.length));
  }

  /** Whether an absolute path lies in the temporary folder. */
  holds(path: string): boolean {
    return path.startsWith(join(this.scratch, 'tree') + sep);
  }

  isIgnored(path: string): boolean {
    return !this.known.has(path);
  }

  /** Checks files out through a temporary index. `git archive` would leave out files marked export-ignore. */
  extract(isWanted: (file: BaseFile) => boolean): void {
    for (const { directory, commit, files } of this.trees) {
      const wanted = files.filter((file) => !this.extracted.has(file) && isWanted(file));
      if (wanted.length === 0) continue;
      const [source, index] = [join(this.repository, directory), join(this.scratch, 'index')];
      const input = wanted.map(({ path }) => `${posix.relative(directory, path)}\0`).join('');
      rmSync(index, { force: true });
      git(source, ['read-tree', commit], { index });
      const prefix = `--prefix=${join(this.root, directory)}${sep}`.replaceAll(sep, '/');
      git(source, ['checkout-index', '--force', prefix, '-z', '--stdin'], { index, input });
      for (const file of wanted) this.extracted.add(file);
      this.findChanges(directory, wanted);
    }
  }

  /** Copies a file or symbolic link from the work tree to the base. */
  borrow(path: string): void {
    const [source, copy] = [join(this.repository, path), join(this.root, path)];
    mkdirSync(dirname(copy), { recursive: true });
    if (lstatSync(source).isSymbolicLink()) this.link(path, readlinkSync(source));
    else copyFileSync(source, copy);
  }

  remove(): void {
    rmSync(this.scratch, { recursive: true, force: true });
  }

  private findChanges(directory: string, files: readonly BaseFile[]): void {
    const differing: BaseFile[] = [];
    for (const file of files) {
      const [old, current] = [join(this.root, file.path), join(this.repository, file.path)];
      const stats = statsOf(current);
      if (file.isLink && statsOf(old)?.isSymbolicLink()) {
        const target = readlinkSync(old);
        if (!stats?.isSymbolicLink() || readlinkSync(current) !== target) this.changed.add(file.path);
        if (isAbsolute(target)) this.link(file.path, target);
      } else if (!stats?.isFile()) this.changed.add(file.path);
      else if (!readFileSync(old).equals(readFileSync(current))) differing.push(file);
    }
    if (differing.length === 0) return;
    // A file that differs only by line endings or a git filter is unchanged, since git would commit the same
    // bytes.
    const input = differing.map(({ path }) => `${quoted(posix.relative(directory, path))}\n`).join('');
    const hashes = git(join(this.repository, directory), ['hash-object', '--stdin-paths'], { input });
    for (const [position, object] of hashes.split('\n').entries()) {
      const file = differing[position]!;
      if (object === file.object) this.borrow(file.path);
      else this.changed.add(file.path);
    }
  }

  /**
   * Creates a symbolic link. An absolute target inside the repository is redirected to the snapshot, or the
   * base would read the work tree.
   */
  private link(path: string, target: string): void {
    const inside = toWorkspacePath(this.repository, target);
    const isMoved = isAbsolute(target) && !leadsOutside(inside);
    rmSync(join(this.root, path), { force: true });
    symlinkSync(isMoved ? join(this.root, inside) : target, join(this.root, path));
  }
}

function quoted(path: string): string {
  return `"${path.replace(/["\\\n\r]/g, (character) => JSON.stringify(character).slice(1, -1))}"`;
}
