import { DiagnosticError, runProgram } from '@nx-manifests/core';

/** Reading a revision must run no hook, and write nothing into the repository. */
const QUIET_SETTINGS = [
  'core.hooksPath=/dev/null',
  'core.fsmonitor=false',
  'core.splitIndex=false',
  'core.sparseCheckout=false',
  'submodule.recurse=false',
].flatMap((setting) => ['-c', setting]);

/**
 * Git sets these when it runs a hook. They are unset, or git would use the wrong repository in a submodule.
 */
const REPOSITORY_VARIABLES = { GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };

interface GitOptions {
  readonly input?: string;
  /** A file to use in place of the user's index. */
  readonly index?: string;
}

interface GitResult {
  readonly output?: string;
  readonly complaint: string;
}

export function tryGit(directory: string, args: readonly string[], options: GitOptions = {}): GitResult {
  const env = {
    ...process.env,
    ...REPOSITORY_VARIABLES,
    GIT_INDEX_FILE: options.index,
    GIT_OPTIONAL_LOCKS: '0',
  };
  const result = runProgram('git', [...QUIET_SETTINGS, ...args], {
    cwd: directory,
    input: options.input,
    env,
  });
  if (!result) throw new DiagnosticError({ code: 'git', message: 'diff needs git, which is not on PATH' });
  const output = result.succeeded ? result.stdout.toString().replace(/\n$/, '') : undefined;
  return { output, complaint: result.stderr };
}

export function git(directory: string, args: readonly string[], options?: GitOptions): string {
  const { output, complaint } = tryGit(directory, args, options);
  if (output !== undefined) return output;
  const message = `git ${args[0]} failed in ${directory}`;
  throw new DiagnosticError({ code: 'git', message, notes: complaint.split('\n').slice(0, 10) });
}

/** The records of a command that was given `-z`. */
export function gitRecords(directory: string, args: readonly string[]): string[] {
  return git(directory, args).split('\0').slice(0, -1);
}

export function commitOf(directory: string, revision: string): string | undefined {
  const parse = (name: string): string | undefined =>
    tryGit(directory, ['rev-parse', '--verify', '--quiet', '--end-of-options', name]).output;
  // In two steps, since a suffix would become part of a revision such as `:/fix`.
  const object = /^[^-^]/.test(revision) && !revision.includes('\0') ? parse(revision) : undefined;
  return object && parse(`${object}^{commit}`);
}
