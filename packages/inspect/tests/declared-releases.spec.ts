import { selectPlans } from '@nx-manifests/releases';
import { Workspace } from '@nx-manifests/workspace';
import {
  chart,
  configMap,
  lines,
  writeFiles,
  writeWorkspace,
  type Files,
} from '@nx-manifests/workspace/testing';
import { diffEnvironments } from '../src/diff/diff-workspace';
import { diffOf, outline, repository, runGit } from '../src/diff/testing';
import { explain } from '../src/explain/explain';
import type { TracedValue } from '../src/trace/tracer';
import { verifyPlan } from '../src/verify/verify-plan';

const REPO = 'repoURL: https://example.com/deploy';
const application = (name: string, ...spec: string[]) =>
  lines(
    'apiVersion: argoproj.io/v1alpha1',
    'kind: Application',
    `metadata: { name: ${name} }`,
    'spec:',
    '  destination: { namespace: shop }',
    ...spec.map((line) => `  ${line}`),
    '',
  );
const values = (edits: object = {}) =>
  Object.entries({ tag: 'v1', size: 'small', host: 'one.example', revision: 'main', ...edits })
    .map(([key, value]) => `${key}: ${value}\n`)
    .join('');
const FILES: Files = {
  'nx-manifests.yaml': 'releases: [{ argocd: root, repository: https://example.com/deploy }]',
  'root/Chart.yaml': chart('root'),
  'root/values-prod.yaml': values(),
  'root/templates/web.yaml': application(
    'web',
    'source:',
    `  ${REPO}`,
    '  path: web',
    '  helm:',
    '    valueFiles: [../config/web.txt]',
    '    valuesObject: { size: {{ .Values.size }} }',
    '    parameters:',
    '      - { name: image.tag, value: {{ .Values.tag }} }',
  ),
  'root/templates/pair.yaml': application(
    'pair',
    'sources:',
    `  - { ${REPO}, path: web, helm: { releaseName: second, values: "host: {{ .Values.host }}" } }`,
    `  - { ${REPO}, path: tiny }`,
  ),
  'root/templates/group.yaml': application(
    'group',
    `source: { ${REPO}, path: plain, targetRevision: {{ .Values.revision }} }`,
  ),
  'config/web.txt': 'word: a',
  'web/Chart.yaml': chart('web'),
  'web/values.yaml': 'image: { tag: none }',
  'web/templates/c.yaml': configMap('c', 'image: "web:{{ .Values.image.tag }}"\nword: "{{ .Values.word }}"'),
  'tiny/Chart.yaml': chart('tiny'),
  'tiny/values.yaml': 'host: own',
  'plain/all.yaml': `${configMap('p', 'x: "1"')}---\n${application('leaf', `source: { ${REPO}, path: leaf }`)}`,
  'leaf/l.yaml': `# A comment\n---\n${configMap('first')}---\n${configMap('l', 'x: "1"')}`,
};
const statuses = async (root: string) =>
  Object.fromEntries((await diffOf(root)).pairs.map(({ app, status }) => [app, status]));

