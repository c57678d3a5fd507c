import { planOf } from '@nx-manifests/releases/testing';
import { Workspace } from '@nx-manifests/workspace';
import { chart, configMap, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { chmodSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { verifyPlan } from './verify-plan';

const { PATH } = process.env;
afterEach(() => void (process.env['PATH'] = PATH));

const web = { 'web/Chart.yaml': chart('web'), 'web/templates/a.yaml': configMap('a', 'size: small') };
const printing = (...documents: string[]) =>
  `cat <<'END'\n${documents.map((text) => `---\n# Source: web/templates/a.yaml\n${text}`).join('')}END`;

/** `script` stands in for Helm. */
function verify(files: Files, script: string) {
  const folder = writeWorkspace({ helm: `#!/bin/sh\ncat >/dev/null\n${script}\n` });
  chmodSync(join(folder, 'helm'), 0o755);
  process.env['PATH'] = [folder, '/bin', '/usr/bin'].join(delimiter);
  const workspace = new Workspace(writeWorkspace({ ...web, ...files }));
  return verifyPlan(workspace, planOf(workspace));
}

it('finds no difference where Helm prints the same', async () => {
  expect(await verify({}, printing(configMap('a', 'size: small')))).toEqual({
    differences: [],
    unchecked: [],
  });
});

it('gives the lines that differ', async () => {
  const { differences } = await verify({}, printing(configMap('a', 'size: large')));
  expect(differences).toEqual([
    {
      resource: 'ConfigMap/a',
      source: 'web/templates/a.yaml',
      lines: [{ line: 6, ours: ['  size: small'], helms: ['  size: large'] }],
    },
  ]);
});

it('says which side refuses', async () => {
  const codes = async (...request: Parameters<typeof verify>) => {
    const { inputError, ourError, helmError } = await verify(...request);
    return [inputError?.code, ourError?.code, helmError?.code];
  };
  const repeat = configMap('a', 'size: large');
  expect(await codes({}, 'exit 1')).toEqual([undefined, undefined, 'helm-failed']);
  expect(await codes({ 'web/values.yaml': 'a: [' }, 'exit 1')).toEqual([
    'invalid-yaml',
    undefined,
    undefined,
  ]);
  expect(
    await codes({ 'web/templates/b.yaml': repeat }, printing(configMap('a', 'size: small'), repeat)),
  ).toEqual([undefined, 'duplicate-resource', undefined]);
});

it('names the steps that Helm has no part in', async () => {
  const files = {
    'web/Chart.yaml': chart('web', { dependencies: ['../lib'] }),
    'web/values-prod.yaml': '',
    'web/layers/b.yaml': configMap('b'),
    'lib/Chart.yaml': chart('lib', { type: 'library', annotations: { 'nx-manifests/inherit': 'true' } }),
    'lib/values-prod.yaml': 'a: b',
  };
  expect(await verify(files, printing(configMap('a', 'size: small')))).toEqual({
    differences: [],
    unchecked: ['inherited values', "libraries' environment files", 'layers'],
  });
});
