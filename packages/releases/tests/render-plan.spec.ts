import { checkLibrary } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import {
  chart,
  configMap,
  lines,
  refusalOf,
  writeFiles,
  writeWorkspace,
  type Files,
} from '@nx-manifests/workspace/testing';
import { join } from 'node:path';
import { create } from 'tar';
import { dataOf, render } from '../src/testing';

function archive(name: string, files: Files): Buffer {
  const cwd = writeWorkspace({});
  writeFiles(join(cwd, name), files);
  return create({ cwd, gzip: true, sync: true }, [name]).read() as Buffer;
}

const library = (name: string, ...dependencies: string[]) => chart(name, { type: 'library', dependencies });

describe('dependencies', () => {
  const chain = {
    'apps/web/Chart.yaml': chart('web', { dependencies: ['../../libs/a'] }),
    'apps/web/templates/a.yaml': configMap('a', 'from: {{ include "b.name" . }}'),
    'libs/a/Chart.yaml': library('a', '../b'),
    'libs/b/Chart.yaml': library('b'),
    'libs/b/templates/_name.tpl': '{{ define "b.name" }}source{{ end }}',
  };

  it('are read in place at any depth', () => expect(dataOf(chain)).toEqual({ from: 'source' }));

  it('win over an old archive in charts/', () => {
    const old = archive('b', {
      'Chart.yaml': library('b'),
      'templates/_name.tpl': '{{ define "b.name" }}archive{{ end }}',
    });
    const files = { ...chain, 'libs/a/charts/b-1.0.0.tgz': old };
    expect(dataOf(files)).toEqual({ from: 'source' });
    expect(dataOf({ ...files, 'libs/a/Chart.yaml': library('a') })).toEqual({ from: 'archive' });
  });

  it.each<[string, Files, RegExp]>([
    ['a missing link', { 'libs/a/Chart.yaml': library('a', '../gone') }, /gone/],
    [
      'a version out of range',
      {
        'libs/a/Chart.yaml': chart('a', {
          type: 'library',
          dependencies: [{ name: 'b', version: '2.x', repository: 'file://../b' }],
        }),
      },
      /2\.x.*1\.0\.0|1\.0\.0.*2\.x/,
    ],
    ['a cycle', { 'libs/b/Chart.yaml': library('b', '../a') }, /a -> b -> a/],
  ])('fail with the chain for %s', (_, files, cause) => {
    const { error } = render({ ...chain, ...files });
    expect(error).toMatch(cause);
    expect(error).toMatch(/libs\/a\/Chart.yaml:\d[^]*needed by apps\/web\/Chart.yaml:\d/);
  });

  it('get a warning where a packaged library has layers', () => {
    const packaged = archive('policy', {
      'Chart.yaml': library('policy'),
      'layers/labels.yaml': '$patch: { kind: Pod }',
    });
    expect(
      render({ 'web/Chart.yaml': chart('web'), 'web/charts/policy-1.0.0.tgz': packaged }).warnings,
    ).toEqual([
      lines(
        "the layers of 'policy' are not applied, because it is a copy in charts/",
        '  web/charts/policy-1.0.0.tgz/policy/layers/labels.yaml',
        '  to apply them, depend on its source folder with a file:// repository',
      ),
    ]);
  });
});

