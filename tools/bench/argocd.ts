// A repository with one chart of Argo CD Applications, and a chart with a values file per environment for each app.
import { join } from 'node:path';
import { writeFiles } from '../write-files';
import { generate, measuredRender, OUTPUT, type Bench, type Row } from './bench';
import { appNames, ENVIRONMENTS } from './generate';
import { medianSeconds, runOnAllCores, type Command } from './measure';
import { assertSameResources } from './resources';
import { copyWithDependencies, writingTo } from './rivals';

const REPOSITORY = 'https://git.example.com/deploy';

const APPLICATIONS = `{{- range $app, $tag := .Values.tags }}
---
apiVersion: argoproj.io/v1alpha1
kind: Application
metadata:
  name: {{ $app }}
spec:
  destination: { name: in-cluster, namespace: {{ $app }} }
  source:
    repoURL: ${REPOSITORY}
    path: apps/{{ $app }}
    helm:
      valueFiles: [values.yaml, values-{{ $.Values.stage }}.yaml]
      parameters:
        - { name: global.stage, value: {{ $.Values.stage }} }
        - { name: image.tag, value: {{ $tag }} }
{{- end }}
`;

export async function argocd(bench: Bench): Promise<Row[]> {
  const root = generate(bench, 'argocd');
  const apps = appNames(bench.apps);
  writeFiles(root, {
    'nx-manifests.yaml': { releases: [{ argocd: 'environments', repository: REPOSITORY }] },
    'environments/Chart.yaml': { apiVersion: 'v2', name: 'environments', version: '1.0.0' },
    'environments/values.yaml': { tags: Object.fromEntries(apps.map((app) => [app, 'v1'])) },
    'environments/templates/applications.yaml': APPLICATIONS,
    ...Object.fromEntries(ENVIRONMENTS.map((stage) => [`environments/values-${stage}.yaml`, { stage }])),
  });
  const copy = join(bench.scratch, 'argocd-helm');
  copyWithDependencies(bench.helm, root, copy, bench.apps);
  const template = (name: string, stage: string, chart: string, ...flags: string[]): Command =>
    writingTo(copy, `${stage}/${name}`, [
      bench.helm,
      'template',
      name,
      chart,
      '-f',
      `${chart}/values-${stage}.yaml`,
      ...flags,
    ]);
  const commands = ENVIRONMENTS.flatMap((stage) => [
    template('environments', stage, 'environments'),
    ...apps.map((app) =>
      template(app, stage, `apps/${app}`, '-n', app, '--set', `global.stage=${stage},image.tag=v1`),
    ),
  ]);
  const render = measuredRender(root);
  const [seconds = 0, rivalSeconds = 0] = await medianSeconds(bench.runs, render, {
    act: () => runOnAllCores(commands),
  });
  assertSameResources(join(root, OUTPUT), join(copy, 'out'));
  const work = `\`render\` of ${apps.length * ENVIRONMENTS.length} Argo CD Applications (peak memory ${render.megabytes()} MB)`;
  return [{ work, seconds, rival: 'Helm', rivalSeconds }];
}
