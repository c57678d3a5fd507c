import { LayerLoader } from '../read/loader';
import { failureOf, memoryFiles, type Tree } from '../testing';
import { buildLooseFiles } from './build';

const HEADER = `# ------------------------------------------------------------
# AUTO-GENERATED FILE. ANY MANUAL CHANGES WILL BE OVERWRITTEN.
# ------------------------------------------------------------
---
`;
const build = (tree: Tree, file: string, fallbackRoot = '.') =>
  buildLooseFiles(new LayerLoader(memoryFiles(tree)), file, {
    fallbackRoot,
    readFile: (path) => Buffer.from(tree[path]),
  });

test.each<[string, Tree]>([
  [
    'cache.edn',
    {
      'lighthouse.edn': '{:output-format :yaml :processor :kube}',
      'lib/pod.edn': '{:kind "Pod" :api-version "v1" :metadata {:name ref/name}}',
      'cache.edn': `{def/from ["pod"] def/name "cache"
        :spec {:containers {ref/name {:ports {:redis {:container-port 6379}} :image "redis:7.4"}}}}`,
    },
  ],
  [
    'cache.yaml',
    {
      'lib/pod.yaml': 'kind: Pod\napiVersion: v1\nmetadata:\n  name: ${{ name }}',
      'cache.yaml': `{$from: [pod], $def: {name: cache},
        spec: {containers: {"\${{ name }}": {ports: {redis: {containerPort: 6379}}, image: "redis:7.4"}}}}`,
    },
  ],
])('%s is built with a header and sorted keys', (file, tree) => {
  const text = `${HEADER}apiVersion: v1
kind: Pod
metadata:
  name: cache
spec:
  containers:
  - image: redis:7.4
    name: cache
    ports:
    - containerPort: 6379
      name: redis
`;
  expect(build(tree, file)).toEqual({ path: 'manifests/cache.yaml', text, warnings: [] });
});

const levels = {
  'lib/p.edn': '{:list ["top"]}',
  'repo/lib/p.edn': '{:list ["repo"]}',
  'repo/tree/lib/p.edn': '{:list ["tree"]}',
  'repo/tree/other/lib/p.edn': '{:list ["other"]}',
  'repo/tree/prod/lib/p.edn': '{:list ["prod"]}',
  'repo/tree/prod/a.edn': '{def/from ["p"]}',
};
const marked = { ...levels, 'repo/tree/lighthouse.edn': '{}' };

test.each<[string, Tree, string]>([
  ["the repository's root", levels, '- repo\n- tree\n- prod'],
  ['the folder with lighthouse.edn', marked, '- tree\n- prod'],
  [
    'one file, named by its path',
    { ...marked, 'repo/tree/prod/a.edn': '{def/from ["other/lib/p"]}' },
    '- other',
  ],
])('parents come from %s', (_name, tree, list) => {
  expect(build(tree, 'repo/tree/prod/a.edn', 'repo')).toMatchObject({
    path: 'repo/tree/prod/manifests/a.yaml',
    text: `${HEADER}list:\n${list}\n`,
  });
});

test('with the kube processor, a tag stands for its image', () => {
  const tree = {
    'lighthouse.edn': '{:processor :kube}',
    'meta/tags.edn': '{:my-api "dev"}',
    'prod/meta/tags.edn': '{:my-api "v2"}',
    'prod/a.edn': '{def/registry "example.com" :image ref/tags.my-api}',
  };
  expect(build(tree, 'prod/a.edn').text).toBe(`${HEADER}image: example.com/my-api:v2\n`);
});

test('settings without a processor keep named maps, with a warning', () => {
  const tree = {
    'lighthouse.edn': '{:output-format :yaml}',
    'a.yaml': '{apiVersion: v1, kind: Service, spec: {ports: {a: {}}}}',
  };
  expect(build(tree, 'a.yaml')).toMatchObject({
    text: `${HEADER}apiVersion: v1\nkind: Service\nspec:\n  ports:\n    a: {}\n`,
    warnings: [{ code: 'no-processor' }],
  });
});

test.each<[Tree, string]>([
  [
    { 'lighthouse.edn': '{:output-format :json}', 'a.yaml': '' },
    'lighthouse.edn:1:2: :output-format other than :yaml is not supported in EDN layers',
  ],
  [
    { 'lighthouse.edn': '{:namespaces {}}', 'a.yaml': '' },
    'lighthouse.edn:1:2: the setting :namespaces is not supported in EDN layers',
  ],
  [{}, 'a.yaml: the file cannot be read'],
  [{ 'a.yaml': '$patch: {kind: Pod}' }, 'a.yaml:1:9: $patch works only in the layers of an app or library'],
  [
    { 'a.yaml': "a: ${{ file('x/../../key') }}" },
    'a.yaml:1:4: file() reads only files inside the tree, by their path from its root',
  ],
])('fault %#', (tree, expected) => {
  expect(failureOf(() => build(tree, 'a.yaml'))).toBe(expected);
});
