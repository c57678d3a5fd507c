import { chartYaml, faultOf, link, render, requestFor, type Files } from '../testing';
import { checkTemplates } from './render-chart';

const OUT = 'app/templates/out.yaml';
const WITH_LIBRARY = { 'app/Chart.yaml': chartYaml('app', link('lib')), 'lib/Chart.yaml': chartYaml('lib') };
const fault = (files: Files) => faultOf(() => render(files));

it('locates a missing required value and how it was reached', () => {
  const lineText = `image: {{ required "value 'tag' is required" .Values.tag }}`;
  const files = {
    ...WITH_LIBRARY,
    'lib/templates/_a.tpl': `{{ define "a" }}\n${lineText}\n{{ end }}`,
    [OUT]: '{{ include "a" . }}',
  };
  expect(fault(files)).toMatchObject({
    code: 'required-value',
    message: "value 'tag' is required",
    location: { file: 'lib/templates/_a.tpl', line: 2, column: 11, lineText },
    trail: [{ relation: 'included from', location: { file: OUT, line: 1, column: 4 } }],
  });
});

it('names the value whose text failed in tpl, without showing it', () => {
  const found = fault({
    'app/values.yaml': 'a: {b: ["hunter2 {{ end }}"]}',
    [OUT]: '{{ tpl (first .Values.a.b) . }}',
  });
  expect(found).toMatchObject({
    location: { file: OUT, line: 1 },
    notes: [expect.stringContaining("the value 'a.b[0]'")],
  });
  expect(JSON.stringify(found)).not.toContain('hunter2');
});

it('names the file whose text failed in tpl', () => {
  expect(
    fault({ 'app/env.txt': '\n{{ fail "no" }}', [OUT]: '{{ tpl (.Files.Get "env.txt") . }}' }),
  ).toMatchObject({
    location: { file: 'app/env.txt', line: 2 },
    trail: [{ relation: 'given to tpl at', location: { file: OUT } }],
  });
});

it.each([
  ['include', '{{ define "a" }}{{ include "a" . }}{{ end }}{{ include "a" . }}'],
  ['tpl', '{{ tpl .Values.loop . }}'],
])('stops an endless %s with a short error', (_, template) => {
  const found = fault({ 'app/values.yaml': 'loop: "{{ tpl .Values.loop . }}"', [OUT]: template });
  expect(found.location?.file).toBe(OUT);
  expect([...(found.trail ?? []), ...(found.notes ?? [])].length).toBeLessThan(15);
});

it('shows the rendered lines around a wrong indent in a helper', () => {
  const files = {
    ...WITH_LIBRARY,
    'lib/templates/_a.tpl': '{{ define "labels" }}a: b\n    c: d{{ end }}',
    [OUT]: 'kind: Pod\nlabels:\n  {{ include "labels" . }}\nspec: {}',
  };
  expect(fault(files)).toMatchObject({
    code: 'invalid-rendered-yaml',
    location: { file: OUT },
    notes: [
      'it rendered as:',
      '  1 | kind: Pod',
      '  2 | labels:',
      '  3 |   a: b',
      '> 4 |     c: d',
      '  5 | spec: {}',
    ],
  });
});

it('masks the values of a Secret in those lines', () => {
  const found = fault({
    [OUT]: 'kind: Secret\ndata:\n  a: |\n    hunter2: x\n  b: hunter2\n c: hunter2\nhunter2',
  });
  expect(found.notes?.slice(1)).toEqual([
    '  2 | data:',
    '  3 |   a: ***',
    '  4 |     ***',
    '  5 |   b: ***',
    '> 6 |  c: ***',
    '  7 | ***',
  ]);
});

