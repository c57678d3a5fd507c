import { unlessFaulty } from '@nx-manifests/core';
import {
  environmentNameFault,
  type Release,
  type RootSettings,
  type Workspace,
} from '@nx-manifests/workspace';
import { Root } from './root';

/** One entry of `releases` gives a root for each environment that it has. */
export function openRoots(workspace: Workspace, settings: RootSettings, apps: readonly Release[]): Root[] {
  const { path } = settings;
  if (path.includes('{env}')) {
    const roots = environmentsMatching(workspace, path).map(
      (name) => new Root(workspace, settings, path.replaceAll('{env}', name), name),
    );
    return roots.length > 0 ? roots : [missing(workspace, settings)];
  }
  const own = apps.filter(({ directory }) => directory === path);
  if (own.length === 0)
    return [exists(workspace, path) ? new Root(workspace, settings, path) : missing(workspace, settings)];
  return own.map(
    (app) =>
      new Root(workspace, settings, path, app.environment === 'default' ? undefined : app.environment, app),
  );
}

function exists({ files }: Workspace, path: string): boolean {
  return path === '.' || unlessFaulty(() => files.entry(path)) !== undefined;
}

function environmentsMatching(workspace: Workspace, path: string): string[] {
  const [, folder = '.', before = '', after = ''] = /^(?:(.*?)\/)??([^/]*?)\{env\}([^/{]*)/.exec(path)!;
  const found = (unlessFaulty(() => workspace.files.list(folder)) ?? [])
    // `clusters/{env}` names folders, and `clusters/README.md` is none.
    .filter(({ isDirectory }) => isDirectory || after !== '')
    .filter(({ name }) => name.startsWith(before) && name.endsWith(after))
    .map(({ name }) => name.slice(before.length, name.length - after.length))
    .filter((name) => !environmentNameFault(name));
  const names = workspace.settings.environments?.keys() ?? found;
  return [...names].filter((name) => exists(workspace, path.replaceAll('{env}', name)));
}

function missing(workspace: Workspace, settings: RootSettings): Root {
  const root = new Root(workspace, settings, settings.path);
  root.fail({ code: 'missing-root', message: `there is no ${settings.path}`, location: settings.location });
  return root;
}
