import { formatWarning } from '@nx-manifests/core';
import { selectPlans } from '@nx-manifests/releases';
import { Workspace } from '@nx-manifests/workspace';
import { chart, configMap, lines, refusalOf, writeWorkspace } from '@nx-manifests/workspace/testing';
import { causesOf } from './causes';
import { describeCause, summaryOf } from './describe';
import { schemaSources } from './schema-sources';
import { validatePlans } from './validate-plans';

function validate(files, apps = [], options = {}) {
  const workspace = new Workspace(writeWorkspace(files));
  const validations = validatePlans(workspace, selectPlans(workspace, { apps }), options);
  const causes = causesOf(validations);
  const entries = causes.map(describeCause).map(({ diagnostic, label }) => formatWarning(diagnostic, label));
  return {
    entries,
    codes: causes.map(({ finding }) => finding.code),
    summary: summaryOf(validations, causes),
    validations,
  };
}

function app(name, template, fields = {}) {
  return { [`apps/${name}/Chart.yaml`]: chart(name, fields), [`apps/${name}/templates/all.yaml`]: template };
}

const QUOTA = lines(
  'apiVersion: v1',
  'kind: ResourceQuota',
  'metadata:',
  '  name: {{ .Release.Name }}',
  'spec:',
  '  hard:',
  '    memory: {{ .Values.memory }}',
  '',
);
const THING = 'apiVersion: example.com/v1\nkind: Thing\nmetadata: {name: a}\nspec: text\n';
const CRD = `apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata: {name: things.example.com}
spec:
  group: example.com
  scope: Namespaced
  names: {kind: Thing, plural: things}
  versions: [{name: v1, served: true, storage: true, schema: {openAPIV3Schema: {type: object, properties: {spec: {type: integer}}}}}]
`;

test('a finding names the template and the values line', () => {
  const files = {
    ...app('web', QUOTA),
    'apps/web/values.yaml': 'memory: 1Gi\n',
    'apps/web/values-prod.yaml': '\nmemory: 512mb\n',
  };
  expect(validate(files).entries).toEqual([
    lines(
      'apps/web (prod): error: ResourceQuota/web: spec.hard.memory must be a quantity, such as 250m, 0.5 or 512Mi [invalid-value]',
      '  apps/web/templates/all.yaml:7',
      "  from the value 'memory' at apps/web/values-prod.yaml:2",
      "  did you mean the suffix 'Mi'?",
    ),
  ]);
});

test('a finding names the layer that wrote the field', () => {
  const patch = '$patch: {kind: ConfigMap}\nmetadata:\n  lables: {a: b}\n';
  const { entries } = validate({ ...app('web', configMap('a')), 'apps/web/layers/labels.yaml': patch });
  expect(entries).toEqual([
    expect.stringContaining("apps/web/layers/labels.yaml:3\n  did you mean 'labels'?"),
  ]);
});

test('a fault in a library is one entry for all its apps', () => {
  const user = (name) => app(name, '{{ include "map" . }}', { dependencies: ['../../libs/base'] });
  const { entries } = validate({
    ...user('a'),
    ...user('b'),
    'libs/base/Chart.yaml': chart('base', { type: 'library' }),
    'libs/base/templates/_map.tpl': `{{ define "map" }}\n${configMap('{{ .Release.Name }}')}imutable: true\n{{ end }}`,
  });
  expect(entries).toEqual([expect.stringMatching(/_map.tpl:6\n.*immutable.*\n {2}also in apps\/b/)]);
});

test('settings lower a finding', () => {
  const files = {
    ...app('web', QUOTA),
    'apps/web/values.yaml': 'memory: x\n',
    'nx-manifests.yaml': 'warnings: {invalid-value: warn}',
  };
  expect(validate(files).summary).toEqual([
    'Checked 1 resource of 1 app in 1 environment: 0 errors, 1 warning.',
  ]);
});

