import type { Tree } from '@nx/devkit';
import { dependenciesFor } from '../shared/libraries';
import { planProject, writeNewFiles, type ProjectOptions } from '../shared/new-project';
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
    'values.yaml': `${schemaComment(directory, 'common-values')}# Defaults for this library's apps. An environment's go beside this file, as in values-prod.yaml.
revisionHistoryLimit: 3
`,
    'templates/_helpers.tpl': `{{/* Named templates for this library's apps. Call this one with: include "${name}.host" . */}}
{{- define "${name}.host" -}}
{{ include "common.fullname" . }}.{{ .Release.Namespace }}.svc
{{- end }}
`,
    [`layers/lib/${name}-deployment.yaml`]: `# A parent for this library's apps. Use it with: $from: [${name}-deployment]
$from: [deployment]
spec:
  minReadySeconds: 5
`,
  });
}
