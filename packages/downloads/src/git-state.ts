import { runProgram } from '@nx-manifests/core';
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** `unknown` means that the file is in a git repository, but git is not installed or refuses to answer. */
export type GitState = 'tracked' | 'ignored' | 'untracked' | 'unknown';

/** `file` is absolute. Git runs in its folder, which may lie in a submodule. */
export function gitStateOf(file: string): GitState {
  const cwd = dirname(file);
  if (!isInRepository(cwd)) return 'untracked';
  // Inside a git hook these variables are set. They would point git at the wrong repository when it runs in
  // another folder.
  const env = { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const listing = ['ls-files', '-t', '--cached', '--others', '--exclude-standard', '--', basename(file)];
  const result = runProgram('git', ['-c', 'core.fsmonitor=false', '--literal-pathspecs', ...listing], {
    cwd,
    env,
  });
  if (!result?.succeeded) return 'unknown';
  const line = result.stdout.toString();
  return line === '' ? 'ignored' : line.startsWith('?') ? 'untracked' : 'tracked';
}

function isInRepository(directory: string): boolean {
  if (existsSync(join(directory, '.git'))) return true;
  return dirname(directory) !== directory && isInRepository(dirname(directory));
}
