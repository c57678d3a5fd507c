import fc from 'fast-check';
import picomatch from 'picomatch';
import { seededRuns } from '../../../../tools/seeded-runs';
import { LayerLoader } from '../read/loader';
import {
  data,
  failureOf,
  memoryFiles,
  plan,
  render,
  renderPlan,
  ROOTS,
  specOf,
  THING,
  type Tree,
} from '../testing';
import { checkLayers } from './check';
import { layerEnvironments, planLayers } from './plan';

const named = (name: string, rest = '') =>
  `{apiVersion: v1, kind: ${name.replace('/', ', metadata: {name: ')}}, ${rest}}`;
const prod = { environments: ['prod'] };

test('files merge by library, then by environment, each after its own parents', () => {
  const order = [
    ...[
      'base/lib/p',
      'base/prod/lib/p',
      'base/eu/lib/p',
      'base/lib/q',
      'team/lib/p',
      'app/lib/p',
      'app/eu/lib/p',
    ],
    ...['app/a', 'app/lib/sub/r', 'app/prod/a', 'app/eu/a'],
  ];
  const tree = Object.fromEntries(
    [...order, 'app/dev/a'].map((name) => [`${name}.yaml`, `spec: [${name}]\n`]),
  );
  tree['team/lib/p.yaml'] += '$from: q';
  tree['app/a.yaml'] += `$from: [p]\n${THING}`;
  tree['app/prod/a.yaml'] += '$from: [p, sub/r]';
  expect(specOf(tree, { environments: ['prod', 'eu'] })).toEqual(order);
});

test('a shared ancestor applies once, before all that inherit from it', () => {
  const graphs = fc.array(fc.array(fc.nat(), { maxLength: 4 }), { minLength: 1, maxLength: 9 });
  const property = fc.property(graphs, (picks) => {
    const parents = picks.map((pick, index) =>
      index === 0 ? [] : pick.map((choice) => `p${choice % index}`),
    );
    const names = parents.map((_, index) => `p${index}`);
    const tree = Object.fromEntries(
      names.map((name, index) => [`base/lib/${name}.yaml`, `{$from: [${parents[index]}], spec: [${name}]}`]),
    );
    const order = specOf({ ...tree, 'app/a.yaml': `${THING}$from: [${names.toReversed()}]` }) as string[];
    expect(order.toSorted()).toEqual(names);
    names.forEach((name, index) => {
      for (const parent of parents[index]) expect(order.indexOf(parent)).toBeLessThan(order.indexOf(name));
    });
  });
  fc.assert(property, seededRuns(100, 4));
});

const two = `${named('A/a', 'spec: [1]')}\n---\n${named('B/b', 'spec: [2]')}`;

test.each([
  ['by position', '{spec: [3]}\n---\n{spec: [4]}', '[[1, 3], [2, 4]]'],
  ['by kind', '{kind: B, spec: [4]}', '[[1], [2, 4]]'],
  ['by name', '{metadata: {name: b}, spec: [4]}\n---\n{kind: A, spec: [3]}', '[[1, 3], [2, 4]]'],
  ['as a new resource', named('B/c', 'spec: [5]'), '[[1], [2], [5]]'],
  ['as a patch', '{$patch: {kind: A}, spec: [3]}', '[[1, 3], [2]]'],
])("an environment's document meets a file of several %s", (_name, overlay, expected) => {
  const { resources } = render({ 'app/a.yaml': two, 'app/prod/a.yaml': overlay }, prod);
  expect(resources.map((resource) => resource.data.get('spec'))).toEqual(data(expected));
});

test("a library's documents stand alone, and those of an app's folders merge", () => {
  const tree = { 'base/a.yaml': named('A/a'), 'chart/a.yaml': named('B/b'), 'app/a.yaml': 'spec: 1' };
  const roots = [ROOTS[0], { directory: 'chart', owner: 'app' as const }, ROOTS[2]];
  const { resources } = renderPlan(
    planLayers(new LayerLoader(memoryFiles(tree)), { roots, environments: [] }),
    tree,
  );
  expect(resources.map(({ source, data }) => [source, data.get('spec')])).toEqual([
    ['base/a.yaml', undefined],
    ['chart/a.yaml', 1n],
  ]);
});

