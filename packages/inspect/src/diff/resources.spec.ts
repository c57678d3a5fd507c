import { Workspace } from '@nx-manifests/workspace';
import { chart, configMap, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { diffEnvironments } from './diff-workspace';
import { changedParts } from './long-lines';
import { diffOf, outline, repository } from './testing';

const app = (template: string): Files => ({ 'a/Chart.yaml': chart('a'), 'a/templates/t.yaml': template });

test('a ConfigMap whose name ends in a hash is renamed, with its one changed line', async () => {
  const body =
    'conf: |\n{{- range until 100 }}\n  line {{ . }}{{ if eq . 50 }} {{ $.Values.word }}{{ end }}\n{{- end }}';
  const hashed = configMap('conf-{{ .Values.word | sha256sum | trunc 8 }}', body);
  const files = {
    ...app(`${hashed}---\n${configMap('db-{{ .Values.word }}')}`),
    'a/values.yaml': 'word: one',
  };
  const report = await diffOf(repository(files, { 'a/values.yaml': 'word: two' }));
  expect(report.pairs[0]?.resources[0]).toMatchObject({
    name: 'conf-3fc4ccfe',
    previousName: 'conf-7692c3ad',
  });
  expect(outline(report)['a default']).toEqual([
    'changed',
    'ConfigMap/conf-3fc4ccfe metadata.name -conf-7692c3ad|+conf-3fc4ccfe',
    'ConfigMap/conf-3fc4ccfe data.conf  line 48| line 49|-line 50 one|+line 50 two| line 51| line 52',
    'ConfigMap/db-two added',
    'ConfigMap/db-one removed',
  ]);
});

test.each(['', '\n'])('one word in 40 KB of one-line JSON shows as that part', async (ending) => {
  const json = (word: string) =>
    JSON.stringify(Array.from({ length: 1500 }, (_, id) => ({ id, title: id === 700 ? word : 'panel' }))) +
    ending;
  const files = {
    ...app(configMap('c', 'json: {{ .Files.Get "d.json" | quote }}')),
    'a/d.json': json('old'),
  };
  const { pairs } = await diffOf(repository(files, { 'a/d.json': json('new') }));
  const [change] = pairs[0]!.resources[0]!.changes;
  expect(change?.lines).toEqual([
    expect.stringMatching(/^-….{20,30}"id":700,"title":"old".{39}…$/),
    expect.stringMatching(/^\+….{20,30}"id":700,"title":"new".{39}…$/),
  ]);
  expect(change?.after).toBe(json('new'));
});

test('each distant part of a long line is shown, and so is a masked one', () => {
  const gap = ' x'.repeat(200);
  const marks = (before: string, after: string) =>
    changedParts(before, after).map((line) => line.replace(/ ?x ?|…| /g, ''));
  expect(marks(`a${gap} b`, `c${gap} d`)).toEqual(['-a', '+c', '@', '-b', '+d']);
  expect(marks(`${gap} ***${gap}`, `${gap} ***${gap}`)).toEqual(['-***', '+***']);
});

describe('between two environments', () => {
  const inNamespace = (name: string, namespace: string, body = '') =>
    configMap(`${name}\n  namespace: ${namespace}`, body);
  const workspace = new Workspace(
    writeWorkspace({
      'nx-manifests.yaml': 'environments: { dev: { namespace: d }, prod: { namespace: p } }',
      ...app(
        [
          configMap('same', 'x: 1'),
          configMap('a-{{ .Values.stage }}-jobs'),
          inNamespace('twin', '{{ .Release.Namespace }}', 'size: {{ .Values.size }}'),
          inNamespace('twin', 'monitoring', 'x: 2'),
          `{{ if eq .Values.stage "prod" }}${configMap('extra')}{{ end }}`,
        ].join('---\n'),
      ),
      'a/values-dev.yaml': '{ stage: dev, size: 1 }',
      'a/values-prod.yaml': '{ stage: prod, size: 3 }',
      'b/Chart.yaml': chart('b'),
      'b/nx-manifests.yaml': 'environments: [dev]',
    }),
  );

  test('resources are paired across namespaces and names', async () => {
    expect(outline(await diffEnvironments(workspace, { between: ['dev', 'prod'] }))).toEqual({
      'a prod': [
        'changed',
        'ConfigMap/a-prod-jobs metadata.name -a-dev-jobs|+a-prod-jobs',
        'ConfigMap/twin metadata.namespace -d|+p',
        'ConfigMap/twin data.size -1|+3',
        'ConfigMap/extra added',
      ],
      'b prod': ['removed'],
    });
  });

  test('an unknown one is refused', async () => {
    await expect(diffEnvironments(workspace, { between: ['dev', 'prd'] })).rejects.toThrow(
      "unknown environment 'prd'",
    );
  });
});
