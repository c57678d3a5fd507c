import { childPath, isWithin, joinPath, unlessFaulty, type Diagnostic } from '@nx-manifests/core';
import { globIn, TOOL_FOLDERS, type ReleaseSource, type Workspace } from '@nx-manifests/workspace';
import { ownCheckout, pathInCheckout } from '../declared/repositories';
import type { Root, RootContent } from '../declared/root';
import { ARGO_CD_RULES } from './application';
import { spellsApplication } from './may-declare';
import { kindGlobs, kindOfFolder } from './source';

/** What the path of an `argocd` entry holds: a file, a chart, a kustomization or a folder of files. */
export function rootContent(root: Root): RootContent {
  const { workspace, path } = root;
  const content = (sources: ReleaseSource[], globs: string[]): RootContent => ({
    ...ARGO_CD_RULES,
    sources,
    globs,
  });
  if (workspace.files.isFile(path)) return content([{ engine: 'directory', directory: path }], []);
  const kind = kindOfFolder(workspace.files, path);
  if (kind === 'kustomize') return content([{ engine: 'kustomize', directory: path }], kindGlobs(path));
  if (kind === 'helm') {
    const releaseName = workspace.projectAt(path)?.ownName ?? 'root';
    return content(
      [{ engine: 'builtin', chart: path, releaseName, namespace: 'default', values: [] }],
      kindGlobs(path),
    );
  }
  const found = filesWithApplications(workspace, path);
  const paths = [path, ...inSubfolders(root, found)];
  const warning: Diagnostic = {
    code: 'unused-setting',
    message: `${path} holds no Application and no ApplicationSet`,
    location: root.settings.location,
  };
  return {
    ...content(
      paths.map((directory) => ({ engine: 'directory', directory })),
      [globIn(path, '**/*')],
    ),
    warnings: found.length > 0 ? undefined : [warning],
  };
}

/** The files with Applications below the root's folder, but for those that an Application there deploys itself. */
function inSubfolders(root: Root, found: readonly string[]): string[] {
  const { workspace, path } = root;
  const deployed = found
    .flatMap(
      (file) =>
        workspace.files
          .read(file)!
          .toString()
          .match(/(?<=\bpath: +["']?)[\w./-]+/g) ?? [],
    )
    .map((written) => pathInCheckout(root, ownCheckout(workspace), joinPath('.', written)))
    .filter((folder) => !isWithin(path, folder));
  return found.filter(
    (file) => joinPath(file, '..') !== path && !deployed.some((folder) => isWithin(file, folder)),
  );
}

function filesWithApplications(workspace: Workspace, directory: string): string[] {
  const { files, settings } = workspace;
  return (unlessFaulty(() => files.list(directory)) ?? []).flatMap(({ name, isDirectory }) => {
    const path = childPath(directory, name);
    if (!isDirectory) {
      const content = /\.(ya?ml|json)$/.test(name) && unlessFaulty(() => files.read(path));
      return content && spellsApplication(content) ? path : [];
    }
    const isOther = name.startsWith('.') || TOOL_FOLDERS.has(name) || path === settings.output;
    const isPlain = !isOther && unlessFaulty(() => kindOfFolder(files, path)) === 'directory';
    return isPlain ? filesWithApplications(workspace, path) : [];
  });
}
