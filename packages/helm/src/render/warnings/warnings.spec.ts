import { chartYaml, link, render, type Files } from '../../testing';
import { mergeValues } from '../../values/merge';
import { parseValues } from '../../values/read';

const OUT = 'app/templates/out.yaml';
const places = (files: Files) =>
  render(files).warnings.map(({ code, location }) => `${code} ${location?.file}:${location?.line}`);

describe('conflicting defines', () => {
  const define = (body: string) => `{{ define "name" }}${body}{{ end }}`;
  const libraries = (a: string, b: string) => ({
    'app/Chart.yaml': chartYaml('app', link('a'), link('b')),
    'a/Chart.yaml': chartYaml('a'),
    'a/templates/_x.tpl': define(a),
    'b/Chart.yaml': chartYaml('b'),
    'b/templates/_x.tpl': define(b),
    [OUT]: 'name: {{ include "name" . }}',
  });

  it("use Helm's winner and name both files", () => {
    expect(render(libraries('one', 'two'))).toMatchObject({
      documents: [{ text: 'name: one' }],
      warnings: [
        {
          location: { file: 'a/templates/_x.tpl', line: 1 },
          trail: [{ location: { file: 'b/templates/_x.tpl' } }],
        },
      ],
    });
  });

  it.each<[string, Files]>([
    ['equal bodies', libraries('same', 'same')],
    [
      'an app that overrides its libraries',
      { ...libraries('one', 'two'), 'app/templates/_x.tpl': define('own') },
    ],
    [
      'a library that overrides its own',
      { ...libraries('one', 'two'), 'a/Chart.yaml': chartYaml('a', link('b')) },
    ],
  ])('do not include %s', (_, files) => {
    expect(places(files)).toEqual([]);
  });
});

describe('numbers that lose their spelling', () => {
  const image = 'image: web:{{ .Values.tag }}';

  it.each([
    ['tag: 7304518', image, 'image: web:7.304518e+06', 1],
    ['replicas: 1\ntag: 1.0', image, 'image: web:1', 2],
    ['tag: 1.10', 'image: {{ printf "web:%v" .Values.tag }}', 'image: web:1.1', 1],
    ['tag: 1.10', 'tag: {{ quote .Values.tag }}', 'tag: "1.1"', 1],
    ['tag: "1.10"', image, 'image: web:1.10', undefined],
    ['tag: 7304518', 'tag: {{ int .Values.tag }}', 'tag: 7304518', undefined],
    ['tag: 1\nratio: 1.0', image, 'image: web:1', undefined],
    ['mode: 0644', 'mode: {{ .Values.mode }}', 'mode: 420', undefined],
  ])('%j in %j', (values, template, text, line) => {
    const { documents, warnings } = render({ 'app/values.yaml': values, [OUT]: template });
    expect(documents).toMatchObject([{ text }]);
    expect(warnings.map(({ location }) => location)).toEqual(line ? [{ file: 'app/values.yaml', line }] : []);
  });

  it('are traced through merged files, and are not quoted', () => {
    const values = mergeValues(new Map(), parseValues(Buffer.from('\ntag: 7304518'), 'prod.yaml'));
    const { warnings } = render({ [OUT]: image }, { values });
    expect(warnings).toMatchObject([{ location: { file: 'prod.yaml', line: 2 } }]);
    expect(JSON.stringify(warnings)).not.toContain('304518');
  });
});

describe('output that changes on every render', () => {
  it.each([
    'a: {{ randAlphaNum 16 }}{{ uuidv4 }}',
    'a: {{ randAlphaNum 16 | sha256sum }}',
    'a: {{ lookup "v1" "Secret" "ns" "a" | default (randAlphaNum 16) | b64enc }}',
    'a: {{ randAlphaNum 5 | lower }}',
    'a: {{ printf "u:%s@host" (randAlphaNum 16) | b64enc }}',
    'a: {{ genPrivateKey "ecdsa" | b64enc }}',
    'a: {{ now | date "2006" }}',
    'a: {{ date "2006" .Values.absent }}',
  ])('gets one warning for %s', (template) => {
    expect(places({ [OUT]: `\n${template}` })).toEqual([`unstable-output ${OUT}:2`]);
  });

  it.each<[string, Files]>([
    ['an unused fallback', { [OUT]: 'a: {{ default (randAlphaNum 16) "set" }}' }],
    ['a random key of a dict', { [OUT]: 'a: {{ dict (randAlphaNum 32) 1 | values | first | toString }}' }],
    ['notes', { 'app/templates/NOTES.txt': '{{ now }}' }],
    ['a fixed date', { [OUT]: 'a: {{ date "2006" 0 }}' }],
  ])('gets none for %s', (_, files) => {
    expect(places(files)).toEqual([]);
  });
});

it.each<[Files, string[]]>([
  [{ 'app/values.yaml': 'a: 1\na: 2' }, ['repeated-key app/values.yaml:2']],
  [{ [OUT]: '{{- /* x */ -}}\na: 1\nb: 1\na: 2' }, [`repeated-key ${OUT}:4`]],
  [{ [OUT]: 'metadata:\n  annotations:\n    helm.sh/hook: pre-instal' }, [`unknown-hook ${OUT}:3`]],
  [{ 'app/values.yaml': 'image:\n  tag:\u00a0v1' }, ['no-break-space app/values.yaml:2']],
  [{ [OUT]: '# a\n  a: 1\nb: 2' }, [`ignored-text ${OUT}:3`]],
  [
    { 'app/values.schema.json': '{\n"$ref": "https://example.com/a.json"}' },
    ['remote-schema app/values.schema.json:2'],
  ],
])('warns of %j', (files, expected) => {
  expect(places(files)).toEqual(expected);
});

it.each([
  ['a: 1\r---\rb: 2', 'save the templates with LF or CRLF'],
  ['a: 1\n...\nb: 2', "write '---' in place of '...'"],
])('warns of a document that Helm does not split off in %j', (text, advice) => {
  expect(render({ [OUT]: text }).warnings).toMatchObject([
    {
      code: 'ignored-text',
      message: expect.stringContaining(advice),
      location: { file: OUT, line: 3 },
      notes: expect.arrayContaining(['> 3 | b: 2']),
    },
  ]);
});

it('counts warnings of one kind past the first few', () => {
  const { warnings } = render({ 'app/values.yaml': 'a: 1\n'.repeat(9) });
  expect(warnings.map(({ repeats }) => repeats)).toEqual([...Array(4).fill(undefined), 3]);
});
