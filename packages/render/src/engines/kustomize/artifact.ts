import {
  ancestorsOf,
  baseName,
  childPath,
  isWithin,
  joinPath,
  remembered,
  toWorkspacePath,
} from '@nx-manifests/core';
import { mergeValues, parseValues, yamlOfFile, type Dict } from '@nx-manifests/helm';
import {
  globMatcher,
  TOOL_FOLDERS,
  WorkspaceFiles,
  type ArtifactCopy,
  type Disk,
  type Workspace,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import type { FolderGlob } from '../../plan/inputs';
import { refuseOutside } from '../../plan/refuse-outside';
import { IGNORE_FILE, SourceIgnore } from './source-ignore';

/** Files of the workspace, copied together into a tree of their own. Nothing is written. */
export class Artifact {
  /** The tree. */
  readonly files: WorkspaceFiles;
  /** For each of its files, the workspace's files that are merged into it. */
  private readonly origins = new Map<string, string[]>();
  /** For each of its folders, whether each name in it is a folder too. */
  private readonly folders = new Map<string, Map<string, boolean>>([['.', new Map()]]);
  private readonly ignores: SourceIgnore[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly copies: readonly ArtifactCopy[],
  ) {
    for (const copy of copies) this.add(copy);
    this.files = new WorkspaceFiles(workspace.root, true, this.disk());
  }

  /** The workspace's path for one of the tree's. */
  originOf(path: string): string {
    return this.origins.get(path)?.at(-1) ?? this.candidatesFor(path).at(-1) ?? path;
  }

  /** The workspace's paths that are, or would be, copied to this one. */
  candidatesFor(path: string): string[] {
    return this.copies
      .filter(({ to }) => isWithin(path, to))
      .map(({ from, to }) => joinPath(from, posix.relative(to, path) || '.'));
  }

  /** The workspace's places that decide what the tree has at these. */
  placesFor(
    paths: readonly string[],
    globs: readonly FolderGlob[],
  ): { files: string[]; globs: FolderGlob[] } {
    const below = this.copies.filter(({ to }) => globs.some(({ directory }) => isWithin(to, directory)));
    const files = [
      ...paths.flatMap((path) => this.candidatesFor(path)),
      ...below.map(({ from }) => from),
    ].filter((path) => path !== '.' && !this.workspace.files.entry(path)?.isDirectory);
    const ignoreFiles = files.flatMap(ancestorsOf).map((folder) => childPath(folder, IGNORE_FILE));
    return {
      files: [...new Set([...files, ...ignoreFiles])],
      globs: [
        ...globs.flatMap((glob) =>
          this.candidatesFor(glob.directory).map((directory) => ({ ...glob, directory })),
        ),
        ...below.map(({ from }) => ({ directory: from, pattern: '**/*' })),
        ...this.ignores.flatMap((ignore) => ignore.globs),
      ].filter(({ directory }) => !this.workspace.files.isFile(directory)),
    };
  }

  private add({ from, to, include, exclude = [], merges, ignore: filter }: ArtifactCopy): void {
    refuseOutside(from);
    const { files, settings } = this.workspace;
    const [isIncluded, isExcluded] = [globMatcher(include ?? ['**']), globMatcher(exclude)];
    const ignore = new SourceIgnore(this.workspace, filter);
    this.ignores.push(ignore);
    const visit = (path: string, target: string): void => {
      const entries = files.list(path);
      if (path === settings.output || TOOL_FOLDERS.has(baseName(path))) return;
      if (entries) {
        for (const { name } of entries) visit(childPath(path, name), childPath(target, name));
      } else if (files.isFile(path) && isIncluded(path) && !isExcluded(path) && !ignore.leavesOut(path)) {
        this.origins.set(target, [...((merges && this.origins.get(target)) || []), path]);
        for (let step = target; step !== '.'; step = posix.dirname(step))
          remembered(this.folders, posix.dirname(step), () => new Map()).set(baseName(step), step !== target);
      }
    };
    visit(from, to);
  }

  private disk(): Disk {
    const { root, files } = this.workspace;
    return {
      entries: (directory) => {
        const names = this.folders.get(toWorkspacePath(root, directory));
        return (
          names &&
          [...names].map(([name, isDirectory]) => ({
            name,
            isFile: () => !isDirectory,
            isDirectory: () => isDirectory,
            isSymbolicLink: () => false,
          }))
        );
      },
      read: (_, path) => {
        const origins = this.origins.get(path) ?? [];
        if (origins.length < 2) return origins[0] === undefined ? undefined : files.read(origins[0]);
        const merged = origins.reduce<Dict>(
          (lower, file) => mergeValues(lower, parseValues(files.read(file)!, file)),
          new Map(),
        );
        return Buffer.from(yamlOfFile(merged, origins.at(-1)!), 'latin1');
      },
      follow: (path) => ({ path, isDirectory: false }),
    };
  }
}

const artifactsByCopies = (): Map<string, Artifact> => new Map();

export function artifactOf(workspace: Workspace, copies: readonly ArtifactCopy[]): Artifact {
  return remembered(
    workspace.derived(artifactsByCopies),
    JSON.stringify(copies),
    () => new Artifact(workspace, copies),
  );
}
