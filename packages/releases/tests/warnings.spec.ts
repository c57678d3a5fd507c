import { chart, configMap, type Files } from '@nx-manifests/workspace/testing';
import { dataOf, render } from '../src/testing';

const web = { 'web/Chart.yaml': chart('web') };
const job = (name: string, hook: string) =>
  `apiVersion: batch/v1\nkind: Job\nmetadata:\n  name: ${name}\n  annotations:\n    helm.sh/hook: ${hook}\n`;

describe('hooks', () => {
  const hooks = {
    ...web,
    'web/templates/clean.yaml': job('clean', 'pre-delete'),
    'web/templates/both.yaml': job('both', 'post-rollback, pre-upgrade'),
    'web/templates/migrate.yaml': job('migrate', 'pre-install'),
  };

  it('writes a delete hook, and says how to leave it out', () => {
    const { files, warnings } = render(hooks);
    expect(Object.keys(files)).toHaveLength(3);
    expect(warnings).toEqual([
      expect.stringMatching(
        /^Job\/clean is a pre-delete hook.*\n {2}web\/templates\/clean.yaml:6\n.*includeHooks: \[pre-install, post-install, pre-upgrade, post-upgrade\]/,
      ),
    ]);
  });

  it.each([
    ['true', ['both', 'clean', 'migrate']],
    ['false', []],
    ['[]', []],
    ['[pre-install]', ['migrate']],
    ['[pre-install, pre-upgrade]', ['both', 'migrate']],
  ])('with includeHooks: %s, writes %j and no warning', (setting, names) => {
    for (const file of ['nx-manifests.yaml', 'web/nx-manifests.yaml']) {
      const { files, warnings } = render({ ...hooks, [file]: `includeHooks: ${setting}` });
      expect([Object.keys(files).sort(), warnings]).toEqual([names.map((name) => `job-${name}.yaml`), []]);
    }
  });

  it('refuses an unknown event', () => {
    expect(render({ ...hooks, 'web/nx-manifests.yaml': 'includeHooks: [preinstall]' }).error).toMatch(
      /unknown hook event 'preinstall'[^]*did you mean 'pre-install'/,
    );
  });
});

describe('the warnings setting', () => {
  const respelt = {
    ...web,
    'web/values.yaml': 'tag: 1.10',
    'web/templates/a.yaml': configMap('a', 'tag: "{{ .Values.tag }}"'),
  };

  it.each([
    ['', '', 1, false],
    ['off', '', 0, false],
    ['error', '', 0, true],
    ['error', 'warn', 1, false],
    ['off', 'error', 0, true],
  ])('workspace %j, project %j: %d warnings, fails: %s', (workspace, project, count, fails) => {
    const setting = (level: string) => level && `warnings: { respelt-number: ${level} }`;
    const { warnings, error } = render({
      ...respelt,
      'nx-manifests.yaml': setting(workspace),
      'web/nx-manifests.yaml': setting(project),
    });
    expect([warnings.length, error !== undefined]).toEqual([count, fails]);
  });

  it("of a library holds for the library's files", () => {
    const files = {
      'web/Chart.yaml': chart('web', { dependencies: ['../lib'] }),
      'lib/Chart.yaml': chart('lib'),
      'lib/templates/a.yaml': job('clean', 'pre-delete'),
    };
    expect(render(files).warnings).toHaveLength(1);
    expect(
      render({ ...files, 'lib/nx-manifests.yaml': 'warnings: { hook-on-deploy: off }' }).warnings,
    ).toEqual([]);
  });

  it.each([
    ['respelt-numbers: off', /did you mean 'respelt-number'/],
    ['respelt-number: never', /must be off, warn or error/],
  ])('refuses %j', (entry, expected) => {
    expect(render({ ...web, 'web/nx-manifests.yaml': `warnings: { ${entry} }` }).error).toMatch(expected);
  });

  it('lets the last of two different resources win', () => {
    const twice = {
      ...web,
      'web/templates/a.yaml': configMap('a', 'from: first'),
      'web/templates/b.yaml': configMap('a', 'from: last'),
    };
    expect(render(twice).error).toContain('ConfigMap/a is defined twice');
    const lowered = { ...twice, 'nx-manifests.yaml': 'warnings: { duplicate-resource: warn }' };
    expect([dataOf(lowered), render(lowered).warnings.length]).toEqual([{ from: 'last' }, 1]);
  });
});

describe('a chart that wraps another', () => {
  const wrapper = (files: Files, alias?: string) => ({
    'web/Chart.yaml': chart('web', {
      dependencies: [{ name: 'db', version: '1.0.0', alias, condition: 'use.db' }],
    }),
    'web/charts/db/Chart.yaml': chart('db'),
    'web/charts/db/values.yaml': 'replicas: 1',
    'web/charts/db/templates/a.yaml': configMap('a', 'replicas: "{{ .Values.replicas }}"'),
    ...files,
  });

  it.each<[Files, string | undefined, RegExp]>([
    [
      { 'web/values.yaml': '# x\nreplicas: 3' },
      undefined,
      /'replicas' has no effect.*\n {2}web\/values.yaml:2\n.*under 'db:'/,
    ],
    [{ 'web/values-prod.yaml': 'undeclared: 3' }, undefined, /web\/values-prod.yaml:1\n.*under 'db:'/],
    [{ 'web/values.yaml': 'db: { replicas: 3 }' }, 'store', /rename the key to 'store'/],
    [
      { 'web/values.yaml': 'db: {}\nreplicas: 3', 'web/templates/b.yaml': configMap('b') },
      undefined,
      /under 'db:'/,
    ],
  ])('warns of %j', (files, alias, expected) => {
    expect(render(wrapper(files, alias)).warnings).toEqual([expect.stringMatching(expected)]);
  });

  it.each<Files>([
    { 'web/values.yaml': 'db: { replicas: 3 }\nglobal: { a: 1 }\nuse: { db: true }' },
    { 'web/values.yaml': 'replicas: &count 3\ndb: { replicas: *count }' },
    {
      'web/values.yaml': 'replicas: 3',
      'web/templates/b.yaml': configMap('b', 'a: "{{ .Values.replicas }}"'),
    },
    {
      'web/values.yaml': 'replicas: x',
      'web/templates/b.yaml': configMap('b', 'a: {{ toJson .Values | quote }}'),
    },
    { 'env/prod/values.yaml': 'replicas: 3' },
  ])('is quiet for %j', (files) => {
    expect(render(wrapper(files))).toMatchObject({ warnings: [], error: undefined });
  });
});

it('refuses a .gotmpl file as values', () => {
  const files = {
    ...web,
    'nx-manifests.yaml': 'values: [values.yaml.gotmpl]',
    'web/values.yaml.gotmpl': 'a: "{{ .b }}"',
  };
  expect(render(files).error).toMatch(/Helmfile template.*\n {2}web\/values.yaml.gotmpl:1/);
});

it.each([
  ['web/nx-manifests.yaml', '# a\nnamespace:\u00a0shop', 'web/nx-manifests.yaml:2'],
  ['web/Chart.yaml', `${chart('web')}annotations:\n  a:\u00a0b`, 'at line 5'],
  ['web/Chart.yaml', `${chart('web')}appVersion\u00a0: b`, 'web/Chart.yaml:4'],
])('names a no-break space in %s: %j', (file, text, place) => {
  const { error, warnings } = render({ ...web, [file]: text });
  expect(error ?? warnings[0]).toContain('no-break space');
  expect(error ?? warnings[0]).toContain(place);
});
