import { chart, configMap, type Files } from '@nx-manifests/workspace/testing';
import { diffOf, outline, repository } from './testing';

const SIZED = configMap('c', 'size: {{ include "size" . }}');
const SYSTEM: Files = {
  'nx-manifests.yaml': 'environments: { dev: {}, prod: {} }\n',
  'lib/Chart.yaml': chart('lib', { type: 'library' }),
  'lib/values.yaml': 'size: small\n',
  'lib/templates/_size.tpl': '{{ define "size" }}{{ .Values.lib.size }}{{ end }}',
  'web/Chart.yaml': chart('web', { dependencies: ['../lib'] }),
  'web/templates/c.yaml': SIZED,
  'solo/Chart.yaml': chart('solo'),
  'solo/templates/c.yaml': configMap(
    'c',
    'in: {{ .Release.Namespace }}\nword: {{ .Values.word | default "a" }}',
  ),
};
const both = (app: string, ...lines: string[]) => ({ [`${app} dev`]: lines, [`${app} prod`]: lines });

test.each<[string, Record<string, string | null>, object]>([
  ['nothing', { 'README.md': 'x' }, {}],
  [
    "a library's file for one environment",
    { 'lib/values-prod.yaml': 'size: big' },
    { 'web prod': ['changed', 'ConfigMap/c data.size -small|+big'] },
  ],
  [
    'formatting and the order of keys',
    {
      'web/templates/c.yaml':
        '# x\nkind: ConfigMap\ndata: {size: "small"}\napiVersion: v1\nmetadata: {name: c}',
    },
    both('web', 'unchanged'),
  ],
  [
    'a moved template',
    { 'web/templates/c.yaml': null, 'web/templates/d.yaml': SIZED },
    both('web', 'unchanged'),
  ],
  [
    'an untracked template',
    { 'solo/templates/n.yaml': configMap('new') },
    both('solo', 'changed', 'ConfigMap/new added'),
  ],
  ['a removed app', { solo: null }, both('solo', 'removed', 'ConfigMap/c removed')],
  [
    'a renamed app',
    { 'solo/Chart.yaml': chart('duo') },
    { ...both('duo', 'added', 'ConfigMap/c added'), ...both('solo', 'removed', 'ConfigMap/c removed') },
  ],
  [
    'shared values',
    { 'env/dev/values.yaml': 'word: b' },
    { 'solo dev': ['changed', 'ConfigMap/c data.word -a|+b'], 'web dev': ['unchanged'] },
  ],
  [
    'an app that becomes a library',
    { 'web/Chart.yaml': chart('web', { dependencies: ['../lib', '../solo'] }), 'web/templates/c.yaml': null },
    {
      ...both('solo', 'removed', 'ConfigMap/c removed'),
      ...both(
        'web',
        'changed',
        'ConfigMap/c data.in +default',
        'ConfigMap/c data.word +a',
        'ConfigMap/c data.size -small',
      ),
    },
  ],
  [
    'settings',
    { 'nx-manifests.yaml': 'environments: { prod: { namespace: shop } }' },
    {
      'solo dev': ['removed', 'ConfigMap/c removed'],
      'web dev': ['removed', 'ConfigMap/c removed'],
      'solo prod': ['changed', 'ConfigMap/c data.in -default|+shop'],
      'web prod': ['unchanged'],
    },
  ],
  [
    'a failure beside a change',
    { 'web/templates/c.yaml': '{{ fail "no" }}', 'solo/values.yaml': 'word: b' },
    { ...both('web', 'failed', 'work tree: no'), ...both('solo', 'changed', 'ConfigMap/c data.word -a|+b') },
  ],
])('renders only what is affected by %s', async (_, edits, expected) => {
  expect(outline(await diffOf(repository(SYSTEM, edits)))).toEqual(expected);
});

test('selects apps and environments from either side', async () => {
  const root = repository(SYSTEM, { solo: null, 'lib/values.yaml': 'size: big' });
  expect(Object.keys(outline(await diffOf(root, { apps: ['solo'], environments: ['dev'] })))).toEqual([
    'solo dev',
  ]);
  await expect(diffOf(root, { apps: ['nope'] })).rejects.toThrow("unknown app 'nope'");
  await expect(diffOf(root, { environments: ['qa'] })).rejects.toThrow(
    "neither side has the environment 'qa'",
  );
});

