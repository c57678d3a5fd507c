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

it('renders for a file that a template reads without naming it, and keeps quiet if none does', async () => {
  const app = (name: string, data: string) => ({
    [`${name}/Chart.yaml`]: chart(name),
    [`${name}/templates/a.yaml`]: configMap('a', data),
    [`${name}/note.txt`]: 'a',
  });
  const root = writeWorkspace({
    ...app('web', 'sum: a{{ toJson (list .) | sha1sum }}'),
    ...app('db', 'a: b'),
  });
  const seen: string[] = [];
  const session = new WatchSession(
    root,
    {},
    (event) => event.kind === 'rendered' && seen.push(event.outcome.app),
  );
  await session.update();
  seen.length = 0;
  writeFiles(root, { 'web/note.txt': 'b', 'db/note.txt': 'b', 'db/new.txt': 'b' });
  await session.update();
  expect(seen).toEqual(['web']);
});

it('follows declared releases, and renders only those that a change reaches', async () => {
  const application = (name: string, source: string) =>
    `apiVersion: argoproj.io/v1alpha1\nkind: Application\nmetadata: { name: ${name} }\nspec:\n` +
    `  destination: { namespace: x }\n  source: { repoURL: https://example.com/deploy, ${source} }\n`;
  const root = writeWorkspace({
    'nx-manifests.yaml': 'releases: [{ argocd: root, repository: https://example.com/deploy }]',
    'root/Chart.yaml': chart('root'),
    'root/values.yaml': 'tag: a',
    'root/templates/web.yaml': application(
      'web',
      'path: web, helm: { valuesObject: { tag: {{ .Values.tag }} } }',
    ),
    'root/templates/plain.yaml': application('plain', 'path: plain, directory: { recurse: true }'),
    'web/Chart.yaml': chart('web'),
    'web/templates/c.yaml': configMap('c', 'tag: {{ .Values.tag }}'),
    'plain/c.yaml': configMap('c'),
    'late/c.yaml': configMap('c'),
  });
  const seen: string[] = [];
  const session = new WatchSession(root, {}, (event) => {
    if (event.kind === 'rendered') seen.push(event.outcome.error?.message ?? event.outcome.app);
    else if (event.kind === 'removed') seen.push(`-${event.directory}`);
  });
  /** What the event of a save brings about, and what the sweep after it does. */
  async function save(file: string, content: string, reported = file): Promise<string[][]> {
    writeFiles(root, { [file]: content });
    await session.update([reported]);
    const first = seen.splice(0);
    await session.update();
    return [first, seen.splice(0)];
  }
  await session.update();
  expect(seen.splice(0).sort()).toEqual(['plain', 'root', 'web']);

  expect(await save('root/values.yaml', 'tag: b')).toEqual([['root', 'web'], []]);
  expect(readTree(join(root, 'dist/manifests'))['default/web/configmap-c.yaml']).toContain('tag: b');
  expect(await save('web/templates/c.yaml', configMap('d'))).toEqual([['web'], []]);
  expect(await save('plain/deep/n.yaml', configMap('n'), 'plain/deep')).toEqual([['plain'], []]);
  expect(await save('plain/c.yaml', application('late', 'path: late'))).toEqual([['plain'], ['late']]);
  expect(await save('plain/c.yaml', configMap('c'))).toEqual([['-dist/manifests/default/late', 'plain'], []]);
});
