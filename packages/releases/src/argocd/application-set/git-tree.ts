import { ancestorsOf, childPath, isWithin, joinPath, leadsOutside } from '@nx-manifests/core';
import { shellPattern, toBytes } from '@nx-manifests/helm';
import {
  escapeGlob,
  globIn,
  isIgnored,
  readIgnoreFiles,
  type IgnoreFile,
  type Workspace,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { refuse, Skip } from './faults';

const WILDCARD = /[*?[\\]/;
/** Never committed, whatever `.gitignore` says. */
const UNTRACKED_FOLDERS = ['.git', '.nx', 'node_modules'];

interface Entry {
  readonly path: string;
  readonly isFolder: boolean;
  /** Those that apply inside it. */
  readonly ignoreFiles: readonly IgnoreFile[];
}

/** The files that git would hold of a checkout. Paths are from the checkout's root. */
export class GitTree {
  /** Each question adds to `globs` the files that could change its answer. */
  constructor(
    private readonly workspace: Workspace,
    private readonly folder: string,
    private readonly globs: Set<string>,
  ) {}

  /** As Go's `path.Match` selects them: `*` stays within one name. Hidden folders are never found. */
  folders(pattern: string): string[] {
    const matches = shellPattern(pattern);
    const names = pattern.split('/');
    if (!matches || names.some((name) => name === '' || name.startsWith('.'))) return [];
    const base = fixedFolderOf(pattern);
    const glob = names.map((name) => name.split('*').map(escapeGlob).join('*')).join('/');
    this.watch(base, /[?[\\]|\*\*/.test(pattern) ? globIn(base, '**/*') : `${glob}/**/*`);
    const enters = (path: string): boolean => path.split('/').length < names.length && isOnWay(path, base);
    return [...this.walk(enters)]
      .filter(({ path, isFolder }) => isFolder && matches(path) && !/(^|\/)\./.test(path))
      .filter((folder) => this.holdsFile(folder))
      .map(({ path }) => path);
  }

  /** As `git ls-files` selects them: `*` also matches `/`, and a folder's path means all files below it. */
  files(written: string): string[] {
    if (written.startsWith(':')) throw new Skip(`its git generator has the special git path '${written}'`);
    const pattern = posix.normalize(written.replace(/\/\.\.?$/, '$&/'));
    if (written === '' || leadsOutside(pattern))
      refuse(`the git generator's path '${written}' is not inside the repository`);
    if (pattern.includes('[:'))
      throw new Skip(`its git generator has a named character class in '${written}'`);
    const literal = pattern.replace(/\/$/, '');
    const base = fixedFolderOf(literal);
    if (WILDCARD.test(pattern))
      this.watch(base, globIn(base, `**/*${escapeGlob(/[^*?\]\\/]*$/.exec(pattern)![0])}`));
    else this.watch(base, escapeGlob(literal), globIn(literal, '**/*'));
    const fitsPattern = pathspecMatcher(pattern);
    const matches = (path: string): boolean =>
      path === pattern || (path !== literal && isWithin(path, literal)) || fitsPattern(path);
    const scope = WILDCARD.test(pattern) ? base : literal;
    return [...this.walk((path) => isOnWay(path, scope))]
      .filter(({ path, isFolder }) => !isFolder && matches(path))
      .map(({ path }) => path);
  }

  read(path: string): Buffer {
    const { files } = this.workspace;
    const file = joinPath(this.folder, path);
    const { target } = files.entry(file) ?? {};
    if (target !== undefined && !leadsOutside(target)) this.globs.add(escapeGlob(target));
    return files.read(file) ?? refuse(`the git generator finds ${file}, which is a link to no file`);
  }

  private watch(base: string, ...globs: string[]): void {
    const above = base === '.' ? [] : ancestorsOf(base).map((folder) => globIn(folder, '.gitignore'));
    for (const glob of [...globs, ...above, globIn(base, '**/.gitignore')])
      this.globs.add(globIn(this.folder, glob));
  }

  /** Git has no empty folders. */
  private holdsFile(folder: Entry): boolean {
    for (const { isFolder } of this.walk(() => true, folder)) if (!isFolder) return true;
    return false;
  }

  private *walk(
    enters: (folder: string) => boolean,
    from: Entry = { path: '.', isFolder: true, ignoreFiles: [] },
  ): Generator<Entry> {
    const { files, settings } = this.workspace;
    const directory = joinPath(this.folder, from.path);
    const entries = files.list(directory) ?? [];
    const own = entries.filter(({ name }) => name === '.gitignore');
    const ignoreFiles = [...from.ignoreFiles, ...readIgnoreFiles(files, directory, own)];
    for (const { name, isDirectory, target } of entries) {
      // To git, a link is a file, wherever it leads.
      const isFolder = isDirectory && target === undefined;
      const onDisk = childPath(directory, name);
      if (UNTRACKED_FOLDERS.includes(name) || onDisk === settings.output) continue;
      if (isIgnored(isFolder ? `${onDisk}/` : onDisk, ignoreFiles)) continue;
      const entry = { path: childPath(from.path, name), isFolder, ignoreFiles };
      yield entry;
      if (isFolder && enters(entry.path)) yield* this.walk(enters, entry);
    }
  }
}

/** The deepest folder that holds every match. */
function fixedFolderOf(pattern: string): string {
  return posix.dirname(`${pattern.split(WILDCARD)[0]}_`);
}

function isOnWay(folder: string, goal: string): boolean {
  return isWithin(goal, folder) || isWithin(folder, goal);
}

/** A shell pattern over bytes, to which `/` is an ordinary character. No name holds a NUL, so that stands in for it. */
function pathspecMatcher(pattern: string): (path: string) => boolean {
  const matches = shellPattern(
    toBytes(pattern)
      .replaceAll('/', '\0')
      .replace(/(?<!\\)\[!/g, '[^'),
  );
  return (path) => matches?.(toBytes(path).replaceAll('/', '\0')) ?? false;
}
