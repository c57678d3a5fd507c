import type { Tree } from '@nx/devkit';
import { dependenciesFor } from '../shared/libraries';
import { planProject, writeNewFiles, type ProjectOptions } from '../shared/new-project';
import { filesFrom } from '../shared/template-folders';
import { openWorkspace } from '../shared/workspace';
import { chartFile, schemaComment } from '../shared/yaml-text';

export interface LibraryOptions extends ProjectOptions {
  readonly library?: string;
}

const CHART_FIELDS = `type: library
annotations:
  # This library's values are the defaults of every app that depends on it.
  nx-manifests/inherit: 'true'
`;

export function libraryGenerator(tree: Tree, options: LibraryOptions): void {
  const workspace = openWorkspace(tree);
  const library = planProject(tree, workspace, options);
  const { directory, name } = library;
  writeNewFiles(tree, directory, {
    'Chart.yaml': chartFile(
      library,
      dependenciesFor(tree, workspace, library, options.library),
      CHART_FIELDS,
    ),
    ...filesFrom('library/values', { schemaComment: schemaComment(directory, 'common-values') }),
    ...filesFrom('library/helpers', { name }),
    ...filesFrom('library/parent', { name }),
  });
}
