import { generate, plainApp, read, renderAll, workspaceWith } from '../testing';
import { environmentGenerator, type EnvironmentOptions } from './generator';

const log = jest.spyOn(console, 'log').mockImplementation();

it.each([
  ['# note', '# note\nenvironments:\n  qa: {}\n'],
  ['output:   out # here\n# end\n', 'output:   out # here\nenvironments:\n  qa: {}\n# end\n'],
  [
    'environments:\n    # first\n    dev:\n        apps: [a] # few\n\n# where\noutput: out\n',
    'environments:\n    # first\n    dev:\n        apps: [a] # few\n    qa: {}\n\n# where\noutput: out\n',
  ],
  ['environments:\r\n  dev:\r\noutput: out', 'environments:\r\n  dev:\r\n  qa: {}\r\noutput: out\r\n'],
  ['environments: { dev: {} } # all\n', 'environments: { dev: {}, qa: {} } # all\n'],
  ['environments: # none yet\n', 'environments:\n  # none yet\n  qa: {}\n'],
  ['{ output: out }', '{ output: out, environments: { qa: {} } }\n'],
])('edits %j', (before, after) => {
  const root = workspaceWith({ 'nx-manifests.yaml': before });
  generate(root, environmentGenerator, { name: 'qa' });
  expect(read(root, 'nx-manifests.yaml')).toBe(after);
});

it('keeps what every app renders where no environment was declared', () => {
  const root = workspaceWith({
    ...plainApp('a'),
    ...plainApp('b'),
    ...plainApp('c'),
    'apps/b/values-prod.yaml': 'size: 2',
    'apps/c/values-dev.yaml': 'size: 1',
  });
  const before = renderAll(root);
  generate(root, environmentGenerator, { name: 'qa' });
  const after = renderAll(root);

  expect(after).toMatchObject(before);
  expect(Object.keys(after).filter((path) => !(path in before))).toEqual(
    ['a', 'b', 'c'].map((app) => `qa/${app}/configmap-map.yaml`),
  );
  expect(log).toHaveBeenLastCalledWith(expect.stringContaining('your apps had: default, prod, dev'));
  expect(read(root, 'env/qa/values.yaml')).toContain('# Values for every app in qa.');
});

it("extends an environment, for some apps, and keeps the user's values", () => {
  const root = workspaceWith({
    ...plainApp('a'),
    ...plainApp('b'),
    'nx-manifests.yaml': 'environments:\n  prod: {}\n',
    'env/prod/values.yaml': 'size: 2',
    'env/eu/values.yml': 'zone: 1',
  });
  generate(root, environmentGenerator, { name: 'eu', extends: 'prod', namespace: '{app}', apps: ['!b'] });
  const files = renderAll(root);
  expect(files['eu/a/configmap-map.yaml']).toContain('{\\"size\\":2,\\"zone\\":1}');
  expect(files).not.toHaveProperty(['eu/b/configmap-map.yaml']);
});

it.each<[EnvironmentOptions, string]>([
  [{ name: 'prod' }, "already declares the environment 'prod'"],
  [{ name: 'PROD' }, 'differ only in case'],
  [{ name: 'lib' }, "'lib' is reserved"],
  [{ name: '../up' }, "'../up' cannot name an environment"],
  [{ name: 'eu', extends: 'prd' }, "unknown environment 'prd'"],
])('refuses %j', (options, message) => {
  const root = workspaceWith({ 'nx-manifests.yaml': 'environments:\n  prod: {}\n' });
  expect(() => generate(root, environmentGenerator, options)).toThrow(message);
});