describe('diff', () => {
  test.each<[string, Parameters<typeof writeFiles>[1], object]>([
    ['nothing', { 'README.md': 'x' }, {}],
    ['a values file of any name', { 'config/web.txt': 'word: b' }, { web: 'changed' }],
    [
      "a parent's value",
      { 'root/values-prod.yaml': values({ tag: 'v2' }) },
      { root: 'changed', web: 'changed' },
    ],
    ['a new plain manifest', { 'leaf/n.yaml': configMap('n') }, { leaf: 'changed' }],
    ['a removed declaration', { 'plain/all.yaml': configMap('p') }, { group: 'changed', leaf: 'removed' }],
    [
      'a broken parent',
      { 'plain/all.yaml': `${FILES['plain/all.yaml']}a: b: c` },
      { group: 'failed', leaf: 'failed' },
    ],
    [
      'a pin to another revision',
      { 'root/values-prod.yaml': values({ revision: 'v9' }) },
      { root: 'changed', group: 'skipped', leaf: 'skipped' },
    ],
  ])('renders what is affected by %s', async (_, edits, expected) => {
    expect(await statuses(repository(FILES, edits))).toEqual(expected);
  });

  test('says that a release is no longer skipped, or stays so', async () => {
    const root = repository({ ...FILES, 'root/values-prod.yaml': values({ revision: 'v9' }) });
    expect(await diffOf(root)).toMatchObject({ pairs: [], warnings: [{ code: 'skipped-release' }] });
    writeFiles(root, FILES);
    expect(await statuses(root)).toEqual({ root: 'changed', group: 'unskipped', leaf: 'unskipped' });
  });

  test('sees a file that a template reads without naming it', async () => {
    const files = {
      ...FILES,
      'web/templates/sum.yaml': configMap('sum', 'sum: a{{ toJson (list .) | sha1sum }}'),
      'web/note.txt': 'a',
      'tiny/note.txt': 'a',
    };
    expect(await statuses(repository(files, { 'web/note.txt': 'b' }))).toEqual({
      web: 'changed',
      pair: 'changed',
    });
    expect(await statuses(repository(files, { 'tiny/note.txt': 'b' }))).toEqual({});
  });

  test.each([
    ['one root', '[{ argocd: "envs/{env}", repository: https://example.com/deploy }]'],
    [
      'a root for each',
      JSON.stringify(
        ['dev', 'prod'].map((name) => ({
          argocd: `envs/${name}`,
          names: '{app}-{env}',
          repository: 'https://example.com/deploy',
        })),
      ),
    ],
  ])('between environments does not take a broken root for a removal, with %s', async (_, releases) => {
    const declare = (name: string) =>
      application(releases.includes('names') ? `leaf-${name}` : 'leaf', `source: { ${REPO}, path: leaf }`);
    const root = writeWorkspace({
      'nx-manifests.yaml': `releases: ${releases}\nenvironments: { dev: {}, prod: {} }`,
      'envs/dev/leaf.yaml': declare('dev'),
      'envs/prod/leaf.yaml': `${declare('prod')}a: b: c`,
      'leaf/c.yaml': configMap('c'),
    });
    for (const between of [['dev', 'prod'] as const, ['prod', 'dev'] as const]) {
      const { pairs } = await diffEnvironments(new Workspace(root), { between });
      expect(pairs.find(({ app }) => app === 'leaf')).toMatchObject({ status: 'failed' });
    }
  });

  test('sees a change that git has been told to overlook', async () => {
    const root = repository(FILES);
    runGit(root, 'update-index', '--assume-unchanged', 'config/web.txt');
    runGit(root, 'update-index', '--skip-worktree', 'leaf/l.yaml');
    writeFiles(root, { 'config/web.txt': 'word: b', 'leaf/l.yaml': configMap('l') });
    expect(await statuses(root)).toEqual({ web: 'changed', leaf: 'changed' });
  });

  test("a git generator lists the base's folders at the base", async () => {
    const set = lines(
      'apiVersion: argoproj.io/v1alpha1',
      'kind: ApplicationSet',
      'metadata: { name: all }',
      'spec:',
      `  generators: [{ git: { ${REPO}, revision: HEAD, directories: [{ path: 'teams/*' }] } }]`,
      '  template:',
      "    metadata: { name: '{{path.basename}}' }",
      `    spec: { destination: { namespace: x }, source: { ${REPO}, path: '{{path}}' } }`,
    );
    const files = {
      'nx-manifests.yaml': 'releases: [{ argocd: sets, repository: https://example.com/deploy }]',
      'sets/all.yaml': set,
      'teams/gone/c.yaml': configMap('c'),
      'teams/kept/c.yaml': configMap('c'),
    };
    const root = repository(files, { 'teams/gone': null, 'teams/new/c.yaml': configMap('c') });
    expect(outline(await diffOf(root))).toEqual({
      'gone default': ['removed', 'ConfigMap/c removed'],
      'new default': ['added', 'ConfigMap/c added'],
    });
  });

  test("masks what a parent's secrets file passes on", async () => {
    const file = 'root/env/prod/secrets.yaml';
    const root = repository({ ...FILES, [file]: 'tag: hunter22' }, { [file]: 'tag: hunter33' });
    writeFiles(root, { 'web/templates/u.yaml': configMap('u', 'x: {{ upper .Values.image.tag }}') });
    const report = await diffOf(root);
    expect(outline(report)['web prod']).toContainEqual(expect.stringContaining('data.image'));
    const explained = ['', 'image.tag', 'ConfigMap/u:data.x'].map((path) =>
      explain(new Workspace(root), { app: 'web', path }),
    );
    expect(JSON.stringify([report, explained])).not.toMatch(/hunter/i);
  });
});

describe('explain', () => {
  const workspace = new Workspace(writeWorkspace(FILES));
  const chain = (from: readonly TracedValue[] = []): string[] =>
    from.flatMap(({ release, path, steps, from: above }) => [
      `${release.name} ${path} ${steps.at(-1)?.source}:${steps.at(-1)?.line}`,
      ...chain(above),
    ]);

  test.each([
    [
      'web',
      'ConfigMap/c:data.image',
      ['web image.tag root/templates/web.yaml:13', 'root tag root/values-prod.yaml:1'],
    ],
    ['web', 'size', ['root size root/values-prod.yaml:2']],
    ['pair', 'host', ['root host root/values-prod.yaml:3']],
    ['web', 'word', []],
  ])("leads from %s's %s to the parent's values", (app, path, expected) => {
    expect(chain(explain(workspace, { app, path }).from)).toEqual(expected);
  });

  test('names the declaration, and each of several charts', () => {
    expect(explain(workspace, { app: 'pair', path: 'host' })).toMatchObject({
      declaredAt: { file: 'root/templates/pair.yaml', line: 2 },
      chart: 'web',
      others: [{ chart: 'tiny', value: ['own'] }],
    });
  });

  test('gives the line of a plain manifest, which has no values', () => {
    expect(explain(workspace, { app: 'leaf', path: 'ConfigMap/l:data.x' }).steps).toEqual([
      { action: 'set', source: 'leaf/l.yaml', line: 13 },
    ]);
    expect(() => explain(workspace, { app: 'leaf', path: 'x' })).toThrow('the release has no chart');
  });
});

test('verify needs no Helm for a release without a chart, and says so', async () => {
  const workspace = new Workspace(writeWorkspace(FILES));
  const [plan] = selectPlans(workspace, { apps: ['leaf'] });
  expect(await verifyPlan(workspace, plan!)).toEqual({ differences: [], unchecked: [], hasNoChart: true });
});
