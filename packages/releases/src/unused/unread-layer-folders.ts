import { childPath, unlessFaulty } from '@nx-manifests/core';
import { layerEnvironments } from '@nx-manifests/layers';
import type { Project, Workspace } from '@nx-manifests/workspace';

/** The first file of each folder in `layers/` that is named after none of the environments. */
export function unreadLayerFolders(
  { layerFiles }: Workspace,
  { directory }: Project,
  environments: readonly string[],
): string[] {
  const root = childPath(directory, 'layers');
  const firstFile = (folder: string): string[] =>
    (layerFiles.list(folder) ?? [])
      .flatMap(({ name, isDirectory }) =>
        isDirectory ? firstFile(`${folder}/${name}`) : /\.(ya?ml|edn)$/.test(name) ? `${folder}/${name}` : [],
      )
      .slice(0, 1);
  const found = unlessFaulty(() =>
    layerEnvironments(layerFiles, root).flatMap((name) => {
      if (!environments.includes(name)) return firstFile(`${root}/${name}`);
      return layerEnvironments(layerFiles, `${root}/${name}`).flatMap((inner) =>
        firstFile(`${root}/${name}/${inner}`),
      );
    }),
  );
  return found ?? [];
}