describe('errors', () => {
  const contract = {
    'libs/common/Chart.yaml': library('common'),
    'libs/common/templates/_container.tpl': lines(
      '{{- define "common.pod" -}}',
      'apiVersion: v1',
      'kind: Pod',
      'metadata: { name: {{ required "value \'name\' is required" .Values.name }} }',
      '{{- with .Values.image }}',
      'spec:',
      '  image: {{ required "value \'image.tag\' is required" .tag }}',
      '{{- end }}',
      '{{- end }}',
    ),
    'apps/web/Chart.yaml': chart('web', { dependencies: ['../../libs/common'] }),
    'apps/web/templates/deployment.yaml': '{{ include "common.pod" . }}',
    'apps/web/values.yaml': 'name: web\nimage: { repository: web }',
    'apps/web/values-prod.yaml': '',
  };

  it('say which value a library requires, who included it, and where values were read', () => {
    expect(render(contract).error).toBe(
      lines(
        "apps/web (prod): value 'image.tag' is required",
        '  libs/common/templates/_container.tpl:7:13',
        '    7 |   image: {{ required "value \'image.tag\' is required" .tag }}',
        '      |             ^',
        '  included from apps/web/templates/deployment.yaml:1:4',
        '  values were read from apps/web/values.yaml, apps/web/values-prod.yaml',
      ),
    );
  });

  it('end once the app meets the contract', () => {
    expect(render({ ...contract, 'apps/web/values-prod.yaml': 'image: { tag: "1.19" }' })).toEqual({
      files: { 'pod-web.yaml': 'apiVersion: v1\nkind: Pod\nmetadata: { name: web }\nspec:\n  image: 1.19\n' },
      warnings: [],
    });
  });

  it('show the rendered lines around a wrong indent in a helper', () => {
    const { error } = render({
      ...contract,
      'libs/common/templates/_container.tpl': '{{ define "common.labels" }}app: web\n team: shop{{ end }}',
      'apps/web/templates/deployment.yaml':
        'kind: Pod\nmetadata:\n  labels: {{- include "common.labels" . | nindent 4 }}\nspec: {}',
    });
    const [message, ...details] = error?.split('\n') ?? [];
    expect(message).toMatch(/^apps\/web \(prod\): the rendered text is not YAML: /);
    expect(details).toEqual([
      '  apps/web/templates/deployment.yaml',
      '  line 5 was written by "common.labels" at libs/common/templates/_container.tpl:2',
      '  it rendered as:',
      '    1 | kind: Pod',
      '    2 | metadata:',
      '    3 |   labels:',
      '    4 |     app: web',
      '  > 5 |      team: shop',
      '    6 | spec: {}',
    ]);
  });

  it("say how to mend a folder's name that cannot name a release", () => {
    const { error } = render(
      { 'lib/Chart.yaml': chart('lib'), 'My_App/nx-manifests.yaml': 'chart: ../lib' },
      'My_App',
    );
    expect(error).toMatch(
      /the release name 'My_App' is not valid\n[^]*set 'releaseName' in My_App\/nx-manifests.yaml$/,
    );
  });

  it.each(['templates/_a.tpl', 'layers/prod/lib/a.yaml'])(
    "are found in a library's %s without an app",
    (file) => {
      const workspace = new Workspace(
        writeWorkspace({ 'lib/Chart.yaml': library('lib'), [`lib/${file}`]: '\na: {{ if }' }),
      );
      expect(refusalOf(() => checkLibrary(workspace, workspace.projects[0]!))).toContain(`\n  lib/${file}:2`);
    },
  );
});

describe('a chartless app', () => {
  it("lays its own files and templates over its chart's", () => {
    const { files } = render({
      'service/Chart.yaml': library('service'),
      'service/templates/a.yaml': configMap(
        '{{ .Release.Name }}',
        '{{- (.Files.Glob "files/*").AsConfig | nindent 2 }}',
      ),
      'service/templates/b.yaml': configMap('replaced'),
      'service/files/one': 'chart',
      'service/files/two': 'chart',
      'web/nx-manifests.yaml': 'chart: ../service',
      'web/files/two': 'app',
      'web/templates/b.yaml': configMap('own'),
    });
    expect(files).toEqual({
      'configmap-web.yaml': configMap('web', 'one: chart\ntwo: app'),
      'configmap-own.yaml': configMap('own'),
    });
  });
});

