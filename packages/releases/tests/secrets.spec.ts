import { chart, configMap, lines, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { chmodSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { dataOf, render } from '../src/testing';

const SECRET = 'hunter2-swordfish';
const ENCRYPTED = 'password: ENC[AES256_GCM,data:c2VjcmV0,type:str]\nsops:\n  version: 3.9.0\n';
const web = {
  'web/Chart.yaml': chart('web'),
  'web/templates/a.yaml': configMap('a', 'password: {{ .Values.password }}'),
};

describe('a file encrypted with SOPS', () => {
  const { PATH } = process.env;
  afterEach(() => void (process.env['PATH'] = PATH));

  function installSops(script: string): void {
    const folder = writeWorkspace({ sops: `#!/bin/sh\n${script}\n` });
    chmodSync(join(folder, 'sops'), 0o755);
    process.env['PATH'] = [folder, dirname('/bin/sh')].join(delimiter);
  }

  describe.each([
    'web/env/prod/secrets.yaml',
    'web/values-prod.yaml',
    'web/values.yaml',
    'env/prod/values.yaml',
  ])('%s', (file) => {
    it('is decrypted', () => {
      installSops(`test "$1" = --decrypt && test -f "$2" && echo 'password: ${SECRET}'`);
      expect(dataOf({ ...web, [file]: ENCRYPTED })).toEqual({ password: SECRET });
    });

    it('is refused without sops', () => {
      process.env['PATH'] = writeWorkspace({});
      expect(render({ ...web, [file]: ENCRYPTED }).error?.replace(/^.*?: /, '')).toBe(
        lines(
          'the file is encrypted with SOPS, and sops is not on PATH',
          `  ${file}`,
          '  install sops: ciphertext is never rendered',
        ),
      );
    });
  });

  it.each([
    ['echo no key >&2; exit 1', lines('sops could not decrypt the file', '  web/values.yaml', '  no key')],
    [
      'echo Error decrypting tree: Input string hunter2 does not match >&2; exit 1',
      lines(
        'sops could not decrypt the file',
        '  web/values.yaml',
        '  a value is not encrypted, or was changed without sops: undo that, and use `sops edit`',
      ),
    ],
    ['cat "$2"', lines('sops left the file encrypted', '  web/values.yaml')],
  ])('is refused where sops does %j', (script, expected) => {
    installSops(script);
    expect(render({ ...web, 'web/values.yaml': ENCRYPTED }).error).toBe(`web (default): ${expected}`);
  });

  it.each(['web/charts/db', 'web/charts/db/charts/disk'])('is refused in the vendored chart %s', (folder) => {
    const charts = {
      'web/charts/db/Chart.yaml': chart('db'),
      'web/charts/db/charts/disk/Chart.yaml': chart('disk'),
    };
    const withValues = (text: string) => render({ ...web, ...charts, [`${folder}/values.yaml`]: text });
    expect(withValues(ENCRYPTED).error).toContain(
      lines('are encrypted with SOPS', `  ${folder}/values.yaml`),
    );
    expect(withValues('sops: { enabled: true }').error).toBeUndefined();
  });

  it("is not opened for another environment's render", () => {
    installSops('exit 1');
    expect(
      dataOf(
        { ...web, 'web/values-dev.yaml': 'password: dev', 'web/env/prod/secrets.yaml': ENCRYPTED },
        'web/dev',
      ),
    ).toEqual({ password: 'dev' });
  });

  const reading = {
    ...web,
    'web/templates/a.yaml': configMap('a', 'text: {{ .Files.Get "secrets.yaml" | quote }}'),
  };

  it('does not reach the output through .Files', () => {
    expect(render({ ...reading, 'web/secrets.yaml': ENCRYPTED }).error).toContain(
      'it is encrypted with SOPS, and ciphertext is never rendered',
    );
  });

  it('stays as it is where it is a resource for the cluster to decrypt', () => {
    const text = `apiVersion: example.com/v1\nkind: SopsSecret\n${ENCRYPTED}`;
    expect(dataOf({ ...reading, 'web/secrets.yaml': text })).toEqual({ text });
  });
});

describe('a secret value', () => {
  const template = (text: string) => ({ 'web/templates/a.yaml': text });
  const forms = [SECRET, SECRET.toUpperCase(), Buffer.from(SECRET).toString('base64')];

  it.each<[string, Files]>([
    ['fail', template('{{ fail (printf "bad: %s" .Values.password) }}')],
    ['fail, encoded', template('{{ fail (b64enc .Values.password) }}')],
    [
      'a function that refuses it',
      template('{{ semver .Values.password }}{{ mustRegexMatch (print .Values.password "(") "" }}'),
    ],
    ['tpl', template('{{ tpl (print .Values.password " {{ nope }}") . }}')],
    [
      'tpl, in an include',
      template(
        '{{ define "x" }}{{ fail "no" }}{{ end }}{{ tpl (print .Values.password " {{ include `x` . }}") . }}',
      ),
    ],
    [
      'broken YAML around it',
      template(configMap('a', 'a: {{ upper .Values.password }}\n b: {{ b64enc .Values.password }}')),
    ],
    ['a key written twice', template(configMap('a', '{{ .Values.password }}: a\n{{ .Values.password }}: b'))],
    [
      'a schema',
      { 'web/values.schema.json': '{ "properties": { "password": { "pattern": "^x$", "enum": ["x"] } } }' },
    ],
    ['a broken secrets file', { 'web/env/prod/secrets.yaml': `password: "${SECRET}\n\tb: [` }],
    [
      'an expression of a layer',
      { 'web/layers/a.yaml': configMap('b', 'a: ${{ required(null, values.password) }}') },
    ],
  ])('is not shown by %s', (_, files) => {
    const { error, warnings } = render({
      ...web,
      'web/env/prod/secrets.yaml': `password: ${SECRET}`,
      ...files,
    });
    const shown = [error ?? '', ...warnings].join('');
    expect(shown).toMatch(/web\/[\w/]+\.\w+|schema/);
    expect(forms.filter((form) => shown.includes(form))).toEqual([]);
  });

  it('is not shown where it comes through -f', () => {
    const files = {
      ...web,
      ...template('{{ fail .Values.password }}'),
      'secrets.yaml': `password: ${SECRET}`,
    };
    expect(render(files, 'web', { valuesFiles: ['secrets.yaml'] }).error?.split('\n')[0]).toBe(
      'web (default): ***',
    );
  });
});

it.each([
  ['inside a longer text in base64', 'printf "admin:%s" .Values.password | b64enc', '***'],
  ['in a URL', 'printf "db://admin:%s@db" (urlquery .Values.password)', 'db://admin:***@db'],
])('a message masks a secret %s', (_, expression, shown) => {
  const { error } = render({
    ...web,
    'web/templates/a.yaml': `{{ fail (print "cannot use " (${expression})) }}`,
    'web/env/prod/secrets.yaml': 'password: hunter2/sword@fish',
  });
  expect(error?.split('\n')[0]).toBe(`web (prod): cannot use ${shown}`);
});
