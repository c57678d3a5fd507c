// The limits that span files or lie between the packages. Each package tests its own.
import { chart, configMap, refusalOf, type Files } from '@nx-manifests/workspace/testing';
import { dataOf, render } from '../src/testing';

const TEMPLATE = 'web/templates/a.yaml';
const SCHEMA = 'web/values.schema.json';
const LONG_TEXT = "the text is longer than this function's limit of 8 MiB";
const web = { 'web/Chart.yaml': chart('web') };

const templates = (count: number, text: string): Files =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`web/templates/${n}.yaml`, text]));
const nest = (open: string, close: string, inner = '') => open.repeat(5000) + inner + close.repeat(5000);
const aliases = [1, 2, 3, 4, 5, 6].map((n) => `k${n}: &k${n} [${`*k${n - 1},`.repeat(10)}]`).join('\n');

/** Each chart uses the next two. */
function lattice(size: number): Files {
  const names = Array.from({ length: size }, (_, n) => (n === 0 ? 'web' : `lib${n}`));
  const dependenciesOf = (n: number) => names.slice(n + 1, n + 3).map((name) => `../${name}`);
  return Object.fromEntries(
    names.map((name, n) => [`${name}/Chart.yaml`, chart(name, { dependencies: dependenciesOf(n) })]),
  );
}

function aliased(user: string, name: string, count: number): Files {
  const dependency = { name, version: '*', repository: `file://../${name}` };
  const dependencies = Array.from({ length: count }, (_, n) => ({ ...dependency, alias: `a${n}` }));
  return { [`${user}/Chart.yaml`]: chart(user, { dependencies }) };
}

/** Many small documents with one large parent. */
function heirsOf(text: string): Files {
  const heirs = Array.from({ length: 210 }, (_, n) => `$from: [large]\nmetadata: { name: a${n} }\n`);
  return {
    'web/layers/lib/large.yaml': configMap('a', `a: ${text}`),
    'web/layers/a.yaml': heirs.join('---\n'),
  };
}

