import { DiagnosticError, nearest, UsageError } from '@nx-manifests/core';
import { realpathSync } from 'node:fs';
import { commitOf, git, tryGit } from './git';

const FULL_HISTORY = "in GitHub Actions, give actions/checkout 'fetch-depth: 0'";

export function findRepository(directory: string): string {
  const { output, complaint } = tryGit(directory, ['rev-parse', '--show-toplevel']);
  if (output) return realpathSync.native(output);
  const message = `diff needs a git repository, and git finds none at ${directory}`;
  throw new DiagnosticError({ code: 'git', message, notes: complaint.split('\n') });
}

/**
 * The commit where HEAD branched from `revision`. Changes merged into `revision` since then are not shown.
 */
export function findMergeBase(repository: string, revision: string): string {
  const commit = commitOf(repository, revision) ?? failUnknown(repository, revision);
  if (!commitOf(repository, 'HEAD')) return commit;
  // While a merge is unfinished, the work tree already holds what is being merged.
  const heads = ['HEAD', commitOf(repository, 'MERGE_HEAD') ?? []].flat();
  const { output } = tryGit(repository, ['merge-base', commit, ...heads]);
  if (output) return output;
  const message = `'${revision}' and HEAD have no commit in common`;
  throw new DiagnosticError(
    isShallow(repository)
      ? {
          code: 'shallow-clone',
          message: `${message} in this shallow clone`,
          notes: ['run: git fetch --unshallow', FULL_HISTORY],
        }
      : { code: 'no-merge-base', message },
  );
}

function isShallow(repository: string): boolean {
  return git(repository, ['rev-parse', '--is-shallow-repository']) === 'true';
}

function failUnknown(repository: string, revision: string): never {
  const names = git(repository, ['for-each-ref', '--format=%(refname:short)']).split('\n');
  const remotes = git(repository, ['remote']).split('\n').filter(Boolean);
  const remote = remotes.find((name) => revision.startsWith(`${name}/`)) ?? remotes[0];
  const guess = names.find((name) => name === `${remote}/${revision}`) ?? nearest(revision, names);
  const guesses = guess ? [`did you mean '${guess}'?`] : [];
  const fetch = remote ? fetchAdvice(remote, revision, isShallow(repository)) : [];
  if (!isShallow(repository)) {
    const message = `git knows no commit '${revision}'`;
    throw new UsageError({ code: 'unknown-revision', message, notes: [...guesses, ...fetch] });
  }
  const message = `this shallow clone lacks '${revision}'`;
  throw new DiagnosticError({ code: 'shallow-clone', message, notes: [...guesses, ...fetch, FULL_HISTORY] });
}

/** In a single-branch clone, fetching another branch creates a remote branch only if the refspec names it. */
function fetchAdvice(remote: string, revision: string, isShallowClone: boolean): string[] {
  const command = `git fetch ${isShallowClone ? '--unshallow ' : ''}${remote}`;
  const name = revision.replace(/[~^].*/, '');
  const isBranch = /^\w[\w./-]*$/.test(name) && !/^(HEAD|[\da-f]{7,})$/.test(name);
  if (!isBranch) return isShallowClone ? [`run: ${command}`] : [];
  const isRemote = name.startsWith(`${remote}/`);
  const refspec = isRemote ? `${name.slice(remote.length + 1)}:refs/remotes/${name}` : `${name}:${name}`;
  return [`to fetch it, run: ${command} ${refspec}`];
}
