import { Workspace } from '@nx-manifests/workspace';
import {
  chart,
  configMap,
  lines,
  refusalOf,
  writeLinks,
  writeWorkspace,
  type Files,
} from '@nx-manifests/workspace/testing';
import { environmentsOf } from '../src/project-folders/environments';
import { dataOf, render } from '../src/testing';

const open = (settings: string | Buffer, files: Files = {}) =>
  new Workspace(writeWorkspace({ 'nx-manifests.yaml': settings, ...files }));

describe('faulty settings', () => {
  it('are shown with their line and the nearest key', () => {
    expect(refusalOf(() => open('environments:\n  prod:\n    namspace: shop\n'))).toBe(
      lines(
        "unknown setting 'namspace'",
        '  nx-manifests.yaml:3:5',
        '    3 |     namspace: shop',
        '      |     ^',
        "  did you mean 'namespace'?",
        '  known settings: extends, namespace, kubeVersion, apiVersions, apps, cluster, set',
      ),
    );
  });

  const unfit = "cannot name an environment: it must suit a folder, with letters, digits, '-', '_' and '.'";
  it.each<[string | Buffer, number, string]>([
    ['- a', 1, 'the file must be a map'],
    ['environments:\n\tdev: {}', 2, 'a tab is used as an indent; YAML needs spaces'],
    ['output: a\noutput: b', 2, 'invalid YAML: Map keys must be unique'],
    ['output: a\n---\noutput: b', 2, 'settings must be a single YAML document'],
    [Buffer.from('\n# caf\xe9\n', 'latin1'), 2, 'not valid UTF-8'],
    ['output: a\rexclude: starters', 2, "'exclude' must be a list"],
    ['exclude: [*/old]', 1, "unknown anchor '/old'"],
    ['includeTests: maybe', 1, "'includeTests' must be true or false"],
    ['releaseName: x', 1, "unknown setting 'releaseName'"],
    ['environments: [dev]', 1, "'environments' must be a map"],
    ['environments:\n  a: { extends: b }', 2, "unknown environment 'b'"],
    [
      'environments:\n  a: { extends: b }\n  b: { extends: a }',
      3,
      'environments extend each other: a -> b -> a',
    ],
    ['environments: &all\n  a: { <<: *all }', 2, 'an alias refers to the map that holds it'],
    ['environments:\n  a: { kubeVersion: latest }', 2, "'kubeVersion' must be a version such as 1.33.0"],
    ['environments:\n  a:\n    namespace: {app}', 3, "'environments.a.namespace' must be text"],
    ['environments:\n  a: { namespace: "{name}" }', 2, 'unknown placeholder {name}'],
    ['environments: { prod: {}, Prod: {} }', 1, "environments 'prod' and 'Prod' differ only in case"],
    ['environments: { lib: {} }', 1, "'lib' is reserved"],
    ['environments: { ../up: {} }', 1, `'../up' ${unfit}`],
    ['environments: { "..": {} }', 1, `'..' ${unfit}`],
    ['environments: { a\\b: {} }', 1, `'a\\b' ${unfit}`],
    ['environments: { aux: {} }', 1, `'aux' ${unfit}`],
    ['values: ["{environment}.yaml"]', 1, 'unknown placeholder {environment}'],
    ['values: ["{env}/*.yaml"]', 1, 'a values pattern names one file'],
    ['values: [/etc/values.yaml]', 1, 'a values pattern is relative'],
    ...['.', '..', 'a/../../b', '/tmp/out', 'C:\\out', '.git/x'].map((output): [string, number, string] => [
      `output: ${output}`,
      1,
      "'output' must be a folder of its own inside the workspace",
    ]),
  ])('%j', (settings, line, message) => {
    const [first, second] = refusalOf(() => open(settings)).split('\n');
    expect(first).toContain(message);
    expect(second).toMatch(new RegExp(`^  nx-manifests.yaml:${line}\\b`));
  });

  it("refuse a path as an app's environment", () => {
    const { error } = render({
      'web/Chart.yaml': chart('web'),
      'web/nx-manifests.yaml': 'environments: [../up]',
    });
    expect(error).toContain(`web (default): '../up' ${unfit}`);
  });
});

