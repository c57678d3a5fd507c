import { planOf } from '@nx-manifests/releases/testing';
import { renderPlan } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { chart, configMap, lines, writeWorkspace } from '@nx-manifests/workspace/testing';
import { parsePath } from '../compare/field-path';
import { explain } from '../explain/explain';
import { traceField } from './tracer';

const workspace = new Workspace(
  writeWorkspace({
    'web/Chart.yaml': chart('web'),
    'web/values.yaml': lines(
      'image:',
      '  repository: shop/web',
      '  tag: v1',
      'twin: v2',
      'enabled: true',
      'debug: true',
      'hosts:',
      '  - { name: one, port: 80 }',
      '  - { name: two, port: 80 }',
      'policy: Always',
      'password: plain-word',
      'limits: { cpu: 2 }',
      'containerPort: 8080',
      'title: named',
    ),
    'web/values.schema.json': '{ "properties": { "policy": { "enum": ["Always"] } } }',
    'web/values-prod.yaml': 'image:\n  tag: v2\n',
    'web/env/prod/secrets.yaml': 'pin: hunter22\n',
    'web/templates/c.yaml': configMap(
      'c',
      lines(
        'image: {{ .Values.image.repository }}:{{ .Values.image.tag }}',
        'fixed: v2',
        '{{- if .Values.enabled }}',
        'verbose: "{{ .Values.debug }}"',
        '{{- end }}',
        'port: "{{ (last .Values.hosts).port }}"',
        'policy: {{ .Values.policy }}',
        'pin: x-{{ .Values.pin }}',
        'random: {{ randAlpha 40 }}-v2',
        'limits: {{ toJson .Values.limits }}',
      ),
    ),
    'web/templates/n.yaml': configMap('{{ .Values.title }}'),
    'web/templates/s.yaml':
      'apiVersion: v1\nkind: Secret\nmetadata: { name: s }\ndata: { a: {{ b64enc .Values.password }} }',
    'web/layers/service.yaml': lines(
      '$def:',
      '  port: ${{ values.containerPort }}',
      '  admin: { port: 9000 }',
      'apiVersion: v1',
      'kind: Service',
      'metadata: { name: l }',
      'spec:',
      '  ports:',
      '    - name: http',
      '      port: ${{ port }}',
      '    - name: admin',
      '      port: ${{ admin.port }}',
    ),
  }),
);
const plan = planOf(workspace);
const { resources } = renderPlan(workspace, plan);

function trace(name: string, field: string) {
  return traceField(
    workspace,
    plan,
    resources.find((each) => each.name === name)!,
    parsePath(field),
  );
}

test.each<[string, string, string[]]>([
  ['c', 'data.image', ['image.repository web/values.yaml:2', 'image.tag web/values-prod.yaml:2']],
  ['c', 'data.fixed', []],
  ['c', 'data.random', []],
  ['c', 'data.verbose', ['debug web/values.yaml:6']],
  ['c', 'data.port', ['hosts[1].port web/values.yaml:9']],
  ['c', 'data.policy', ['policy web/values.yaml:10']],
  ['c', 'data.limits', ['limits web/values.yaml:12']],
  ['c', 'data.pin', ['pin web/env/prod/secrets.yaml:1']],
  ['named', 'metadata.name', ['title web/values.yaml:14']],
  ['s', 'data.a', ['password web/values.yaml:11']],
  ['l', 'spec.ports[http].port', ['containerPort web/values.yaml:13']],
])('%s %s', (name, field, expected) => {
  const traced = trace(name, field);
  expect(traced.map(({ path, location }) => `${path} ${location?.file}:${location?.line}`)).toEqual(expected);
  expect(JSON.stringify(traced)).not.toMatch(/hunter22|plain-word/);
});

test.each([
  ['http', 'port', 2, ['containerPort']],
  ['admin', 'admin.port', 3, []],
])("explain goes on from a layer's expression for %s", (port, name, line, values) => {
  const { variables, from } = explain(workspace, { app: 'web', path: `Service/l:spec.ports[${port}].port` });
  expect(variables).toEqual([{ name, steps: [{ action: 'set', source: 'web/layers/service.yaml', line }] }]);
  expect(from?.map(({ path }) => path)).toEqual(values);
});
