// The example in docs/helm-compatibility.md.
import { dataOf } from '@nx-manifests/releases/testing';
import { chart, configMap } from '../../packages/workspace/src/testing';
import { helmOutput } from '../../tools/conformance/chart-runner';
import { findHelm } from '../../tools/conformance/helm-runner';

const DB = {
  'Chart.yaml': chart('db'),
  'values.yaml': 'replicas: 1',
  'values-prod.yaml': 'replicas: 3',
  'templates/a.yaml': configMap('db', 'replicas: "{{ .Values.replicas }}"'),
};
const dbIn = (folder: string) =>
  Object.fromEntries(Object.entries(DB).map(([path, text]) => [`${folder}/${path}`, text]));
const WEB = chart('web', { dependencies: ['../db'] });
const WORKSPACE = {
  'nx-manifests.yaml': 'environments: {dev: , prod: }',
  'web/Chart.yaml': WEB,
  ...dbIn('db'),
};

it("applies a file:// subchart's environment file, which Helm does not", () => {
  expect(dataOf(WORKSPACE, 'web/dev')).toEqual({ replicas: '1' });
  expect(dataOf(WORKSPACE, 'web/prod')).toEqual({ replicas: '3' });
  const built = { 'Chart.yaml': WEB, 'values-prod.yaml': '', ...dbIn('charts/db') };
  expect(helmOutput(findHelm(), built, ['-f', 'values-prod.yaml'])).toContain('replicas: "1"');
});

it("lets the parent's values win over that file", () => {
  expect(dataOf({ ...WORKSPACE, 'web/values.yaml': 'db: {replicas: 2}' }, 'web/prod')).toEqual({
    replicas: '2',
  });
});