it('lists what breaks a schema by path, without the values', () => {
  const properties = {
    pin: { maximum: 99 },
    word: { pattern: '^x', type: 'string' },
    mode: { enum: ['a', 'b'] },
    size: { anyOf: [{ type: 'integer' }, { type: 'null' }] },
    list: { items: { type: 'string' } },
  };
  const found = fault({
    'app/charts/db/Chart.yaml': chartYaml('db'),
    'app/charts/db/values.schema.json': JSON.stringify({
      properties: { auth: { properties, required: ['user'], additionalProperties: false } },
    }),
    'app/values.yaml':
      'db: {auth: {pin: 4711, word: hunter2, mode: hunter2, size: hunter2, list: [1], é/x: 1}}',
  });
  expect([found.message, ...(found.notes ?? [])]).toEqual([
    "the values do not fit the chart's schema: 'db.auth' lacks the required key 'user'",
    "'db.auth.pin' is above the maximum of 99",
    "'db.auth.word' must match the pattern ^x",
    `'db.auth.mode' must be one of ["a","b"]`,
    "'db.auth.size' fits none of the allowed forms",
    "'db.auth.list.0' must be of type string, not number",
    "'db.auth.é/x' is not allowed",
  ]);
});

it.each([
  ['{\n"properties": {\n"a": {"required": true}}}', 3],
  ['{\n"type": "object",\n}', 3],
])('locates the fault in the schema %j', (schema, line) => {
  expect(fault({ 'app/values.schema.json': schema })).toMatchObject({
    code: 'invalid-schema',
    location: { line },
  });
});

it('gives the reason why a file is withheld', () => {
  const { chart } = requestFor({ [OUT]: '{{ (.Files.Glob "*").Get "values-prod.yaml" }}' });
  const withheld = { ...chart, whyWithheld: (name: string) => `${name} is for zürich` };
  expect(faultOf(() => render({}, { chart: withheld })).message).toContain('values-prod.yaml is for zürich');
});

it.each(['Web', 'a_b', '-a', 'a..b', 'a'.repeat(54), ''])('refuses the release name %j', (releaseName) => {
  expect(faultOf(() => render({}, { releaseName })).code).toBe('invalid-release-name');
});

it("checks that a library's helpers parse without rendering", () => {
  const { chart } = requestFor({ ...WITH_LIBRARY, 'lib/templates/_a.tpl': '\n{{ nope }}' });
  expect(faultOf(() => checkTemplates(chart)).location).toMatchObject({
    file: 'lib/templates/_a.tpl',
    line: 2,
  });
});

describe('broken YAML', () => {
  const helpers = [
    '{{ define "other" }}',
    'note: {{ .Values.unused }}',
    '{{ end }}',
    '{{ define "inner" }}',
    'fine: 1',
    'note: {{ .Values.note }}',
    '{{- end }}',
    '{{ define "outer" }}{{ include "inner" . }}{{ end }}',
    '{{ define "bare" }}{{ .Values.note }}: c{{ end }}',
  ].join('\n');

  it.each([
    ['an included helper', 'data: {{ include "inner" . | nindent 2 }}', 'inner', 6],
    ['a helper within a helper', 'data: {{ include (print "out" "er") . | nindent 2 }}', 'inner', 6],
    ['a helper called by template', 'a: 1\n{{ template "inner" . }}', 'inner', 6],
    ['a helper on one line', 'a: 1\n{{ include "bare" . }}', 'bare', 9],
    [
      'no helper if the template wrote it',
      '{{ $_ := include "other" . }}a: 1\nown: {{ .Values.note }}',
      '',
      0,
    ],
  ])('names %s', (_, template, name, line) => {
    const files = { 'app/values.yaml': 'note: "a: b"', 'lib/templates/_a.tpl': helpers, [OUT]: template };
    const { location, trail } = fault({ ...WITH_LIBRARY, ...files });
    expect(location).toEqual({ file: OUT });
    const relation = expect.stringContaining(`written by "${name}"`);
    expect(trail).toEqual(
      name ? [{ relation, location: { file: 'lib/templates/_a.tpl', line } }] : undefined,
    );
  });
});
