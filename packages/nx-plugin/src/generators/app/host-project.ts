import { getProjects, joinPathFragments, readCachedProjectGraph, type Tree } from '@nx/devkit';
import { isWithin, suggest } from '@nx-manifests/core';
import { posix } from 'node:path';
import type { ProjectOptions } from '../shared/new-project';
import { workspacePath } from '../shared/workspace';

export interface HostOptions extends Partial<ProjectOptions> {
  /** An Nx project to add the chart to. */
  readonly project?: string;
}

/** The new app's folder and name. In a project they default to its `chart` folder and its own name. */
export function placeOfApp(tree: Tree, { project, directory, name }: HostOptions): ProjectOptions {
  if (project === undefined) {
    if (directory === undefined)
      throw new Error('give the folder of the app, such as apps/shop, or --project');
    return { directory, name };
  }
  const root = rootOf(tree, project);
  const folder = directory === undefined ? joinPathFragments(root, 'chart') : workspacePath(tree, directory);
  if (!isWithin(folder, root))
    throw new Error(`${folder} is not inside the project ${project}, which is in ${root}`);
  // A release cannot be named `@acme/shop`.
  return { directory: folder, name: name ?? posix.basename(project) };
}

function rootOf(tree: Tree, project: string): string {
  const roots = new Map([
    ...inferredRoots(),
    ...[...getProjects(tree)].map(([name, { root }]) => [name, root] as const),
  ]);
  const root = roots.get(project);
  if (root !== undefined) return root;
  throw new Error(
    [`--project: the workspace has no project '${project}'`, ...suggest(project, roots.keys())].join('\n  '),
  );
}

/** The projects of other plugins, from the graph that Nx builds before it runs a generator. */
function inferredRoots(): (readonly [string, string])[] {
  try {
    return Object.values(readCachedProjectGraph().nodes).map(({ name, data }) => [name, data.root]);
  } catch {
    // A program that calls the generator itself may have no graph.
    return [];
  }
}
