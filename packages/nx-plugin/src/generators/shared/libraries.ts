import type { Tree } from '@nx/devkit';
import { chartOf, sourceDirectories, type Project, type Workspace } from '@nx-manifests/workspace';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { writeNewFiles, type Files, type NewProject } from './new-project';
import { findChart } from './workspace';
import type { ChartReference } from './yaml-text';

/** Marks a chart that a generator added, so that it is found again after a move or an edit. */
export const STARTER_ANNOTATION = 'nx-manifests/starter';

export function findStarter(workspace: Workspace, starter: string): Project | undefined {
  return workspace.projects.find(({ metadata }) => metadata?.annotations?.[STARTER_ANNOTATION] === starter);
}

/** `libs/<starter>`, or a longer name if that folder exists or would contain the new project. */
export function placeForStarter(tree: Tree, starter: string, project: NewProject): string {
  const places = [`libs/${starter}`, `libs/nx-manifests-${starter}`];
  const free = places.find(
    (place) => !tree.exists(place) && !`${project.directory}/`.startsWith(`${place}/`),
  );
  if (!free) throw new Error(`cannot add the chart '${starter}': ${places.join(' and ')} both exist`);
  return free;
}

/** What a new chart depends on: `common`, or the chosen library, or both if that does not bring `common`. */
export function dependenciesFor(
  tree: Tree,
  workspace: Workspace,
  project: NewProject,
  library?: string,
): ChartReference[] {
  if (library === undefined) return [ensureCommon(tree, workspace, project)];
  const chosen = findChart(tree, workspace, 'library', library);
  const common = findStarter(workspace, 'common');
  const bringsCommon = common && sourceDirectories(workspace, chartOf(chosen)).includes(common.directory);
  return [...(bringsCommon ? [] : [ensureCommon(tree, workspace, project)]), referenceTo(chosen)];
}

function ensureCommon(tree: Tree, workspace: Workspace, project: NewProject): ChartReference {
  const present = findStarter(workspace, 'common');
  if (present) return referenceTo(present);
  const files = shippedCommon();
  const directory = placeForStarter(tree, 'common', project);
  writeNewFiles(tree, directory, files);
  const { parse } = require('yaml') as typeof import('yaml');
  const { name, version } = parse(String(files['Chart.yaml'])) as ChartReference;
  return { directory, name, version };
}

function shippedCommon(): Files {
  const root = join(dirname(require.resolve('nx-manifests/package.json')), 'libs/common');
  const paths = readdirSync(root, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return Object.fromEntries(
    paths.map((path) => [relative(root, path).replaceAll(sep, '/'), readFileSync(path)]),
  );
}

function referenceTo({ directory, metadata }: Project): ChartReference {
  return { directory, name: metadata!.name, version: metadata!.version };
}
