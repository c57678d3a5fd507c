import type { NxJsonConfiguration } from '@nx/devkit';
import { ancestorsOf, childPath } from '@nx-manifests/core';
import type { Workspace } from '@nx-manifests/workspace';
import { declaredRoots } from './project-files';

// Nx assigns each file to the innermost project that contains it. A chart nested in another project would
// remove its files from that project's inputs. So the chart's project gets a root folder that does not exist.
const EMPTY_ROOT = '.nx-manifests';

/** The files from which well-known plugins infer a project. */
const BUILD_FILE =
  /^(go\.mod|Cargo\.toml|pom\.xml|(build|settings)\.gradle(\.kts)?|pyproject\.toml|composer\.json|deno\.jsonc?|Dockerfile|.+\.(cs|fs|vb)proj)$/;

export interface Placement {
  /** The root of each chart's project, by the chart's folder. */
  readonly roots: ReadonlyMap<string, string>;
  /** The folders of the charts inside each project that has any, by that project's folder. */
  readonly nested: ReadonlyMap<string, readonly string[]>;
}

/** `inferredRoots`: the folders in which other plugins are known to infer a project. */
export function placeProjects(
  workspace: Workspace,
  configFiles: readonly string[],
  nxJson: NxJsonConfiguration,
  inferredRoots: readonly string[],
): Placement {
  const { files } = workspace;
  const declared = declaredRoots(files, configFiles);
  const hasOtherPlugins = (nxJson.plugins?.length ?? 0) > 1;
  const isHost = (folder: string): boolean =>
    declared.has(folder) || inferredRoots.includes(folder) || workspace.projectAt(folder) !== undefined;
  const looksInferred = (folder: string): boolean =>
    hasOtherPlugins &&
    !!files
      .list(folder)
      ?.some(({ name }) => BUILD_FILE.test(name) || (name === 'package.json' && folder !== '.'));
  // The plugin's `include` and `exclude` may hide a `project.json` from us, but not from Nx.
  const mayBeProject = (folder: string): boolean =>
    files.isFile(childPath(folder, 'project.json')) || looksInferred(folder);

  const roots = new Map<string, string>();
  const nested = new Map<string, string[]>();
  for (const { directory } of workspace.projects) {
    const above = ancestorsOf(directory);
    const hosts = above.filter(isHost);
    for (const host of hosts) nested.set(host, [...(nested.get(host) ?? []), directory]);
    const isOwnProject = declared.has(directory) || files.isFile(childPath(directory, 'project.json'));
    const isInside = hosts.length > 0 || (above.some(mayBeProject) && !looksInferred(directory));
    roots.set(directory, isInside && !isOwnProject ? childPath(directory, EMPTY_ROOT) : directory);
  }
  return { roots, nested };
}

/** The root of a declared app that has no folder. It holds no file, so the project takes none from another. */
export function folderlessRoot(app: string): string {
  return `${EMPTY_ROOT}/releases/${app}`;
}

/**
 * Nx expands `{projectRoot}` to the empty root. This replaces it with the chart's folder, which the user
 * meant.
 */
export function withoutEmptyRoot(text: string): string {
  return text.replaceAll(`/${EMPTY_ROOT}/`, '/');
}