test('no secret is shown, even as a key', () => {
  const { validations, codes } = validate({
    ...app('web', `${QUOTA}{{ .Values.memory }}: 1\n`),
    'nx-manifests.yaml': "values: ['secrets.yaml']",
    'apps/web/secrets.yaml': 'memory: hunter2-hunter2\n',
  });
  expect(codes).toEqual(['invalid-value', 'unknown-field']);
  expect(JSON.stringify(validations)).not.toContain('hunter2');
});

test('a broken app does not stop the others', () => {
  expect(
    validate({ ...app('a', '{{ fail "no" }}'), ...app('b', `${configMap('b')}x: 1`) }).entries,
  ).toHaveLength(2);
});

test('one app is compared with the others of its environment', () => {
  const files = { ...app('a', configMap('same')), ...app('b', configMap('same')) };
  expect(validate(files, ['a']).entries).toEqual([
    expect.stringMatching(/apps\/a\/templates\/all.yaml:2\n {2}b has it in apps\/b\/templates/),
  ]);
  expect(validate(files).codes).toEqual(['shared-resource']);
  expect(validate({ ...files, 'apps/b/nx-manifests.yaml': 'namespace: other' }).codes).toEqual([]);
});

describe('the schema of a custom resource', () => {
  const shipped = { ...app('operator', ''), 'apps/operator/crds/thing.yaml': CRD };

  test.each([
    ['a template of another app', app('operator', CRD)],
    ["another app's crds/", shipped],
    ['a crds/ that is not written', { ...shipped, 'nx-manifests.yaml': 'includeCrds: false' }],
    [
      'the schemas setting',
      { 'nx-manifests.yaml': "schemas: ['crds/{env}']", 'crds/default/thing.yaml': CRD },
    ],
  ])('comes from %s', (_, files) => {
    for (const isIsolated of [false, true]) {
      expect(validate({ ...app('web', THING), ...files }, ['web'], { isIsolated }).codes).toEqual([
        'wrong-type',
      ]);
    }
  });

  test('is counted as missing, even if its warning is off', () => {
    const { summary } = validate({
      ...app('web', THING),
      'nx-manifests.yaml': 'warnings: {missing-schema: off}',
    });
    expect(summary[1]).toBe('Not checked: 1 resource with no schema (example.com/v1 Thing).');
  });

  test('must exist where the setting says', () => {
    expect(
      refusalOf(() => validate({ ...app('web', THING), 'nx-manifests.yaml': 'schemas: [crd]' })),
    ).toContain("crd, which 'schemas' names");
  });

  test('has its sources found without rendering', () => {
    const workspace = new Workspace(
      writeWorkspace({ ...app('web', THING), ...shipped, 'nx-manifests.yaml': "schemas: ['{env}']" }),
    );
    const { plans, globs } = schemaSources(workspace, 'default');
    expect([plans.map(({ release }) => release.name), globs]).toEqual([
      ['operator'],
      ['default', 'default/**/*'],
    ]);
  });
});

