import { chart, configMap, readTree, writeFiles, writeWorkspace } from '@nx-manifests/workspace/testing';
import { join } from 'node:path';
import { WatchSession } from './session';

const LISTS_NOTES = configMap(
  'a',
  'notes: "{{ range $path, $_ := .Files.Glob "**.txt" }}{{ $path }}{{ end }}"',
);

it.each([
  ['another environment', 'web/env/prod', { 'web/env/prod/values.yaml': 'a: 1' }],
  ['another app', 'web/tenant', { 'web/tenant/nx-manifests.yaml': 'chart: ..' }],
])('a folder that comes to belong to %s leaves the render', async (_, folder, added) => {
  const root = writeWorkspace({
    'web/Chart.yaml': chart('web'),
    'web/nx-manifests.yaml': 'render: true',
    'web/values-dev.yaml': 'a: 0',
    'web/templates/a.yaml': LISTS_NOTES,
    [`${folder}/note.txt`]: 'x',
  });
  const output = () => readTree(join(root, 'dist/manifests'))['dev/web/configmap-a.yaml'];
  const session = new WatchSession(root, {}, () => {});
  await session.update();
  expect(output()).toContain('note.txt');

  writeFiles(root, added);
  await session.update();
  expect(output()).toContain('notes: ""');
});