describe('inputs', () => {
  const covers = (tree: Tree, path: string) =>
    plan(tree, prod).inputs.some(({ directory, pattern }) => picomatch(`${directory}/${pattern}`)(path));
  const tree = { 'app/a.yaml': '$from: [job]', 'team/lib/job.yaml': '$from: [pod]', 'base/lib/pod.yaml': '' };

  test.each([
    ['app/new.edn', true],
    ['base/prod/policy.yml', true],
    ['team/prod/meta/tags.yaml', true],
    ['base/lib/pod.yaml', true],
    ['app/prod/lib/pod.edn', true],
    ['base/lib/service.yaml', false],
    ['base/dev/lib/pod.yaml', false],
    ['app/dev/a.yaml', false],
    ['app/README.md', false],
  ])('%s: %s', (path, expected) => {
    expect(covers(tree, path)).toBe(expected);
  });

  test('without documents, only a new document matters and nothing is parsed', () => {
    const broken = { 'base/lib/pod.yaml': '[', 'base/meta/tags.yaml': '[', 'app/.#a.yaml': '[' };
    expect(plan(broken)).toMatchObject({ isEmpty: true, hasPatches: false });
    expect([covers(broken, 'app/a.yaml'), covers(broken, 'base/meta/tags.yaml')]).toEqual([true, false]);
  });
});

test('a loader reads a file once, until it is told of a change', () => {
  const tree: Tree = { 'app/a.yaml': `${THING}$from: [p]`, 'base/lib/p.yaml': 'spec: [1]' };
  const loader = new LayerLoader(memoryFiles(tree));
  const spec = () =>
    renderPlan(planLayers(loader, { roots: ROOTS, environments: ['dev'] }), tree).resources[0].data.get(
      'spec',
    );
  expect(spec()).toEqual([1n]);
  Object.assign(tree, { 'base/lib/p.yaml': 'spec: [2]', 'team/dev/lib/p.edn': '{:spec [3]}' });
  expect(spec()).toEqual([1n]);
  loader.forget('team/dev/lib/p.edn');
  expect(spec()).toEqual([1n, 3n]);
  loader.forget('base');
  expect(spec()).toEqual([2n, 3n]);
});

test('environments and checks cover every folder', () => {
  const files = memoryFiles({
    'app/lib/p.yaml': '',
    'app/meta/m.yaml': '1',
    'app/qa/a.yaml': '',
    'app/eu/lib/x/q.edn': '{',
  });
  expect(layerEnvironments(files, 'app')).toEqual(['eu', 'qa']);
  expect(failureOf(() => checkLayers(new LayerLoader(files), 'app'))).toBe(
    "app/eu/lib/x/q.edn:1:1: invalid EDN: this '{' is never closed",
  );
});

const LOOKED = 'looked in base/lib, base/dev/lib, team/lib, team/dev/lib, app/lib, app/dev/lib';
const chain = Object.fromEntries(
  Array.from({ length: 101 }, (_, n) => [`app/lib/p${n}.yaml`, `$from: p${n + 1}`]),
);

test.each<[Tree, string]>([
  [
    { 'app/a.yaml': '$from: [job]', 'team/lib/job.yaml': '$from: [pdo]', 'base/lib/pod.yaml': '' },
    `team/lib/job.yaml:1:9: unknown parent 'pdo'\ninherited by app/a.yaml:1:9\ndid you mean 'pod'?\n${LOOKED}`,
  ],
  [
    { 'app/a.yaml': '$from: [pod.yaml]' },
    `app/a.yaml:1:9: unknown parent 'pod.yaml'\nleave out the extension: 'pod'\n${LOOKED}`,
  ],
  [
    { 'app/a.yaml': '$from: [p]', 'app/lib/p.yaml': '$from: [q]', 'app/lib/q.yaml': '$from: [p]' },
    'app/lib/q.yaml:1:9: parents form a cycle: p -> q -> p\ninherited by app/lib/p.yaml:1:9\ninherited by app/a.yaml:1:9',
  ],
  [
    { 'app/a.yaml': '$from: [p]', 'app/lib/p.yaml': 'a: 1\n---\nb: 1' },
    'app/lib/p.yaml:3:1: a parent must be a single document\ninherited by app/a.yaml:1:9',
  ],
  [
    { 'app/a.yaml': '$from: [../p]' },
    "app/a.yaml:1:9: '../p' cannot be the name of a parent\na name is the path of a file inside lib/ without its extension, in letters, digits, '_', '-' and '.'",
  ],
  [
    { 'app/a.yaml': '$from: ${{ env }}' },
    'app/a.yaml:1:8: parents must be a list of literal names\nto use a parent only sometimes, give the parent an $if',
  ],
  [
    { 'app/a.yaml': '', 'app/a.yml': '' },
    'app/a.yaml: a.yaml and a.yml have the same name; keep one of them',
  ],
  [
    { 'app/a.yaml': two, 'app/dev/a.yaml': 'spec: [3]' },
    'app/dev/a.yaml:1:1: cannot tell which document of app/a.yaml this one is merged over\ngive it the kind and metadata.name of that document, or use $patch; put a new resource in a file of its own',
  ],
  [{ 'app/a.YAML': '' }, "app/a.YAML: a layer file's extension must be in lower case"],
  [{ ...chain, 'app/a.yaml': '$from: p0' }, 'app/lib/p99.yaml:1:8: a chain of parents is more than 100 long'],
])('fault %#', (tree, expected) => {
  expect(failureOf(() => plan(tree))).toBe(expected);
});