describe('values that nothing reads', () => {
  const unusedIn = (files, apps) =>
    validate(files, apps).entries.map((entry) => /reads the value '(.*?)'/.exec(entry)?.[1] ?? entry);
  const VALUES = { 'apps/web/values-prod.yaml': 'a: {b: 1, c: 2}\n' };

  test.each([
    ['', ['a']],
    ['{{ .Values.a.b }}', ['a.c']],
    ['{{ if .Values.off }}{{ .Values.a.b }}{{ else }}{{ $.Values.a.c }}{{ end }}', []],
    ['{{ if .Values.a }}{{ end }}', ['a.b', 'a.c']],
    ['{{ toJson .Values.a }}', []],
    ['{{ with .Values.a }}{{ .c }}{{ end }}', ['a.b']],
    ['{{ range $k, $v := .Values.a }}{{ $v }}{{ end }}', []],
    ['{{ $x := .Values.z | default .Values.a }}{{ get $x "b" }}', ['a.c']],
    ['{{ index .Values.a .Release.Name }}', []],
    ['{{ dig "a" "b" 0 .Values.AsMap }}', ['a.c']],
    ['{{ define "t" }}{{ .v.b }}{{ end }}{{ include "t" (dict "v" .Values.a) }}', ['a.c']],
    [
      '{{ define "t.x" }}{{ (first .).b }}{{ end }}{{ include (printf "t.%s" "x") (list .Values.a) }}',
      ['a.c'],
    ],
    ['{{ $d := dict }}{{ $_ := merge $d .Values.a }}{{ $d.b }}', ['a.c']],
    ['{{ $d := dict }}{{ $_ := set $d "v" .Values.a }}{{ $d.v.b }}', ['a.c']],
    [
      '{{ $first := true }}{{ range .Values.z }}{{ if not $first }}{{ $.Values.a.b }}{{ end }}{{ $first = false }}{{ end }}',
      ['a.c'],
    ],
    ['{{ range $k := list "b" }}{{ index $.Values.a $k }}{{ end }}', ['a.c']],
    ['{{ $k := "b" }}{{ if .Values.z }}{{ $k = "c" }}{{ end }}{{ index .Values.a $k }}', []],
    ['{{ tpl "{{ .Values.a.b }}" . }}', ['a.c']],
  ])('in %s', (template, unused) => {
    expect(unusedIn({ ...app('web', `# ${template}`), ...VALUES })).toEqual(unused);
  });

  test.each([
    ['a default', { 'apps/web/values.yaml': 'a: &shared {b: 0, c: 0}' }, []],
    [
      'a template in a value',
      { ...app('web', '# {{ tpl .Values.t . }}'), 'apps/web/values.yaml': 't: "{{ .Values.a.b }}"' },
      ['a.c'],
    ],
    ['a layer', { 'apps/web/layers/map.yaml': configMap('a', 'b: ${{ string(values.a.b) }}') }, ['a.c']],
    [
      'a test for a key',
      { 'apps/web/layers/map.yaml': configMap('a', "b: ${{ string('b' in values.a) }}") },
      [],
    ],
    [
      'another name for the values',
      {
        'apps/web/layers/map.yaml':
          '$def:\n  all: ${{ values }}\n' + configMap('a', 'b: ${{ string(all.a.b) }}'),
      },
      ['a.c'],
    ],
    [
      'a subchart that is off',
      {
        ...app('web', '', { dependencies: [{ name: 'db', alias: 'a', version: '1.0.0', condition: 'db' }] }),
        'apps/web/values.yaml': 'db: false',
        'apps/web/charts/db/Chart.yaml': chart('db'),
        'apps/web/charts/db/templates/a.yaml': '# {{ .Values.b }}',
      },
      ['a.c'],
    ],
  ])('with %s', (_, files, unused) => {
    expect(unusedIn({ ...app('web', ''), ...VALUES, ...files })).toEqual(unused);
  });

  test('apps share what a helper reads only if they define its parts alike', () => {
    const user = (name, key) => ({
      ...app(name, `# {{ include "outer" . }}{{ define "inner" }}{{ .Values.${key} }}{{ end }}`, {
        dependencies: ['../../libs/base'],
      }),
      [`apps/${name}/values.yaml`]: 'one: 1\ntwo: 2\n',
    });
    const files = {
      ...user('a', 'one'),
      ...user('b', 'two'),
      'libs/base/Chart.yaml': chart('base', { type: 'library' }),
      'libs/base/templates/_outer.tpl': '{{ define "outer" }}{{ include "inner" . }}{{ end }}',
    };
    expect(unusedIn(files)).toEqual(['two', 'one']);
  });

  test('a shared file is judged by all its apps', () => {
    const files = {
      ...app('a', '# {{ .Values.one }}'),
      ...app('b', '# {{ .Values.two }}'),
      'nx-manifests.yaml': "environments: {prod: {}}\nvalues: ['{workspaceRoot}/{env}.yaml']",
      'prod.yaml': 'one: 1\ntwo: 2\nthree: 3\n',
    };
    expect(unusedIn(files)).toEqual(['three']);
    expect(unusedIn(files, ['a'])).toEqual([]);
  });
});
