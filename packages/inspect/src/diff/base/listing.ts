import { childPath, DiagnosticError, type Diagnostic } from '@nx-manifests/core';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { commitOf, gitRecords } from './git';

// Paths here are relative to the outermost repository.

export interface BaseFile {
  readonly path: string;
  readonly object: string;
  readonly isLink: boolean;
}

/** The repository, or one of its submodules, at the base. */
export interface BaseTree {
  readonly directory: string;
  readonly commit: string;
  /** By path. */
  readonly files: ReadonlyMap<string, BaseFile>;
  /** Files that git has been told not to check for changes, relative to `directory`. */
  readonly unwatched: readonly string[];
}

export interface BaseListing {
  readonly trees: BaseTree[];
  readonly warnings: Diagnostic[];
}

const MODES = { link: '120000', submodule: '160000' };

function isCheckedOut(repository: string, directory: string): boolean {
  return existsSync(join(repository, directory, '.git'));
}

export function listBase(repository: string, baseCommit: string): BaseListing {
  const listing: BaseListing = { trees: [], warnings: [] };

  function visit(directory: string, commit: string): void {
    const root = join(repository, directory);
    const files = new Map<string, BaseFile>();
    const { unwatched, leftOut } = flaggedFiles(root);
    listing.trees.push({ directory, commit, files, unwatched });
    for (const record of gitRecords(root, ['ls-tree', '-r', '-z', commit])) {
      const [, mode, object = '', name = ''] = /^(\d+) \w+ (\w+)\t(.*)$/s.exec(record) ?? [];
      const path = childPath(directory, name);
      if (leftOut.has(name)) continue;
      if (mode === MODES.submodule) visitSubmodule(path, object);
      else files.set(path, { path, object, isLink: mode === MODES.link });
    }
  }

  function visitSubmodule(path: string, commit: string): void {
    if (!isCheckedOut(repository, path)) {
      const message = `the submodule ${path} is not checked out, so charts in it are not compared`;
      listing.warnings.push({ code: 'submodule', message });
    } else if (commitOf(join(repository, path), commit)) {
      visit(path, commit);
    } else {
      const message = `the submodule ${path} lacks the commit that the base needs`;
      throw new DiagnosticError({
        code: 'submodule',
        message,
        notes: [`there, run: git fetch origin ${commit}`],
      });
    }
  }

  visit('.', baseCommit);
  return listing;
}

/** Files marked assume-unchanged or skip-worktree. Those that a sparse checkout leaves out have not been removed. */
function flaggedFiles(root: string): { unwatched: string[]; leftOut: Set<string> } {
  const flagged = gitRecords(root, ['ls-files', '-z', '-v']).filter((record) => /^[Sa-z]/.test(record));
  const skipped = flagged.filter((record) => /^s/i.test(record)).map((record) => record.slice(2));
  return {
    unwatched: flagged.map((record) => record.slice(2)),
    leftOut: new Set(skipped.filter((name) => !existsSync(join(root, name)))),
  };
}

/** The files of the work tree that git does not ignore, tracked or not, also in repositories within it. */
export function listWorkTree(repository: string, directory = '.'): string[] {
  const list = (...options: string[]): string[] =>
    gitRecords(join(repository, directory), ['ls-files', '-z', ...options]);
  const tracked = list('--stage').map((record) =>
    record.slice(record.indexOf('\t') + 1).concat(record.startsWith(MODES.submodule) ? '/' : ''),
  );
  return [...new Set([...tracked, ...list('--others', '--exclude-standard')])].flatMap((name) => {
    const path = childPath(directory, name.replace(/\/$/, ''));
    return name.endsWith('/') && isCheckedOut(repository, path) ? listWorkTree(repository, path) : path;
  });
}
