import type { Tree } from '@nx/devkit';
import { isWithin, leadsOutside } from '@nx-manifests/core';
import { CONTENT_FOLDERS, globMatcher, SETTINGS_FILE, type Workspace } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { workspacePath } from './workspace';

export interface ProjectOptions {
  readonly directory: string;
  readonly name?: string;
}

export interface NewProject {
  readonly directory: string;
  readonly name: string;
}

/** Contents by path from a project's folder. */
export type Files = Record<string, string | Buffer>;

/** A Helm release's name has at most 53 characters, and a Service's name starts with a letter. */
const PROJECT_NAME = /^[a-z]([a-z\d-]{0,51}[a-z\d])?$/;

/** Refuses a place where the project would not be found, and a name that would rename another project. */
export function planProject(tree: Tree, workspace: Workspace, options: ProjectOptions): NewProject {
  const directory = workspacePath(tree, options.directory);
  const fault = placeFault(tree, workspace, directory);
  if (fault) throw new Error(`cannot create a project in ${options.directory}: ${fault}`);

  const name = options.name ?? posix.basename(directory);
  if (!PROJECT_NAME.test(name)) {
    throw new Error(
      `'${name}' cannot name a project: use at most 53 lower-case letters, digits and hyphens, starting with a letter`,
    );
  }
  const namesake = workspace.projects.find((each) =>
    [each.name, each.ownName].some((taken) => taken.toLowerCase() === name),
  );
  if (namesake) throw new Error(`the name '${name}' is taken by ${namesake.directory}; choose another`);
  return { directory, name };
}

function placeFault(tree: Tree, { settings }: Workspace, directory: string): string | undefined {
  if (directory === '.' || leadsOutside(directory)) return 'it must be a folder inside the workspace';
  if (isWithin(directory, settings.output) || isWithin(settings.output, directory)) {
    return `it overlaps the output folder ${settings.output}`;
  }
  if (['Chart.yaml', SETTINGS_FILE].some((file) => tree.exists(`${directory}/${file}`))) {
    return 'there is one already';
  }
  const isExcluded = globMatcher(settings.exclude);
  for (let folder = directory; folder !== '.'; folder = posix.dirname(folder)) {
    if (tree.isFile(folder)) return `${folder} is a file`;
    if (isExcluded(folder)) return `${SETTINGS_FILE} excludes it`;
    const isContent = CONTENT_FOLDERS.includes(posix.basename(folder));
    if (isContent && tree.exists(posix.join(folder, '../Chart.yaml'))) return `${folder} is part of a chart`;
  }
  return undefined;
}

/** Writes all of the files, or none if one of them exists. */
export function writeNewFiles(tree: Tree, directory: string, files: Files): void {
  const entries = Object.entries(files).map(
    ([path, content]) => [posix.join(directory, path), content] as const,
  );
  const taken = entries.map(([path]) => path).filter((path) => tree.exists(path));
  if (taken.length > 0) throw new Error(`will not overwrite ${taken.join(', ')}`);
  for (const [path, content] of entries) tree.write(path, content);
}
