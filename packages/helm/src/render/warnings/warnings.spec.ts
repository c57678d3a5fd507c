import { nodeCrypto } from '../../functions/crypto/libraries';
import { chartYaml, link, render, requestFor, type Files } from '../../testing';
import { mergeValues } from '../../values/merge';
import { parseValues } from '../../values/read';
import { templateCommandOutput, type TemplateOptions } from '../template-command';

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
    ['tag: 1\nother: 1.0', image, 'image: web:1', undefined],
    ['tag: 1.10', 'tag: {{ printf "v%.2f" .Values.tag }}', 'tag: v1.10', undefined],
    ['tag: 1.10', '{{ $_ := toString .Values.tag }}a: b', 'a: b', undefined],
    ['tag: 7304518', 'a: {{ toString .Values.tag | float64 | int }}', 'a: 7304518', undefined],
    ['tag: 1.10', 'a: {{ toString .Values.tag | b64enc }}', 'a: MS4x', 1],
    ['tag: 1.10', 'a: {{ tpl "{{ .Values.tag }}" . }}', 'a: 1.1', 1],
    ['sampleRate: 1.0', 'a: "{{ .Values.sampleRate }}"', 'a: "1"', undefined],
    ['timeout: 3000000.0', 'a: "{{ .Values.timeout }}"', 'a: "3e+06"', 1],
    ['migrate: 1.10', 'a: "{{ .Values.migrate }}"', 'a: "1.1"', 1],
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
    'a: {{ randAlphaNum 16 | sha1sum }}',
    'a: {{ randAlphaNum 16 | adler32sum }}',
    'a: {{ randAlphaNum 16 | upper | b32enc | trunc 2 | quote }}',
    'a: {{ printf "%x" (randAlphaNum 16) }}',
    'a: {{ dict "b" (uuidv4) | toJson | sha512sum }}',
    'a: {{ if lt (randInt 0 2) 1 }}b{{ else }}c{{ end }}',
    'a: {{ shuffle "abcdefgh" }}',
    'a: {{ genPrivateKey "ed25519" | sha1sum }}',
    'a: {{ (genCAWithKey "ca" 1 (genPrivateKey "ecdsa")).Cert | sha1sum }}',
    'a: {{ encryptAES "key" "text" | sha1sum }}',
    'a: {{ tpl "{{ uuidv4 }}" . }}',
    '{{ range until 300 }}{{ $_ := uuidv4 }}{{ end }}a: {{ uuidv4 }}',
    'a: {{ now | unixEpoch | sha1sum }}',
    'a: {{ ago 0 }}',
    'a: {{ now | date "2006" }}',
    'a: {{ date "2006" .Values.absent }}',
  ])('gets one warning for %s', (template) => {
    expect(places({ [OUT]: `\n${template}` })).toEqual([`unstable-output ${OUT}:2`]);
  });

  it.each<[string, Files]>([
    ['an unused fallback', { [OUT]: 'a: {{ default (randAlphaNum 16) "set" }}' }],
    ['a random key of a dict', { [OUT]: 'a: {{ dict (randAlphaNum 32) 1 | values | first | toString }}' }],
    ['an unused hash', { [OUT]: 'a: {{ default (randAlphaNum 16 | sha1sum) "set" }}' }],
    ['an unused number', { [OUT]: 'a: {{ default (randInt 0 9) 12 }}' }],
    ['an unused time', { [OUT]: 'a: {{ default (now | date "2006") "set" }}' }],
    ['an unused certificate', { [OUT]: '{{ $_ := genCA "ca" 1 }}a: b' }],
    ['a part that is cut off', { [OUT]: 'a: {{ printf "web-%s" (randAlpha 9) | trunc 3 }}' }],
    ['the length of a random text', { [OUT]: 'a: {{ randAlpha 5 | len }}' }],
    ['a text that is decrypted again', { [OUT]: 'a: {{ encryptAES "k" "b" | decryptAES "k" }}' }],
    ['a range of one number', { [OUT]: 'a: {{ randInt 4 5 }}' }],
    ['notes', { 'app/templates/NOTES.txt': '{{ now }}' }],
    ['a fixed date', { [OUT]: 'a: {{ date "2006" 0 }}' }],
  ])('gets none for %s', (_, files) => {
    expect(places(files)).toEqual([]);
  });

  it('names the call that matters, also where another template prints its result', () => {
    const files = {
      'app/templates/z.yaml':
        '{{ $_ := now }}\n{{ $_ := set .Values "id" (uuidv4) }}\n{{ $_ := randInt 0 9 }}',
      [OUT]: 'a: {{ sha1sum .Values.id }}',
    };
    expect(places(files)).toEqual(['unstable-output app/templates/z.yaml:2']);
  });

  it('makes no key twice', () => {
    const generate = jest.spyOn(nodeCrypto(), 'generateKeyPairSync');
    const template = '{{ $_ := genCA "unused" 1 }}a: {{ genPrivateKey "ed25519" | sha1sum }}';
    expect(places({ [OUT]: template })).toEqual([`unstable-output ${OUT}:1`]);
    expect(generate).toHaveBeenCalledTimes(1);
    generate.mockRestore();
  });
});

