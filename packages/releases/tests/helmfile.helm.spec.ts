import { chart, configMap } from '@nx-manifests/workspace/testing';
import { delimiter, dirname } from 'node:path';
import { parse } from 'yaml';
import { render } from '../src/testing';

const { PATH, HELM = '' } = process.env;
beforeAll(() => void (process.env.PATH = [dirname(HELM), PATH].join(delimiter)));
afterAll(() => void (process.env.PATH = PATH));

it("applies a Helmfile release's JSON patches, then its merge patches, then its transformers", () => {
  const { files, error } = render({
    'nx-manifests.yaml': 'releases: [{ helmfile: helmfile.yaml }]',
    'web/Chart.yaml': chart('web'),
    'web/templates/a.yaml': configMap('a', 'own: kept'),
    'helmfile.yaml': `releases:
- name: web
  chart: ./web
  transformers:
  - { apiVersion: builtin, kind: PrefixSuffixTransformer, metadata: { name: p }, prefix: x-, fieldSpecs: [{ path: metadata/name }] }
  strategicMergePatches:
  - { apiVersion: v1, kind: ConfigMap, metadata: { name: a }, data: { last: merge } }
  jsonPatches:
  - target: { kind: ConfigMap, name: a }
    patch: [{ op: add, path: /data/last, value: json }, { op: add, path: /data/json, value: added }]
`,
  });
  expect(error).toBeUndefined();
  expect(Object.values(files).map((text) => parse(text))).toMatchObject([
    { metadata: { name: 'x-a' }, data: { own: 'kept', last: 'merge', json: 'added' } },
  ]);
});
