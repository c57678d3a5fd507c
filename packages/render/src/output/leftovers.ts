import { entriesOf, ifPresent, isSystemError } from '@nx-manifests/core';
import type { Workspace } from '@nx-manifests/workspace';
import { readFileSync, rmdirSync, rmSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { EMPTY_MARKER, generatedMark } from './output-files';
import { recoverFolder } from './scratch';

/** The folder of an app or environment that no longer exists. */
export interface Leftover {
  readonly directory: string;
  /** Those of its files that we generated. Any others stay. */
  readonly files: readonly string[];
}

/** The generated folders that are not among `live`. With `environments`, only theirs are searched. */
export function foldersBesides(
  workspace: Workspace,
  live: ReadonlySet<string>,
  environments: readonly string[],
): Leftover[] {
  const output = join(workspace.root, workspace.settings.output);
  const searched = foldersIn(output).filter(
    (name) => environments.length === 0 || environments.includes(name),
  );
  return searched.flatMap((environment) =>
    foldersIn(join(output, environment))
      .filter((app) => !live.has(`${workspace.settings.output}/${environment}/${app}`))
      .flatMap((app) => {
        const files = generatedFilesIn(join(output, environment, app), generatedMark(environment, app));
        return files.length > 0
          ? [{ directory: `${workspace.settings.output}/${environment}/${app}`, files }]
          : [];
      }),
  );
}

/** Removes leftovers, and what killed renders left. Gives the folders of the leftovers. */
export function clearOutput(workspace: Workspace, leftovers: readonly Leftover[]): string[] {
  const output = join(workspace.root, workspace.settings.output);
  for (const environment of foldersIn(output)) recoverFolder(join(output, environment));
  return leftovers.map(({ directory, files }) => {
    const folder = join(workspace.root, directory);
    for (const name of files) rmSync(join(folder, name), { force: true });
    removeIfEmpty(folder);
    removeIfEmpty(dirname(folder));
    return directory;
  });
}

/** A quick test of whether there could be anything to tidy, given the folders that should exist. */
export function holdsOtherFolders(root: string, outputDirectories: readonly string[]): boolean {
  const [first] = outputDirectories;
  if (first === undefined) return true;
  const output = posix.dirname(posix.dirname(first));
  const known = new Set(outputDirectories);
  return foldersIn(join(root, output)).some((environment) =>
    entriesOf(join(root, output, environment))?.some(
      (entry) => entry.isDirectory() && !known.has(`${output}/${environment}/${entry.name}`),
    ),
  );
}

function foldersIn(directory: string): string[] {
  return (entriesOf(directory) ?? [])
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith('.'))
    .map(({ name }) => name);
}

function generatedFilesIn(directory: string, mark: string): string[] {
  return (entriesOf(directory) ?? [])
    .filter((entry) => entry.isFile() && (entry.name.endsWith('.yaml') || entry.name === EMPTY_MARKER))
    .filter(({ name }) => ifPresent(() => readFileSync(join(directory, name), 'latin1'))?.startsWith(mark))
    .map(({ name }) => name);
}

function removeIfEmpty(directory: string): void {
  try {
    rmdirSync(directory);
  } catch (error) {
    if (!isSystemError(error, 'ENOTEMPTY', 'EEXIST', 'ENOENT')) throw error;
  }
}