describe('documents that are left out', () => {
  const hook = (event: string, body: string) =>
    `metadata:\n  annotations: { helm.sh/hook: ${event} }\n${body}`;
  const codes = (template: string, options: TemplateOptions) => {
    const found: string[] = [];
    const files = { 'app/values.yaml': 'tag: 1.10', [OUT]: template, 'app/templates/other.yaml': 'a: b' };
    templateCommandOutput(requestFor(files), { ...options, onWarning: ({ code }) => found.push(code) });
    return found;
  };

  it.each([
    ['unstable-output', 'a: web-{{ randAlphaNum 5 | lower }}'],
    ['unstable-output', 'a: {{ uuidv4 }}'],
    ['unstable-output', 'a: {{ now | unixEpoch }}'],
    ['respelt-number', 'a: {{ .Values.tag }}'],
    ['format-error', 'a: {{ printf "web-%s" .Values.absent }}'],
    ['repeated-key', 'a: 1\na: 2'],
    ['ignored-text', '...\na: 1'],
  ])('get no %s for %j', (code, body) => {
    const template = `kind: Service\n---\n${hook('test', body)}`;
    expect(codes(template, {})).toEqual([code]);
    expect(codes(template, { showOnly: ['templates/ou*'] })).toEqual([code]);
    expect(codes(template, { skipTests: true })).toEqual([]);
    expect(codes(template, { noHooks: true })).toEqual([]);
    expect(codes(template, { showOnly: ['templates/other.yaml'] })).toEqual([]);
    expect(places({ 'app/values.yaml': 'tag: 1.10', 'app/templates/NOTES.txt': body })).toEqual([]);
  });

  it('get no unknown-hook when no hook is wanted', () => {
    expect(codes(hook('crd-install', ''), { skipTests: true })).toEqual(['unknown-hook']);
    expect(codes(hook('crd-install', ''), { noHooks: true })).toEqual([]);
  });
});

describe('text that Go writes for a wrong format or a missing value', () => {
  const values = { 'app/values.yaml': 'port: 80\npassword: hunter2\nformat: a%zb\nliteral: "%!s(<nil>)"' };

  it.each([
    ['printf "%s" .Values.absent', '%!s(<nil>)'],
    ['printf "%d" .Values.password', '%!d(string=…)'],
    ['printf "%d" .Values.port', '%!d(float64=…)'],
    ['printf "%s" (list "a" 1)', '%!s(int=…)'],
    ['printf "a" .Values.password', '%!(EXTRA …)'],
    ['printf "%s-%s" "a"', '%!s(MISSING)'],
    ['printf "100%"', '%!(NOVERB)'],
    ['printf "%[2]s" "a"', '%!s(BADINDEX)'],
    ['printf .Values.format', '%!…(MISSING)'],
    ['printf "u:%s@db" .Values.absent | b64enc', '%!s(<nil>)'],
    ['printf "%s" .Values.absent | upper | trunc 6', '%!s(<nil>)'],
    ['printf "%s" .Values.absent | urlquery', '%!s(<nil>)'],
    ['tpl "{{ printf `%s` .Values.absent }}" .', '%!s(<nil>)'],
    ['printf "%v" .Values.absent', '<nil>'],
    ['print "a" .Values.absent', '<nil>'],
    ['toString .Values.absent | toJson', '<nil>'],
    ['toString .Values.absent | b64enc', '<nil>'],
  ])('is reported for %s', (pipeline, shown) => {
    const { warnings } = render({ ...values, [OUT]: `\na: {{ ${pipeline} | quote }}` });
    expect(warnings).toMatchObject([
      {
        code: 'format-error',
        message: expect.stringContaining(`'${shown}'`),
        location: { file: OUT, line: 2 },
      },
    ]);
    expect(JSON.stringify(warnings)).not.toContain('hunter2');
  });

  it.each([
    'a: "%!s(<nil>) <nil>"',
    'a: {{ printf "%s %%!d(x)" .Values.literal | quote }}',
    'a: {{ default (printf "%s" .Values.absent) .Values.literal | quote }}',
    'a: {{ eq (toString .Values.absent) "<nil>" }}',
    '{{ $b := toString .Values.absent }}a: x<nil>{{ if ne $b "<nil>" }}{{ $b }}{{ end }}',
    'a: x<nil>{{ toString .Values.absent | replace "<nil>" "" }}',
  ])('is not reported for %s', (template) => {
    expect(places({ ...values, [OUT]: template })).toEqual([]);
  });

  it("names the helper that prints a subchart's null default, and the template that it reaches", () => {
    const { warnings } = render({
      'app/charts/db/Chart.yaml': chartYaml('db'),
      'app/charts/db/values.yaml': 'tag:',
      'app/charts/db/templates/_x.tpl':
        '{{ define "image" }}{{ $_ := printf "%s" .Values.tag }}\n{{- printf "db:%s" .Values.tag }}{{ end }}',
      'app/charts/db/templates/out.yaml': 'image: {{ include "image" . }}',
    });
    expect(warnings).toMatchObject([
      {
        location: { file: 'app/charts/db/templates/_x.tpl', line: 2 },
        trail: [{ location: { file: 'app/charts/db/templates/out.yaml' } }],
      },
    ]);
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

it('counts the repeated keys of rendered documents that it does not list', () => {
  const twice = (prefix: string) => [...'abcdefg'].map((key) => `${prefix}${key}: 1\n`.repeat(2)).join('');
  const { warnings } = render({ [OUT]: `${twice('x')}---\n${twice('y')}` });
  expect(warnings.map(({ repeats }) => repeats)).toEqual([...Array(4).fill(undefined), 9]);
});
