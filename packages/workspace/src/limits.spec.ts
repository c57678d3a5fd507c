// The limits that span files or lie between the packages. Each package tests its own.
import { chart, configMap, type Files } from './testing';
import { refusalOf, render } from './testing-renders';

const TEMPLATE = 'web/templates/a.yaml';
const SCHEMA = 'web/values.schema.json';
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
  ['regexFind: it took more than the limit of 5 seconds', () => ({ [TEMPLATE]: '{{ regexFind "(a{1,30}){1,30}[bc]" (repeat 9000000 "a") }}' })],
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
])('refuses settings with "%s"', (message, text) => {
  expect(refusalOf(() => render({ ...web, 'nx-manifests.yaml': text }))).toContain(message);
});
