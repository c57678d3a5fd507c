import { ancestorsOf, childPath, isWithin, leadsOutside, unlessFaulty } from '@nx-manifests/core';
import type { WorkspaceWarning } from '@nx-manifests/render';
import { globMatcher, isIgnoredFile, type Workspace } from '@nx-manifests/workspace';
import { posix } from 'node:path';

/** Other tools have folders named `layers` too, so a file in it must look like one of ours. */
const DOCUMENT = /^(?:\$from|\$patch|apiVersion):|def\/from|:\$patch|:api-?[vV]ersion/m;

/** Folders that have `layers/`, but nothing that makes them a project. */
export function unreadLayersWarnings(workspace: Workspace): WorkspaceWarning[] {
  // What a deployer's files declare gets no layers.
  if (workspace.settings.releases.length > 0) return [];
  return layerFolders(workspace).flatMap((folder) => {
    const file = unlessFaulty(() => firstDocument(workspace, folder));
    if (file === undefined) return [];
    const parent = posix.dirname(folder);
    const advice =
      parent === '.'
        ? 'move it into a folder for the app, and add an nx-manifests.yaml beside it'
        : `add an nx-manifests.yaml to ${parent} to make it an app; the file may be empty`;
    return {
      code: 'unread-layers',
      message: `no render reads ${folder}/`,
      location: { file, line: 1 },
      notes: [advice],
      failsNoRender: true,
    };
  });
}

/** Those that the search for projects has come across. Nx spares that search, so those beside a project count too. */
function layerFolders(workspace: Workspace): string[] {
  const { files, settings, projects } = workspace;
  const isProject = (directory: string): boolean => workspace.projectAt(directory) !== undefined;
  const neighbours = [...new Set(projects.map(({ directory }) => posix.dirname(directory)))]
    .flatMap((parent) =>
      (unlessFaulty(() => files.list(parent)) ?? []).flatMap(({ name, isDirectory }) =>
        isDirectory ? childPath(parent, name) : [],
      ),
    )
    .filter((directory) => !isProject(directory));
  const seen = files.foldersRead().filter((folder) => posix.basename(folder) === 'layers');
  const isExcluded = globMatcher(settings.exclude);
  const hasOtherUse = (above: string): boolean =>
    isProject(above) ||
    (above !== '.' && isExcluded(above)) ||
    ['Chart.yaml', 'lighthouse.edn'].some((name) => unlessFaulty(() => files.isFile(childPath(above, name))));
  return [...new Set([...seen, ...neighbours.map((directory) => childPath(directory, 'layers'))])]
    .filter(
      (folder) =>
        !isProject(posix.dirname(folder)) && !leadsOutside(folder) && !isWithin(folder, settings.output),
    )
    .filter((folder) => unlessFaulty(() => files.entry(folder))?.isDirectory)
    .filter((folder) => ![folder, ...ancestorsOf(folder)].some(hasOtherUse))
    .sort();
}

function firstDocument({ files, layerFiles }: Workspace, folder: string): string | undefined {
  const paths = (files.list(folder) ?? []).flatMap(({ name, isDirectory }) => {
    const path = childPath(folder, name);
    return isDirectory ? (files.list(path) ?? []).map((inner) => childPath(path, inner.name)) : path;
  });
  // These show that Kustomize or `build` reads the folder.
  if (paths.some((path) => /\/(?:kustomization\.ya?ml$|manifests\/)/.test(path.slice(folder.length))))
    return undefined;
  return paths.find(
    (path) =>
      /\.(?:ya?ml|edn)$/.test(path) &&
      DOCUMENT.test(layerFiles.readText(path) ?? '') &&
      !isIgnoredFile(files, path),
  );
}
