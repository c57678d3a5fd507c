// What tests need to compare two states of a git repository.
import { Workspace } from '@nx-manifests/workspace';
import { writeFiles, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { execFileSync } from 'node:child_process';
import { diffWorkspace, type DiffOptions } from './diff-workspace';
import type { DiffReport } from './report';

export function runGit(directory: string, ...args: string[]): string {
  const settings = [
    'user.name=test',
    'user.email=test@example.com',
    'commit.gpgSign=false',
    'protocol.file.allow=always',
  ];
  return execFileSync('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], {
    cwd: directory,
    encoding: 'utf8',
    stdio: 'pipe',
  }).trim();
}

export function commitAll(root: string): void {
  runGit(root, 'add', '--all');
  runGit(root, 'commit', '--allow-empty', '--message=change');
}

/** A repository whose branch `main` has the files, and whose work tree then has the edits. */
export function repository(files: Files, edits: Parameters<typeof writeFiles>[1] = {}): string {
  const root = writeWorkspace(files);
  runGit(root, 'init', '--initial-branch=main');
  commitAll(root);
  writeFiles(root, edits);
  return root;
}

export function diffOf(root: string, options: Partial<DiffOptions> = {}): Promise<DiffReport> {
  return diffWorkspace(new Workspace(root), { base: 'main', ...options });
}

/** For each rendered pair, its status, then its errors or its changed fields, each on one line. */
export function outline({ pairs }: DiffReport): Record<string, string[]> {
  return Object.fromEntries(
    pairs.map(({ app, environment, status, resources, errors }) => [
      `${app} ${environment}`,
      [
        status,
        ...errors.map(({ side, message }) => `${side}: ${message}`),
        ...resources.flatMap(({ kind, name, action, changes }) =>
          changes.map(({ path, lines }) => `${kind}/${name} ${path ? `${path} ${lines.join('|')}` : action}`),
        ),
      ],
    ]),
  );
}
