import { writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { dataOf, render, VALUES_TEMPLATE } from '../src/testing';
import { config, DECRYPTS, from, helmRelease, kustomization, repository, secret } from './flux-testing';

const PASSWORD = 'hunter2-is-long';

process.env['PATH'] = `${process.env['PROGRAMS']}${delimiter}${process.env['PATH']}`;
process.env['HOME'] = process.env['XDG_CONFIG_HOME'] = writeWorkspace({});
process.env['SOPS_DISABLE_VERSION_CHECK'] = '1';

const run = (program: string, ...args: string[]) =>
  execFileSync(program, args, { env: process.env, encoding: 'utf8', stdio: 'pipe' });
const [KEY, OTHER_KEY] = [run('age-keygen'), run('age-keygen')];

function encrypted(name: string, text: string, only?: string) {
  const file = join(writeWorkspace({ [name]: text }), name);
  const flags = ['--age', /age1\w+/.exec(KEY)![0], ...(only ? ['--encrypted-regex', only] : [])];
  return run('sops', '--encrypt', ...flags, file);
}

function useKey(key?: string) {
  if (key) process.env['SOPS_AGE_KEY'] = key;
  else delete process.env['SOPS_AGE_KEY'];
}

beforeEach(() => useKey(KEY));

describe("an app's values", () => {
  const text = `db: { password: ${PASSWORD}, port: 5432, tls: true, hosts: [a, b] }\nopen: text\n`;
  const appWith = (values: string) => ({
    'web/Chart.yaml': 'apiVersion: v2\nname: web\nversion: 1.0.0',
    'web/templates/values.yaml': VALUES_TEMPLATE,
    'web/values.yaml': values,
  });
  const whole = encrypted('a.yaml', text);

  it.each([whole, encrypted('a.yaml', text, '^password$')])('are decrypted, with their types', (values) => {
    expect(dataOf(appWith(values))).toEqual({
      db: { password: PASSWORD, port: 5432, tls: true, hosts: ['a', 'b'] },
      open: 'text',
    });
  });

  it.each([
    ['no key', undefined, whole],
    ['another key', OTHER_KEY, whole],
    ['a value that was added in the open', KEY, `added: ${PASSWORD}\n${whole}`],
  ])('are refused with %s', (_, key, values) => {
    useKey(key);
    const { error } = render(appWith(values));
    expect(error).toMatch(/sops could not decrypt the file\s+web\/values.yaml/);
    expect(error).not.toContain(PASSWORD);
  });
});

describe('under Flux', () => {
  const resources = (text: string, only = '^(data|stringData)$') => encrypted('a.yaml', text, only);
  const db = secret('db', { password: PASSWORD });
  const generated = (source: string) =>
    `{ namespace: flux-system, resources: [web.yaml], secretGenerator: [{ name: db, ${source}, options: { disableNameSuffixHash: true } }] }`;
  const reading = (entry: object) => helmRelease('web', { valuesFrom: [from('Secret', 'db', entry)] });
  const repositoryWith = (files: Files, spec: object = DECRYPTS) =>
    repository({
      'cluster/apps.yaml': kustomization('apps', { postBuild: { substitute: { TAIL: 'long' } }, ...spec }),
      'apps/web.yaml': reading({ valuesKey: 'password', targetPath: 'password' }),
      ...files,
    });

  const CASES: [string, Files][] = [
    ['a Secret', { 'apps/db.yaml': resources(db) }],
    [
      'a Secret in base64',
      { 'apps/db.yaml': resources(secret('db', {}, { data: { password: btoa(PASSWORD) } })) },
    ],
    [
      'one of two Secrets in a file',
      { 'apps/db.yaml': resources(secret('other', { password: 'other' }) + db) },
    ],
    [
      'a Secret that was renamed afterwards',
      { 'apps/db.yaml': resources(secret('old', { password: PASSWORD })).replace('name: old', 'name: db') },
    ],
    [
      'a Secret with a variable',
      { 'apps/db.yaml': resources(secret('db', { password: 'hunter2-is-${TAIL}' })) },
    ],
    [
      'the open part of a Secret, with a variable',
      { 'apps/db.yaml': resources(secret('db', { password: 'hunter2-is-${TAIL}', other: 'x' }), '^other$') },
    ],
    [
      'a generated values file',
      {
        'apps/kustomization.yaml': generated('files: [values.yaml=db.yaml]'),
        'apps/db.yaml': encrypted('a.yaml', `password: ${PASSWORD}`),
        'apps/web.yaml': reading({}),
      },
    ],
    [
      'a generated file of plain text',
      {
        'apps/kustomization.yaml': generated('files: [password]'),
        'apps/password': encrypted('a.txt', PASSWORD),
      },
    ],
    [
      'a generated .env file',
      {
        'apps/kustomization.yaml': generated('envs: [db.env]'),
        'apps/db.env': encrypted('a.env', `password=${PASSWORD}\n`),
      },
    ],
    [
      'the values of a HelmRelease',
      {
        'apps/web.yaml': resources(
          helmRelease('web', { values: { password: 'hunter2-is-${TAIL}' } }),
          '^password$',
        ),
      },
    ],
  ];

  it.each(CASES)('%s reaches the chart, and is masked', (_, files) => {
    const { root, release } = repositoryWith(files);
    expect(dataOf(root)).toEqual({ password: PASSWORD });
    expect(release('web')).toMatchObject({
      maskedTexts: expect.arrayContaining([PASSWORD]),
      whyUncached: expect.any(String),
    });
    const applied = render(root, 'apps-kustomization');
    expect(applied.error).toBeUndefined();
    expect(JSON.stringify(applied)).not.toContain(PASSWORD);
  });

  it.each(CASES)('%s skips the release without its key', (_, files) => {
    useKey(OTHER_KEY);
    expect(repositoryWith(files).summary.at(-1)).toMatch(
      /^web skipped: .*stays encrypted: sops has no key for it/,
    );
  });

  it('decrypts nothing that Flux would not', () => {
    expect(repositoryWith({ 'apps/db.yaml': resources(db) }, {}).summary.at(-1)).toMatch(
      /has no 'spec.decryption'/,
    );
    const { summary } = repositoryWith({
      'apps/db.yaml': config('db', { 'values.yaml': encrypted('a.yaml', `password: ${PASSWORD}`) }),
      'apps/web.yaml': helmRelease('web', { valuesFrom: [from('ConfigMap', 'db')] }),
    });
    expect(summary.at(-1)).toMatch(/^web skipped: .*only under the 'data' of a Secret/);
  });

  it.each([`*${PASSWORD}`, `!!${PASSWORD} [`, `{ ${PASSWORD}: 1, ${PASSWORD}: [ }`])(
    'names no part of the secret %s when it breaks the YAML',
    (value) => {
      const { root, summary } = repositoryWith(
        {
          'apps/db.yaml': resources(secret('db', { VALUE: value })),
          'apps/web.yaml': helmRelease('web', { values: { a: '${VALUE}' } }),
        },
        { ...DECRYPTS, postBuild: { substituteFrom: [from('Secret', 'db')] } },
      );
      const messages = [summary.at(-1), render(root, 'apps-kustomization').error];
      expect(messages).toEqual(Array(2).fill(expect.stringContaining('is not valid YAML')));
      expect(messages.join()).not.toContain(PASSWORD);
    },
  );
});
