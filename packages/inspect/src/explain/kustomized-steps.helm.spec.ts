import { Workspace } from '@nx-manifests/workspace';
import { configMap, writeWorkspace } from '@nx-manifests/workspace/testing';
import { delimiter, dirname } from 'node:path';
import { explain } from './explain';

process.env['PATH'] = `${dirname(process.env['HELM'] ?? '.')}${delimiter}${process.env['PATH']}`;

const root = writeWorkspace({
  'web/nx-manifests.yaml': 'kustomize: .',
  'web/kustomization.yaml': 'resources: [a.yaml]\nnamePrefix: x-\nnamespace: shop\n',
  'web/a.yaml': configMap('a', 'key: b'),
});

it.each([
  ['data.key', ['set web/a.yaml 6']],
  ['metadata.name', ['set web/a.yaml 4', 'overrode web Kustomize']],
  ['metadata.namespace', ['set web Kustomize']],
])('tells what a file wrote from what Kustomize did to %s', (field, expected) => {
  const { steps } = explain(new Workspace(root), { app: 'web', path: `ConfigMap/x-a:${field}` });
  expect(steps?.map(({ action, source, line, note }) => `${action} ${source} ${line ?? note}`)).toEqual(
    expected,
  );
});
