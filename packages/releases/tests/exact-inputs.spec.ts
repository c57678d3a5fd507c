import { createPlan, digestOfDeclaration, renderRelease } from '@nx-manifests/render';
import { Workspace, type ChartSource } from '@nx-manifests/workspace';
import { chart, configMap, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { planOf } from '../src/testing';
import { releaseOf, subjectOf } from './sources';

const declared: ChartSource = {
  engine: 'builtin',
  chart: 'web',
  releaseName: 'web',
  namespace: 'default',
  values: [{ kind: 'file', path: 'web/values-prod.yaml' }],
};
const OTHERS = ['web/README.md', 'web/values-dev.yaml', 'web/conf/a.txt', 'web/conf/new.txt'];

function web(action: string, more: Files = {}): Files {
  return {
    'web/Chart.yaml': chart('web'),
    'web/templates/a.yaml': configMap('a', `a: {{ ${action} | quote }}`),
    'web/values-prod.yaml': '',
    'web/values-dev.yaml': '',
    'web/README.md': 'hello',
    'web/conf/a.txt': '',
    ...more,
  };
}

describe("a declared chart's inputs", () => {
  const helper = (body: string) => ({ 'web/templates/_h.tpl': `{{ define "h" }}${body}{{ end }}` });
  const remote = { name: 'db', version: '1.0.0', repository: 'oci://registry.invalid' };

  it.each<[string, Files, string[]]>([
    ['1', {}, []],
    ['.Files.Get "conf/new.txt"', {}, ['web/conf/new.txt']],
    ['.Files.Glob "conf/*"', {}, OTHERS.slice(2)],
    ['.Files.Get (printf "conf/%s" .Values.a)', {}, OTHERS.slice(2)],
    [
      'tpl (.Files.Get "conf/a.txt") .',
      { 'web/conf/a.txt': '{{ .Files.Get "README.md" }}' },
      ['web/README.md', 'web/conf/a.txt'],
    ],
    ['tpl .Values.a .', { 'web/values-prod.yaml': `a: '{{ .Files.Get "README.md" }}'` }, ['web/README.md']],
    ['.Files.Get .Values.a', {}, OTHERS],
    ['.Files.Get .Values.a', { 'web/.helmignore': 'conf/\nvalues-*' }, ['web/README.md']],
    ['toYaml .', {}, OTHERS],
    ['list . | mustToJson', {}, OTHERS],
    ['include "h" . | fromYaml | toYaml', helper('a: b'), []],
    ['include "h" . | toJson', helper('a: b'), []],
    ['include "h" .', helper('{{ . | toJson }}'), OTHERS],
    ['include "h" .Values', helper('{{ . | toJson }}'), []],
    ['include "h" .', helper('{{ with .Values }}{{ toYaml . }}{{ end }}'), []],
    ['1', { 'web/Chart.yaml': chart('web', { dependencies: [remote] }) }, []],
    ['include "db.files" .', { 'web/Chart.yaml': chart('web', { dependencies: [remote] }) }, OTHERS],
  ])('with %s and %j', (action, more, expected) => {
    const own = ['web/values-prod.yaml', 'web/values.yaml', 'web/templates/new.yaml', 'web/charts/db.tgz'];
    expect(subjectOf(web(action, more), declared).inputsAmong(...own, ...OTHERS)).toEqual([
      ...own,
      ...expected,
    ]);
  });

  it.each([
    ['include "db.name" .', ['web/README.md', 'web/conf/a.txt', 'web/values-dev.yaml']],
    ['print (include "db.name" .) (.Files.Glob "conf/*")', ['web/README.md', 'web/values-dev.yaml']],
    ['print (include "db.name" .) (.Files.Get .Values.a)', []],
    ['1', []],
  ])('with %s leave %j to the archives', (action, expected) => {
    const files = web(action, { 'web/Chart.yaml': chart('web', { dependencies: [remote] }) });
    expect([...subjectOf(files, declared).plan.inputs.readOnlyByArchives].sort()).toEqual(expected);
  });

  it('do not depend on files that git ignores', () => {
    const files = { '.gitignore': '*.swp', 'web/Chart.yaml': chart('web'), 'web/values-prod.yaml': '' };
    const swapped = { ...files, 'web/a.swp': '', 'web/templates/.a.swp': '' };
    expect(subjectOf(swapped, declared).plan.inputs).toEqual(subjectOf(files, declared).plan.inputs);
  });

  it.each([
    ['toJson (list .)', 'web/README.md'],
    ['(index . (print "Fi" "les")).Get "absent"', 'web/absent'],
  ])('keep %s from being cached, until a comment widens them', (action, file) => {
    const render = (isCached: boolean, more?: Files) => {
      const workspace = new Workspace(writeWorkspace(web(action, more)));
      return renderRelease(workspace, createPlan(workspace, releaseOf(declared)), {
        mode: 'return',
        isCached,
      });
    };
    const widened = render(true, { 'web/templates/_all.tpl': '{{/* .Files */}}' });
    expect(render(true).error).toMatchObject({
      code: 'unsound-cache',
      message: expect.stringContaining(file),
    });
    expect(widened.error).toBeUndefined();
    expect(render(false).files).toEqual(widened.files);
  });
});

it("layers over a plain folder leave its templates/ and the other environments' folders alone", () => {
  const files = {
    'web/templates/prod/a.yaml': configMap('a', 'text: "{{ raw }}"'),
    'web/templates/dev/a.yaml': configMap('b'),
    'web/layers/patch.yaml': '$patch: { kind: ConfigMap }\ndata: { more: x }',
  };
  const overlay = { directory: 'web', name: 'web' };
  const { resources, inputsAmong } = subjectOf(files, [
    { engine: 'directory', directory: 'web/templates/prod' },
    { ...declared, chart: undefined, overlay, values: [], environmentChain: ['prod'] },
  ]);
  expect(resources().map(({ data }) => [...(data().get('data') as Map<string, string>).values()])).toEqual([
    ['{{ raw }}', 'x'],
  ]);
  expect(inputsAmong(...Object.keys(files))).toEqual(['web/templates/prod/a.yaml', 'web/layers/patch.yaml']);
});

describe('settings files', () => {
  const planWith = (dev: string, prod: string, action = '1') => {
    const settings = { 'nx-manifests.yaml': `environments: { dev: { ${dev} }, prod: { ${prod} } }` };
    const workspace = new Workspace(writeWorkspace(web(action, settings)));
    const plan = planOf(workspace, 'web/prod');
    return { declaring: plan.inputs.declaring, digest: digestOfDeclaration(workspace, plan) };
  };

  it('only declare, unless a template can read them', () => {
    expect(planWith('', '').declaring).toEqual(['nx-manifests.yaml', 'web/nx-manifests.yaml']);
    expect(planWith('', '', '.Files.Glob "*"').declaring).toEqual(['nx-manifests.yaml']);
  });

  it("change the digest with the release's own environment alone", () => {
    const { digest } = planWith('', '');
    expect(planWith('namespace: a', '').digest).toBe(digest);
    expect(planWith('', 'namespace: a').digest).not.toBe(digest);
  });
});
