import { parse } from 'jsonc-parser';
import { generate, plainApp, read, workspaceWith } from '../testing';
import { initGenerator } from './generator';

const PLUGIN = 'nx-manifests/plugin';

function init(files: Record<string, string>): string {
  const root = workspaceWith(files);
  generate(root, initGenerator, {});
  return root;
}

it.each([
  ['{}', [PLUGIN]],
  ['{ "plugins": [] }', [PLUGIN]],
  ['{ "plugins": ["other",] }', ['other', PLUGIN]],
  ['{ "plugins": ["nx-manifests"] }', ['nx-manifests']],
  [`{ "plugins": [{ "plugin": "${PLUGIN}" }] }`, [{ plugin: PLUGIN }]],
])('registers the plugin once in %s', (text, plugins) => {
  expect(parse(read(init({ 'nx.json': text }), 'nx.json'))).toEqual({ plugins });
});

it('keeps comments and indents', () => {
  expect(read(init({ 'nx.json': '{\n\t// why\n\t"parallel": 1\n}\n' }), 'nx.json')).toBe(
    `{\n\t// why\n\t"parallel": 1,\n\t"plugins": [\n\t\t"${PLUGIN}"\n\t]\n}\n`,
  );
});

it("keeps Prettier from templates and the output, in the file's own line ends", () => {
  const root = init({ '.prettierignore': 'a\r\nb', 'nx-manifests.yaml': 'output: deploy' });
  expect(read(root, '.prettierignore').split('\r\n')).toEqual(
    expect.arrayContaining(['a', 'b', '**/templates/**/*.yaml', '/deploy/']),
  );
});

it('changes nothing the second time', () => {
  const root = init({});
  const texts = () => [read(root, 'nx.json'), read(root, '.prettierignore')];
  const before = texts();
  generate(root, initGenerator, {});
  expect(texts()).toEqual(before);
});

it('leaves out the hooks for deletion and rollback, in a new workspace only', () => {
  const hooks = 'includeHooks: [pre-install, post-install, pre-upgrade, post-upgrade]\n';
  expect(read(init({}), 'nx-manifests.yaml')).toContain(hooks);
  expect(read(init({ 'nx-manifests.yaml': 'output: out' }), 'nx-manifests.yaml')).toBe('output: out');
  expect(() => read(init(plainApp('web')), 'nx-manifests.yaml')).toThrow('ENOENT');
});

it.each([
  { 'node_modules/nx/package.json': '{ "version": "21.6.3" }' },
  { '.nx/installation/node_modules/nx/package.json': '{ "version": "23.2.9" }' },
  { 'package.json': '{ "devDependencies": { "nx": "^21.0.0" } }' },
])('refuses too old an Nx: %j', (files) => {
  expect(() => init(files)).toThrow(/needs Nx 23.3.0 or later, and this workspace has 2[13]/);
});

it.each([
  { 'node_modules/nx/package.json': '{ "version": "23.10.0" }' },
  { 'node_modules/nx/package.json': '{ "version": "24.0.0-beta.1" }' },
  { 'package.json': '{ "devDependencies": { "nx": "^23.0.0" } }' },
])('accepts %j', (files) => {
  expect(read(init(files), 'nx.json')).toContain(PLUGIN);
});
