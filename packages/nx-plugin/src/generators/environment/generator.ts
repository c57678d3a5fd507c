import { logger, type Tree } from '@nx/devkit';
import { diagnosticOf, formatDiagnostic } from '@nx-manifests/core';
import { environmentsOf } from '@nx-manifests/releases';
import {
  readWorkspaceSettings,
  SETTINGS_FILE,
  WorkspaceFiles,
  type Workspace,
} from '@nx-manifests/workspace';
import { posix } from 'node:path';
import { openWorkspace } from '../shared/workspace';
import { schemaComment } from '../shared/yaml-text';
import { declareEnvironments, type Declaration } from './declare';

export interface EnvironmentOptions extends Declaration {
  readonly name: string;
}

export function environmentGenerator(tree: Tree, options: EnvironmentOptions): void {
  const { name, namespace, apps } = options;
  const workspace = openWorkspace(tree);
  if (workspace.settings.environments?.has(name)) {
    throw new Error(`${SETTINGS_FILE} already declares the environment '${name}'`);
  }
  const implied = workspace.settings.environments ? new Map() : impliedEnvironments(workspace, name);
  const declaration = { extends: options.extends, namespace, apps: apps?.length ? apps : undefined };
  const before = tree.read(SETTINGS_FILE, 'utf-8') ?? schemaComment('.', 'nx-manifests');
  const after = declareEnvironments(before, new Map([...implied, [name, declaration]]));
  checkSettings(tree, after);

  tree.write(SETTINGS_FILE, after);
  addValuesFile(tree, workspace, name);
  if (implied.size > 0) {
    logger.log(
      `Only declared environments are rendered from now on, so ${SETTINGS_FILE} also declares those that ` +
        `your apps had: ${[...implied.keys()].join(', ')}. Remove any that you do not need.`,
    );
  }
}

/** The undeclared environments that apps get from their files, each with the apps that have it now. */
function impliedEnvironments(workspace: Workspace, except: string): Map<string, Declaration> {
  const members = new Map<string, string[]>();
  for (const app of workspace.apps) {
    for (const { name } of environmentsOf(workspace, app)) {
      if (name !== except) members.set(name, [...(members.get(name) ?? []), app.name]);
    }
  }
  // Apps that are added later should have the real environments, and not `default`.
  const isForAll = (name: string, apps: string[]): boolean =>
    name !== 'default' && apps.length === workspace.apps.length;
  return new Map([...members].map(([name, apps]) => [name, isForAll(name, apps) ? {} : { apps }]));
}

/** Validates the new settings with the renderer's own reader, which checks names and `extends`. */
function checkSettings(tree: Tree, text: string): void {
  class EditedFiles extends WorkspaceFiles {
    override read(file: string): Buffer | undefined {
      return file === SETTINGS_FILE ? Buffer.from(text) : super.read(file);
    }
  }
  try {
    readWorkspaceSettings(new EditedFiles(tree.root));
  } catch (error) {
    throw new Error(formatDiagnostic({ ...diagnosticOf(error), location: undefined }), { cause: error });
  }
}

/** The file of values for all of the environment's apps, if the workspace's patterns have one. */
function addValuesFile(tree: Tree, { settings }: Workspace, name: string): void {
  const pattern = settings.values.find(
    ({ base, path }) => base === 'workspace' && path.includes('{env}') && !/\{app\}|secret|\.\./.test(path),
  );
  const path = pattern?.path.replaceAll('{env}', name);
  if (!path || ['.yaml', '.yml'].some((ending) => tree.exists(path.replace(/\.ya?ml$/, ending)))) return;
  tree.write(
    path,
    `${schemaComment(posix.dirname(path), 'common-values')}# Values for every app in ${name}.\n`,
  );
}
