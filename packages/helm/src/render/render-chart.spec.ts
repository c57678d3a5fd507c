import { TemplateSet, type Value } from '@nx-manifests/gotemplate';
import { chartYaml, render, renderTexts, requestFor } from '../testing';
import { parseValues } from '../values/read';
import { resolveValues } from '../chart/tree';
import { splitManifests } from './documents/read';
import { renderChart } from './render-chart';
import { readTemplateOutput, templateCommandFiles, templateCommandOutput } from './template-command';

const OUT = 'app/templates/out.yaml';
const yaml = (text: string) => parseValues(Buffer.from(text), 'values.yaml');
const HOOK = 'kind: Job\nmetadata:\n  annotations:\n    helm.sh/hook: test-success';

it('lets no render change what the next one sees', () => {
  const change = ['.Values.a', '(first .Values.list)', '.Values.b', '.Chart', '.Release']
    .map((map) => `{{ hasKey ${map} "x" }}{{ $_ := set ${map} "x" 1 }}`)
    .join(' ');
  const request = requestFor(
    { 'app/values.yaml': 'a: {}\nlist: [{}]', [OUT]: `a: ${change}` },
    { values: yaml('b: {}') },
  );
  const texts = [1, 2].map(() => renderChart(request).documents[0]?.text);
  expect(texts).toEqual(Array(2).fill('a: false false false false false'));
});

it('neither copies the helpers nor parses a text again for each call of tpl', () => {
  const helpers = Array.from({ length: 200 }, (_, index) => `{{ define "h${index}" }}x{{ end }}`).join('');
  const add = jest.spyOn(TemplateSet.prototype, 'add');
  const [text] = renderTexts({
    'app/templates/_helpers.tpl': helpers,
    [OUT]:
      'a: {{ range until 1000 }}{{ tpl `{{ define "own" }}{{ include "h7" . }}{{ end }}{{ template "own" }}` . }}{{ end }}',
  });
  expect(text).toBe(`a: ${'x'.repeat(1000)}`);
  const added = add.mock.calls.map(([, parsed]) => parsed);
  add.mockRestore();
  expect(new Set(added).size).toBe(3);
  expect(added.filter(({ defines }) => defines.size === 200)).toHaveLength(1);
});

it('gives documents as data', () => {
  expect(render({ [OUT]: `${HOOK}\n---\nsize: 9007199254740993\n---\n# none` }).documents).toMatchObject([
    { source: OUT, path: OUT, data: new Map([['size', 9007199254740993n]]), hooks: [] },
    { text: '# none', data: null },
    { text: HOOK, hooks: ['test'] },
  ]);
});

it('resolves values without rendering', () => {
  const { chart } = requestFor({
    'app/values.yaml': 'a: 1\nglobal: {g: 1}',
    'app/charts/db/Chart.yaml': chartYaml('db'),
    [OUT]: '{{ fail "rendered" }}',
  });
  expect(resolveValues(chart, yaml('a: null'))).toEqual(yaml('global: {g: 1}\ndb: {global: {g: 1}}'));
});

it('lets two renders share random results, call by call', () => {
  const results = new Map<string, Value>();
  const unstableResult = (key: string, compute: () => Value) =>
    results.get(key) ?? results.set(key, compute()).get(key);
  const files = { [OUT]: 'a: {{ uuidv4 }}\nb: {{ uuidv4 }}' };
  expect(renderTexts(files, { unstableResult })).toEqual(renderTexts(files, { unstableResult }));
  expect(new Set(results.values()).size).toBe(2);
  expect(renderTexts(files)).not.toEqual(renderTexts(files));
});

describe('helm template', () => {
  const request = requestFor({ [OUT]: `${HOOK}\n---\nkind: Pod`, 'app/crds/a.yaml': 'a: 1\n---\nb: 2\n' });

  it('writes one file for each template under --output-dir', () => {
    expect(templateCommandFiles(request, 'out')).toEqual({
      files: new Map([[`out/${OUT}`, `---\n# Source: ${OUT}\nkind: Pod\n---\n# Source: ${OUT}\n${HOOK}\n`]]),
      stdout: `wrote out/${OUT}\nwrote out/${OUT}\n\n`,
    });
  });

  it('has output that reads back as the same documents', () => {
    const { documents, crds } = renderChart(request);
    const split = crds.flatMap(({ text, source, path }) => splitManifests(text, source, path));
    expect(split.map(({ text }) => text)).toEqual(['a: 1', 'b: 2']);
    expect(readTemplateOutput(templateCommandOutput(request, { includeCrds: true }))).toEqual([
      ...split,
      ...documents,
    ]);
  });
});
