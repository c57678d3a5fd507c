import { chart, configMap, type Files } from '@nx-manifests/workspace/testing';
import { diffOf, outline, repository } from './testing';

const FILE = 'a/env/prod/secrets.yaml';
const app = (template: string): Files => ({ 'a/Chart.yaml': chart('a'), 'a/templates/t.yaml': template });
const field = (use: string) => configMap('c', `x: ${use}`);
const base64 = (text: string) => Buffer.from(text).toString('base64');
const asIs = (text: string) => text;
const REFUSES_DECOYS = '{{ if not (hasPrefix "Hunter" .Values.key) }}{{ fail "no" }}{{ end }}';

test.each<[string, string, (secret: string) => string]>([
  ['decoded from base64', field('{{ b64dec .Values.key }}'), base64],
  ['read from JSON', field('{{ (mustFromJson .Values.key).a }}'), (a) => JSON.stringify({ a, b: true })],
  ['recased, where decoys are refused', REFUSES_DECOYS + field('{{ upper .Values.key }}'), asIs],
  ['cut, where decoys are refused', REFUSES_DECOYS + field('{{ trunc 9 .Values.key }}'), asIs],
  ['recased in a name', configMap('c-{{ lower .Values.key }}'), asIs],
  ['cut in a key', configMap('c', '{{ trunc 9 .Values.key }}: x'), asIs],
  ['recased in an error', '{{ fail (upper .Values.key) }}', asIs],
  ['decoded in an error', '{{ fail (b64dec .Values.key) }}', base64],
])('masks a secret that is %s', async (_, template, stored) => {
  const file = (secret: string) => ({ [FILE]: JSON.stringify({ key: stored(secret) }) });
  const report = await diffOf(
    repository({ ...app(template), ...file('HunterOldWord') }, file('HunterNewWord')),
  );
  expect(JSON.stringify(report)).toContain('***');
  expect(JSON.stringify(report)).not.toMatch(/hunter(old|new)/i);
});

test('masks a secret that the chart reads as a file and decodes', async () => {
  const files = app(field('{{ (.Files.Get "secrets.yaml" | fromYaml).key | b64dec }}'));
  const file = (secret: string) => ({ 'a/secrets.yaml': `key: ${base64(secret)}` });
  const report = await diffOf(repository({ ...files, ...file('HunterOldWord') }, file('HunterNewWord')));
  expect(outline(report)['a default']).toEqual(['changed', 'ConfigMap/c data.x -"***"|+"***"']);
});

test('masks a number that is too long for a float64', async () => {
  const files = { ...app(field('{{ quote .Values.key }}')), [FILE]: 'key: 123456789012345678' };
  const report = await diffOf(repository(files, { [FILE]: 'key: 223456789012345678' }));
  expect(outline(report)['a prod']).toEqual(['changed', 'ConfigMap/c data.x -"***"|+"***"']);
});

test('shows a name that a secret only happens to hold', async () => {
  const files = {
    ...app(configMap('storefront', 'storefront: {{ .Values.key }}')),
    [FILE]: 'key: db://storefront:a',
  };
  const report = await diffOf(repository(files, { [FILE]: 'key: db://storefront:b' }));
  expect(outline(report)['a prod']).toEqual([
    'changed',
    'ConfigMap/storefront data.storefront -"***"|+"***"',
  ]);
});

test("masks a Secret's value of several lines where another resource has it indented", async () => {
  const secret =
    'apiVersion: v1\nkind: Secret\nmetadata: { name: s }\nstringData: { a: {{ quote .Values.a }} }';
  const files = app(`${secret}\n---\n${configMap('c', 'x: |\n  key: |{{ nindent 8 .Values.a }}')}`);
  const values = (word: string) => ({ 'a/values.yaml': `a: "BEGIN\\n${word}\\nEND"` });
  const report = await diffOf(repository({ ...files, ...values('hunter-old') }, values('hunter-new')));
  expect(outline(report)['a default']?.at(-1)).toMatch(/^ConfigMap\/c data.x .*- +\*{3}\|\+ +\*{3}/);
  expect(JSON.stringify(report)).not.toContain('hunter');
});
