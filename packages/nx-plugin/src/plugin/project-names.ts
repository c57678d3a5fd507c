import { childPath } from '@nx-manifests/core';
import { assignNames, type Workspace } from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { declaredName } from './project-files';

/**
 * Nx project names by folder. Names used by a `project.json` or `package.json` are avoided. A folder with its
 * own `project.json` gets no entry, so it keeps its name.
 */
export function projectNames(
  workspace: Workspace,
  configFiles: readonly string[],
  prefix: string,
): Map<string, string> {
  const { files } = workspace;
  const taken = configFiles.flatMap((file) => {
    const name = declaredName(files, file);
    const directory = posix.dirname(file);
    const isOwnPackage =
      workspace.projectAt(directory)?.name === name && !files.isFile(childPath(directory, 'project.json'));
    return name === undefined || isOwnPackage ? [] : name;
  });
  const claims = workspace.projects
    .filter(({ directory }) => !files.isFile(childPath(directory, 'project.json')))
    .map(({ directory, name }) => ({ directory, wanted: prefix + name, isFavoured: false }));
  return assignNames(claims, taken);
}
