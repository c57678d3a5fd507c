import type { DiffReport, FieldChange, PairDiff, ResourceChange } from '@nx-manifests/inspect';
import { createColors } from 'picocolors';
import { formatMarkdown } from './markdown';
import { formatText } from './text';

const field = (path: string, ...lines: string[]): FieldChange => ({ path, action: 'changed', lines });
const resource = (kind: string, name: string, ...changes: FieldChange[]): ResourceChange => ({
  apiVersion: 'v1',
  kind,
  name,
  namespace: '',
  source: 't.yaml',
  action: changes[0]?.path ? 'changed' : 'added',
  changes,
});
const pair = (app: string, environment: string, ...resources: ResourceChange[]): PairDiff => ({
  app,
  environment,
  status: 'changed',
  resources,
  errors: [],
});
const report = (...pairs: PairDiff[]): DiffReport => ({
  base: { revision: 'main', commit: 'abcdef012' },
  environments: ['dev', 'prod'],
  pairs,
  unaffected: 1,
  warnings: [],
});
const plain = (given: DiffReport, width?: number) => formatText(given, createColors(false), width);
const replicas = resource('Deployment', 'web', field('spec.replicas', '-2', '+3'));

test('shows a repeated change once, and counts version labels', () => {
  const memory = (name: string) => field(`containers[${name}].memory`, '-1Gi', '+2Gi');
  const label: FieldChange = {
    ...field('metadata.labels.chart', '-web-1.0.0', '+web-1.1.0'),
    isVersionLabel: true,
  };
  const web = resource(
    'Deployment',
    'web',
    memory('web'),
    label,
    field('containers[web].image', '-web:1', '+web:2'),
  );
  expect(
    plain(
      report(
        pair('api', 'prod', resource('Deployment', 'api', memory('api'))),
        pair('web', 'dev', web),
        pair('web', 'prod', web),
      ),
    ),
  ).toBe(
    `app  dev  prod
api  .    ~1
web  ~1   ~1

~ 3 Deployment resources in api (prod), web (dev, prod)
  containers[*].memory
    - 1Gi
    + 2Gi

~ Deployment/web in web (dev, prod)
  containers[web].image
    - web:1
    + web:2

Compared with main at abcdef0.
Resources: 3 changed.
Not shown: 2 version labels changed.
3 of 4 renders affected.
`,
  );
});

test('a table that is too wide becomes a list', () => {
  expect(plain(report(pair('web', 'dev', replicas), pair('web', 'prod', replicas)), 13)).toMatch(
    /^app {2}env\nweb {2}dev {3}~1\nweb {2}prod {2}~1\n/,
  );
});

describe('Markdown fits a comment and keeps a changed replica count', () => {
  const lines = (count: number, tag = '') =>
    Array.from({ length: count }, (_, index) => `+field${tag}${index}: ${'é'.repeat(40)}`);
  const many = (count: number) => [...Array(count).keys()].map(String);

  test.each<[string, PairDiff[], string]>([
    [
      'a huge new CRD',
      [pair('a', 'dev', resource('CustomResourceDefinition', 'big', field('', ...lines(20_000))))],
      '**`CustomResourceDefinition/big`** added in `a (dev)`: 20000 lines, not shown.',
    ],
    [
      'a huge text',
      [
        pair(
          'a',
          'dev',
          resource('ConfigMap', 'c', field('data.a', ...lines(20_000)), field('data.b', '-x', '+y')),
        ),
      ],
      '@@ data.b @@',
    ],
    [
      'a long line',
      [
        pair(
          'a',
          'dev',
          resource(
            'ConfigMap',
            'c',
            field('data.a', `-${'x'.repeat(99_000)}old`, `+${'x'.repeat(99_000)}new`),
          ),
        ),
      ],
      'xxnew',
    ],
    [
      'thousands of apps',
      many(2000).map((name) =>
        pair(`app-${name}`, 'dev', resource('ConfigMap', name, field('data.a', ...lines(5, name)))),
      ),
      'more changes',
    ],
  ])('beside %s', (_, others, expected) => {
    const markdown = formatMarkdown(report(...others, pair('web', 'prod', replicas)));
    expect(markdown.length).toBeLessThan(65_000);
    expect(markdown).toContain('@@ spec.replicas @@\n- 2\n+ 3');
    expect(markdown).toContain(expected);
  });
});

test("users' text stays text", () => {
  const odd = report(
    pair('a|b', 'dev', resource('Role', '`@all` <b>\n# x', field('data.a', '-\x1b[2J\r\u202e', '+```'))),
  );
  const markdown = formatMarkdown(odd);
  expect(markdown).toContain('| `a\\|b` |');
  expect(markdown).toContain('**`` Role/`@all` <b>\\u000a# x ``**');
  expect(markdown).toContain('````diff\n@@ data.a @@\n- \\u001b[2J\\r\\u202e\n+ ```\n````');
  expect(plain(odd)).not.toMatch(/[\x1b\r\u202e]/);
});