describe('an output folder that overlaps sources', () => {
  const web = { 'apps/web/Chart.yaml': chart('web') };

  it.each<[string, Files, string]>([
    ['apps', web, 'apps/web'],
    ['apps/web', web, 'apps/web'],
    ['apps/web/out', web, 'apps/web'],
    ['templates/out', { 'Chart.yaml': chart('web') }, 'templates'],
  ])('%s is refused', (output, files, source) => {
    expect(refusalOf(() => open(`output: ${output}`, files))).toBe(
      lines(
        `the output folder ${output} overlaps the sources in ${source}`,
        "  set 'output' in nx-manifests.yaml to a folder that holds nothing else",
      ),
    );
  });

  it('is refused where it would hold values', () => {
    expect(render({ ...web, 'nx-manifests.yaml': 'output: env' }).error).toContain(
      'overlaps the sources in env/default/values.yaml',
    );
  });

  it.each([
    ['apps', 'overlaps the sources in apps/web'],
    ['..', 'leads out of the workspace'],
  ])('is refused behind a link to %s', (target, message) => {
    const root = writeWorkspace({ ...web, 'nx-manifests.yaml': 'output: out' });
    writeLinks(root, { out: target });
    expect(refusalOf(() => new Workspace(root))).toContain(message);
  });
});

describe('environments', () => {
  const apps = {
    'web/Chart.yaml': chart('web', { dependencies: ['../lib'] }),
    'lib/Chart.yaml': chart('lib'),
    'debug/Chart.yaml': chart('debug'),
  };

  it.each<[string, string, Files, string]>([
    ['one by default', '', {}, 'debug: default; web: default'],
    [
      'those that an app has files for',
      '',
      {
        'web/values-a.yaml': '',
        'web/values.b.yml': '',
        'web/env/c/values.yaml': '',
        'web/env/d/secrets.yaml': '',
        'web/layers/e/x.yaml': '',
        'web/layers/lib/x.yaml': '',
        'web/env/none/README.md': '',
        'web/values.schema.yaml': '',
        'lib/values-f.yaml': '',
      },
      'debug: default; web: a b c d e',
    ],
    ["the workspace's files count for every app", '', { 'env/qa/values.yaml': '' }, 'debug: qa; web: qa'],
    [
      'found by a pattern',
      'values: ["{env}.yaml"]',
      { 'web/qa.yaml': '', 'web/values.yaml': '' },
      'debug: default; web: qa',
    ],
    [
      'those declared',
      'environments: { dev: , prod: }',
      { 'web/values-qa.yaml': '' },
      'debug: dev prod; web: dev prod',
    ],
    [
      "narrowed by 'apps', which is inherited",
      'environments: { dev: { apps: [d*] }, prod: { apps: ["*", "!debug"] }, eu: { extends: prod }, qa: { apps: ["!web"] } }',
      {},
      'debug: dev qa; web: prod eu',
    ],
    [
      'narrowed by the app',
      'environments: { dev: , prod: }',
      { 'debug/nx-manifests.yaml': 'environments: [dev]' },
      'debug: dev; web: dev prod',
    ],
  ])('%s', (_, settings, files, expected) => {
    const workspace = open(settings, { ...apps, ...files });
    const described = workspace.apps.map(
      (app) =>
        `${app.name}: ${environmentsOf(workspace, app)
          .map(({ name }) => name)
          .join(' ')}`,
    );
    expect(described.join('; ')).toBe(expected);
  });

  const context = {
    'nx-manifests.yaml': lines(
      'environments:',
      '  dev: {}',
      '  prod: { namespace: "{app}-{env}", kubeVersion: 1.30, apiVersions: [monitoring.coreos.com/v1] }',
      '  eu: { extends: prod, kubeVersion: 1.31.2 }',
    ),
    'web/Chart.yaml': chart('web'),
    'web/templates/a.yaml': configMap(
      'a',
      'is: {{ .Release.Name }} {{ .Release.Namespace }} {{ .Capabilities.KubeVersion.Minor }} {{ .Capabilities.APIVersions.Has "monitoring.coreos.com/v1" }}',
    ),
  };

  it.each([
    ['dev', '', /^web default \d+ false$/],
    ['prod', '', /^web web-prod 30 true$/],
    ['eu', '', /^web web-eu 31 true$/],
    ['prod', 'releaseName: "shop-{env}"\nnamespace: own', /^shop-prod own 30 true$/],
  ])('give %s its release and capabilities, with the settings %j', (environment, own, expected) => {
    expect(dataOf({ ...context, 'web/nx-manifests.yaml': own }, `web/${environment}`)['is']).toMatch(
      expected,
    );
  });

  it('share settings through anchors and merge keys, in time that does not double with each', () => {
    const chain = Array.from({ length: 60 }, (_, n) => `  e${n + 1}: &e${n + 1} { <<: [*e${n}, *e${n}] }`);
    const { settings } = open(
      lines('environments:', '  e0: &e0 { namespace: shop }', ...chain, '  own: { namespace: own, <<: *e0 }'),
    );
    expect(['e60', 'own'].map((name) => settings.environments?.get(name)?.namespace)).toEqual([
      'shop',
      'own',
    ]);
  });
});