describe('layers', () => {
  const workspace = {
    'nx-manifests.yaml': 'environments: { dev: , prod: , eu: { extends: prod } }',
    'lib/Chart.yaml': library('lib'),
    'lib/layers/lib/config.yaml': configMap('${{ name }}', 'level: base'),
    'lib/layers/prod/lib/config.yaml': 'data: { level: prod }',
    'web/Chart.yaml': chart('web', { dependencies: ['../lib'] }),
  };

  it.each([
    ['dev', 'base'],
    ['prod', 'prod'],
    ['eu', 'prod'],
  ])("take a library's parents in %s, and see values, release, chart, meta and files", (env, level) => {
    const files = {
      ...workspace,
      'web/values.yaml': 'replicas: 2',
      'web/motd.txt': 'héllo',
      'web/layers/meta/tags.yaml': 'team: shop',
      'web/layers/a.yaml': lines(
        '$from: [config]',
        '$def: { name: a }',
        'data:',
        '  all: ${{ values.replicas + 1 }} ${{ release.name }} ${{ chart.version }} ${{ env }} ${{ tags.team }} ${{ file("motd.txt") }}',
      ),
    };
    expect(dataOf(files, `web/${env}`)).toEqual({ level, all: `3 web 1.0.0 ${env} shop héllo` });
  });

  it('patch templates in one environment, and leave the text of the others as it is', () => {
    const kept = configMap('b', '# a comment\nkey:   kept');
    const files = {
      ...workspace,
      'lib/layers/policy.yaml': '$patch: { kind: Deployment }\nspec: { replicas: 1 }',
      'web/templates/all.yaml': `${configMap('a', 'one: x\ntwo: x')}---\n${kept}`,
      'web/layers/prod/a.yaml': '$patch: { kind: ConfigMap, name: a }\ndata: { one: null, three: z }',
    };
    expect(render(files, 'web/prod').files).toEqual({
      'configmap-a.yaml': configMap('a', 'two: x\nthree: z'),
      'configmap-b.yaml': kept,
    });
    expect(render(files, 'web/dev').files['configmap-a.yaml']).toBe(configMap('a', 'one: x\ntwo: x'));
  });

  it("fail where an app's patch matches nothing", () => {
    const { error } = render({ ...workspace, 'web/layers/a.yaml': '$patch: { kind: Pod }\nspec: {}' });
    expect(error).toMatch(/^web \(dev\): .*match.*\n {2}web\/layers\/a.yaml:1/);
  });

  it('are all that an app needs', () => {
    const files = {
      'web/nx-manifests.yaml': '',
      'web/values.yaml': 'a: b',
      'web/layers/a.yml': configMap('a', 'a: ${{ values.a }}'),
    };
    expect(render(files)).toEqual({ files: { 'configmap-a.yaml': configMap('a', 'a: b') }, warnings: [] });
  });
});

describe('hooks and CRDs', () => {
  const hook = (name: string, events: string) =>
    `${configMap(name)}  annotations: { helm.sh/hook: "${events}" }\n`;
  const crd =
    'apiVersion: apiextensions.k8s.io/v1\nkind: CustomResourceDefinition\nmetadata:\n  name: crd\nspec: "{{ untouched }}"\n';

  describe.each(['templates', 'layers'])('in %s', (folder) => {
    const files = {
      'web/Chart.yaml': chart('web'),
      'web/crds/crd.yaml': crd,
      [`web/${folder}/install.yaml`]: hook('install', 'pre-install'),
      [`web/${folder}/test.yaml`]: hook('test', 'test-success'),
    };

    it.each([
      ['', '', 'crd install'],
      ['includeTests: true', '', 'crd install test'],
      ['includeHooks: false\nincludeCrds: false', '', ''],
      ['includeHooks: false\nincludeTests: true', 'includeHooks: true\nincludeTests: false', 'crd install'],
    ])('follow the settings %j and %j', (ofWorkspace, ofApp, expected) => {
      const result = render({ ...files, 'nx-manifests.yaml': ofWorkspace, 'web/nx-manifests.yaml': ofApp });
      expect(result.error).toBeUndefined();
      expect(
        Object.keys(result.files)
          .map((name) => /-(\w+)/.exec(name)?.[1])
          .join(' '),
      ).toBe(expected);
    });
  });

  it('writes a CRD untemplated', () => {
    expect(render({ 'web/Chart.yaml': chart('web'), 'web/crds/a.yaml': crd }).files).toEqual({
      'customresourcedefinition-crd.yaml': crd,
    });
  });
});