// prettier-ignore
it.each<[string, () => Files]>([
  ['the templates took more than the limit of 15000000 steps', () => templates(9, '{{ range 2000000 }}{{ end }}')],
  ['the output is over the limit of 64 MiB', () => templates(3, '#{{ repeat 30000000 "x" }}')],
  ['data has more than the limit of 1000000 keys and values', () => ({ 'web/values.yaml': `a: [${'a,'.repeat(1e6)}]` })],
  ['the template has more than the limit of 1000000 tokens', () => ({ [TEMPLATE]: `{{ list ${'. '.repeat(1e6)}}}` })],
  ['the file has more than the limit of 1000000 tokens', () => ({ 'web/layers/a.yaml': configMap('a', `a: [${'a,'.repeat(5e5)}]`) })],
  ['the file has more than the limit of 1000000 forms', () => ({ 'web/layers/a.edn': `{:a [${'1 '.repeat(1e6)}]}` })],
  ['the JSON has more than the limit of 1000000 values', () => ({ [TEMPLATE]: '{{ fromJsonArray (print "[" (repeat 1000000 "1,") "1]") }}' })],
  ["fromToml: the text is longer than this function's limit", () => ({ [TEMPLATE]: '{{ fromToml (repeat 2000001 "#") }}' })],
  ['regexFindAll: it took more than the limit of 5 seconds', () => ({ [TEMPLATE]: '{{ regexFindAll "a*b|a" (repeat 60000 "a") -1 }}' })],
  ['uniq: it took more than the limit of 5 seconds', () => ({ [TEMPLATE]: '{{ until 200000 | chunk 1 | uniq }}' })],
  ['regexMatch: the pattern is longer than the limit of 100000 bytes', () => ({ [TEMPLATE]: '{{ regexMatch (repeat 100001 "a") "a" }}' })],
  [`quote: ${LONG_TEXT}`, () => ({ [TEMPLATE]: '# {{ repeat 9000000 "a" | quote }}' })],
  [`printf: ${LONG_TEXT}`, () => ({ 'web/f': 'a'.repeat(9e6), [TEMPLATE]: '# {{ printf "%s" (.Files.GetBytes "f") }}' })],
  [`toYaml: ${LONG_TEXT}`, () => ({ [TEMPLATE]: '{{ $a := repeat 5000000 "é" | trunc 5000000 }}{{ $_ := toYaml (list $a $a) }}' })],
  [`toJson: ${LONG_TEXT}`, () => ({ [TEMPLATE]: '{{ $a := repeat 5000000 "é" | trunc 5000000 }}{{ $_ := toJson (list $a $a) }}' })],
  ['the bytes would make a list of more than the limit of 2000000 items', () => ({ 'web/f': 'a'.repeat(2e6 + 1), [TEMPLATE]: '{{ range .Files.GetBytes "f" }}{{ end }}' })],
  ['Lines: the result would have more than the limit of 2000000 items', () => ({ 'web/f': '\n'.repeat(3e6), [TEMPLATE]: '# {{ len (.Files.Lines "f") }}' })],
  ['replace: the result would have more than the limit of 2000000 items', () => ({ [TEMPLATE]: '# {{ repeat 3000000 "a" | replace "a" "b" }}' })],
  ['the text has more than the limit of 4000000 lines and escapes', () => ({ 'web/values.yaml': `a: "${'\\n'.repeat(4e6 + 1)}"` })],
  ['the chart has more than the limit of 2000000 keys and values', () => ({ ...aliased('web', 'lib', 50), 'lib/Chart.yaml': chart('lib'), 'lib/values.yaml': `a: [${'1,'.repeat(5e4)}]` })],
  ['more than the limit of 10000 subcharts', () => ({ ...aliased('web', 'mid', 101), ...aliased('mid', 'lib', 101), 'lib/Chart.yaml': chart('lib') })],
  ['the layers merge more than the limit of 2000000 values', () => heirsOf('a'.repeat(1e6))],
  ['expressions took more than 5000000 steps', () => heirsOf(`${'a'.repeat(1e6)}\${{ env }}`)],
  ['the chart has more than the limit of 10000 subcharts', () => lattice(21)],
  ['includes itself more than 1000 deep', () => ({ [TEMPLATE]: '{{ define "a" }}{{ include "a" . }}{{ end }}{{ include "a" . }}' })],
  ['templates are nested too deeply', () => ({ 'web/values.yaml': 'a: "{{ tpl .Values.a . }}"', [TEMPLATE]: '{{ tpl .Values.a . }}' })],
  ['aliases expand to far more data', () => ({ 'web/Chart.yaml': `${chart('web')}k0: &k0 a\n${aliases}` })],
  ['the schema is nested more than 500 levels deep', () => ({ [SCHEMA]: nest('{"not":', '}', '{}') })],
  ['it took more than the limit of 5 seconds', () => ({ 'web/values.yaml': `${'a'.repeat(60)}b: 1`, [SCHEMA]: '{"patternProperties":{"^(a+)+$":{}}}' })],
])('refuses with "%s"', (message, files) => {
  expect(render({ ...web, ...files() }).error).toContain(message);
});

it.each([
  ['the file is larger than the limit of 1 MiB', '#'.repeat(2 ** 20 + 1)],
  ['maps and lists are nested too deeply', `exclude: ${nest('[', ']')}`],
  [
    "a chain of 'extends' is more than 100 long",
    `environments:\n  e0: {}\n${Array.from({ length: 101 }, (_, n) => `  e${n + 1}: { extends: e${n} }\n`).join('')}`,
  ],
])('refuses settings with "%s"', (message, text) => {
  expect(refusalOf(() => render({ ...web, 'nx-manifests.yaml': text }))).toContain(message);
});

it('takes a text of any allowed size through the functions that whole templates are piped into', () => {
  const piped = 'repeat 100000 (print (repeat 99 "a") "\\n") | nindent 2 | trim | b64enc | len';
  const length = 4 * Math.ceil((100_000 * 102 - 3) / 3);
  expect(dataOf({ ...web, [TEMPLATE]: configMap('a', `length: {{ ${piped} }}`) })).toEqual({ length });
});

it('matches patterns of many stars without backtracking', () => {
  const stars = '*a'.repeat(20);
  const files = {
    'web/.helmignore': `${stars}[b-a]\n${stars}b\n`,
    [`web/${'a'.repeat(99)}`]: '',
    [`web/${'a'.repeat(99)}b`]: '',
    [`web/${'a'.repeat(99)}c`]: '',
    [TEMPLATE]: configMap('a', `all: {{ len .Files }}\nsome: {{ len (.Files.Glob "${stars}{b,c}") }}`),
  };
  expect(dataOf({ ...web, ...files })).toEqual({ all: 3, some: 1 });
});

it('names the template whose list holds an item that cannot be written', () => {
  expect(render({ ...web, [TEMPLATE]: 'kind: List\nitems: [{ kind: "\\x7f" }]' }).error).toBe(
    `web (default): the data cannot be written as YAML: control characters are not allowed\n  ${TEMPLATE}`,
  );
});
