import { childPath } from '@nx-manifests/core';
import { assignNames, type Workspace } from '@nx-manifests/workspace';
import { posix } from 'node:path';

/**
 * Nx project names by folder. One that a `project.json` or `package.json` has taken is avoided, and a
 * folder with a `project.json` gets none: it keeps the name that it has.
 */
export function projectNames(
  workspace: Workspace,
  configFiles: readonly string[],
  prefix: string,
): Map<string, string> {
  const { files } = workspace;
  const taken = configFiles.flatMap((file) => {
    const name = declaredName(workspace, file);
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

interface ProjectFile {
  readonly name?: unknown;
  readonly nx?: { readonly name?: unknown };
}

function declaredName({ files }: Workspace, file: string): string | undefined {
  const fileName = posix.basename(file);
  if (fileName !== 'project.json' && fileName !== 'package.json') return undefined;
  const content = parseLeniently(files.read(file)?.toString() ?? '');
  // The root package is a project only if it asks to be.
  if (file === 'package.json' && !content?.nx && !files.isFile('project.json')) return undefined;
  const name = content?.nx?.name ?? content?.name;
  if (typeof name === 'string') return name;
  return fileName === 'project.json' ? posix.basename(posix.dirname(file)) : undefined;
}

function parseLeniently(text: string): ProjectFile | undefined {
  try {
    return JSON.parse(text) as ProjectFile;
  } catch {
    // Nx allows comments, and reports a broken file itself.
    const { parse } = require('jsonc-parser') as typeof import('jsonc-parser');
    return parse(text) as ProjectFile | undefined;
  }
}
