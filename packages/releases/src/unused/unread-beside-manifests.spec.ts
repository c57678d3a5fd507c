import { Workspace } from '@nx-manifests/workspace';
import { configMap, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { commandWarnings, workspaceWarnings } from './workspace-warnings';

const MANIFEST = configMap('a', 'a: b');
const plain = { 'web/nx-manifests.yaml': 'directory: k8s/{env}', 'web/k8s/prod/a.yaml': MANIFEST };
const kustomized = (kustomization: string) => ({
  'web/nx-manifests.yaml': 'kustomize: .',
  'web/kustomization.yaml': kustomization,
});

it.each<[Files, string[]]>([
  [{ ...plain, 'web/templates/b.yaml': MANIFEST }, ['unread-templates web/templates/b.yaml']],
  [{ ...plain, 'web/crds/b.yaml': MANIFEST }, ['unread-templates web/crds/b.yaml']],
  [{ ...plain, 'web/values-prod.yaml': 'a: 1' }, ['unread-values web/values-prod.yaml']],
  [{ ...plain, 'web/values-prod.yaml': 'a: 1', 'web/layers/b.yaml': MANIFEST }, []],
  [{ ...plain, 'env/prod/values.yaml': 'a: 1' }, []],
  [{ 'web/nx-manifests.yaml': 'directory: templates', 'web/templates/b.yaml': MANIFEST }, []],
  [{ ...kustomized('resources: [crds/b.yaml]'), 'web/crds/b.yaml': MANIFEST }, []],
  [
    { ...kustomized('configMapGenerator: [{ name: a, files: [values.yaml] }]'), 'web/values.yaml': 'a: 1' },
    [],
  ],
])('names what neither the source nor a layer reads in %j', (files, expected) => {
  const warnings = workspaceWarnings(new Workspace(writeWorkspace(files)));
  expect(warnings.map(({ code, location }) => `${code} ${location?.file}`)).toEqual(expected);
});

it.each<[Files, string[]]>([
  [plain, ['unused-option']],
  [{ ...plain, 'web/layers/b.yaml': MANIFEST }, []],
])('says when nothing reads the values of the command line in %j', (files, expected) => {
  const warnings = commandWarnings(new Workspace(writeWorkspace(files)), {}, { set: ['a=b'] });
  expect(warnings.map(({ code }) => code)).toEqual(expected);
});