test('random, clock and certificate functions cause no difference', async () => {
  const body =
    'a: {{ randAlphaNum 9 | quote }}\nb: {{ uuidv4 }}\nc: {{ now | quote }}\nd: {{ (genCA "x" 1).Cert | b64enc }}';
  const root = repository(
    { ...SYSTEM, 'solo/templates/r.yaml': configMap('r', body) },
    { 'solo/values.yaml': 'x: 1' },
  );
  expect(outline(await diffOf(root, { environments: ['dev'] }))).toEqual({ 'solo dev': ['unchanged'] });
});

describe('secrets', () => {
  const secret = (body: string) => `apiVersion: v1\nkind: Secret\nmetadata: { name: s }\n${body}`;
  const app = (template: string): Files => ({ 'a/Chart.yaml': chart('a'), 'a/templates/t.yaml': template });

  test("shows which of a Secret's keys changed, and no value", async () => {
    const files = app(
      secret('data: { a: {{ b64enc .Values.a }}, same: eA== }\nstringData: { b: {{ .Values.b }} }\n---\n') +
        configMap('c', 'url: db://{{ .Values.a }}@host'),
    );
    const report = await diffOf(
      repository(
        { ...files, 'a/values.yaml': '{ a: first-word, b: q }' },
        { 'a/values.yaml': '{ a: second-word, b: z }' },
      ),
    );
    expect(outline(report)['a default']?.map((line) => line.replace(/['"]/g, ''))).toEqual([
      'changed',
      'Secret/s data.a -***|+***',
      'Secret/s stringData.b -***|+***',
      'ConfigMap/c data.url -db://***@host|+db://***@host',
    ]);
    expect(JSON.stringify(report)).not.toMatch(/-word|Zmlyc3|c2Vjb25|"[qz]"/);
  });

  test.each([
    ['as it is', '{{ .Values.key }}', 'hunter22', 'hunter33', /hunter/],
    ['when short', 'pin-{{ .Values.key }}', 'QZ', 'ZQ', /QZ|ZQ/],
    ['as a number', '{{ .Values.key }}', '771', '772', /77[12]/],
    ['in upper case', '{{ upper .Values.key }}', 'hunter22', 'hunter33', /hunter/i],
    ['joined and encoded', '{{ printf "u:%s" .Values.key | b64enc }}', 'hunter22', 'hunter33', /dTpodW50/],
    ['in a text', '|\n  a = 1\n  key = {{ .Values.key }}\n  b = 2', 'QZ', 'ZQ', /QZ|ZQ/],
    [
      'where the chart refuses other values',
      '{{ if not (has .Values.key (list "QZ" "ZQ")) }}{{ fail "no" }}{{ end }}is {{ .Values.key }}',
      'QZ',
      'ZQ',
      /QZ|ZQ/,
    ],
  ])('masks a value of a secrets file %s', async (_, use, before, after, leak) => {
    const file = 'a/env/prod/secrets.yaml';
    const { pairs } = await diffOf(
      repository(
        { ...app(configMap('c', `x: ${use}`)), [file]: `key: ${before}` },
        { [file]: `key: ${after}` },
      ),
    );
    expect(pairs[0]?.resources[0]?.changes).toMatchObject([{ path: 'data.x' }]);
    expect(JSON.stringify(pairs)).not.toMatch(leak);
  });

  test("masks one side's secret on the other side, in added resources and in errors", async () => {
    const files = {
      ...app(configMap('old', 'x: hunter22')),
      'a/values-prod.yaml': '',
      'a/values-qa.yaml': '',
    };
    const edits = {
      'a/env/prod/secrets.yaml': 'key: hunter22',
      'a/env/qa/secrets.yaml': '{ key: hunter22, bad: true }',
      'a/templates/t.yaml': `{{ if .Values.bad }}{{ fail .Values.key }}{{ end }}${configMap('new', 'x: {{ .Values.key }}')}`,
    };
    const report = await diffOf(repository(files, edits));
    expect(outline(report)).toEqual({
      'a prod': ['changed', 'ConfigMap/new added', 'ConfigMap/old removed'],
      'a qa': ['failed', 'work tree: ***'],
    });
    expect(JSON.stringify(report)).not.toContain('hunter');
  });
});
