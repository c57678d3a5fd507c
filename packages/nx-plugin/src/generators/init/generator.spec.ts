import { parse } from 'jsonc-parser';
import { generate, read, workspaceWith } from '../testing';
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
