import { planOf, render } from '@nx-manifests/releases/testing';
import { renderRelease, whyUncached } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { chart, configMap, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { diffOf, outline, repository } from '../src/diff/testing';
import { explain } from '../src/explain/explain';

function appReading(name: string, file: string, settings = ''): Files {
  return {
    'nx-manifests.yaml': `environments: { prod: {} }\nvalues: ['${file}']\n${settings}`,
    [`${name}/Chart.yaml`]: chart(name),
    [`${name}/templates/a.yaml`]: configMap('a', 'password: {{ .Values.password }}'),
    [`${name}/${file}`]: 'password: hunter22',
  };
}

// prettier-ignore
it.each<[string, string, string, boolean]>([
  ['web', 'values-prod-secrets.yaml', '', true],
  ['web', 'prod.secrets.yaml', '', true],
  ['web', 'secrets_prod.yaml', '', true],
  ['web', 'secret.yaml', '', true],
  ['web', 'secrets.yaml.dec', '', true],
  ['web', 'prod.yaml.dec', '', true],
  ['web', 'prodSecrets.yml', '', true],
  ['web', 'SECRETS.yaml', '', true],
  ['web', 'secrets/prod.yaml', '', true],
  ['web', 'secretary.yaml', '', false],
  ['external-secrets', 'external-secrets.yaml', '', false],
  ['external-secrets', 'values-external-secrets.yaml', '', false],
  ['external-secrets', 'external-secrets.secrets.yaml', '', true],
  ['secrets', 'prod.yaml', '', false],
  ['secrets', 'secrets.yaml', '', true],
  ['web', 'credentials.yaml', '', false],
  ['web', 'credentials.yaml', "secrets: ['**/credentials.yaml']", true],
  ['web', 'credentials.yaml', 'secrets: [credentials.yaml]', true],
  ['web', 'vault/a.yaml', 'secrets: [vault/]', true],
  ['web', 'secrets.yaml', "secrets: ['!web/**']", false],
])('for the app %s, %s with %j is secret: %s', async (app, file, settings, isSecret) => {
  const root = repository(appReading(app, file, settings), { [`${app}/${file}`]: 'password: swordfish' });
  const workspace = new Workspace(root);
  const shown = isSecret ? ['"***"', '"***"'] : ['hunter22', 'swordfish'];
  expect(outline(await diffOf(root))[`${app} prod`]).toEqual(['changed', `ConfigMap/a data.password -${shown[0]}|+${shown[1]}`]);
  expect(explain(workspace, { app, path: 'password' }).value?.join()).toBe(shown[1]);
  expect(whyUncached(planOf(workspace, app)) !== undefined).toBe(isSecret);
});

describe('a secrets.yaml beside the chart', () => {
  const withTemplate = (text: string, others: Files = {}): Files => ({
    'web/Chart.yaml': chart('web'),
    'web/secrets.yaml': 'token: { kind: ConfigMap }',
    'web/files/a.txt': 'a',
    'web/templates/a.yaml': text,
    ...others,
  });

  // prettier-ignore
  it.each<[string, Files, boolean]>([
    ['', {}, false],
    ['{{ .Files.Get "files/a.txt" }}', {}, false],
    ['{{ range $path, $_ := .Files.Glob "files/**" }}{{ $.Files.Get $path }}{{ end }}', {}, false],
    ['{{ .Files.Get (printf "files/%s" .Values.name) }}', {}, false],
    ['{{ .Files.Get "secrets.yaml" }}', {}, true],
    ['{{ (.Files.Glob "*.yaml").AsConfig }}', {}, true],
    ['{{ (.Files.Glob "**.yaml").AsConfig }}', {}, true],
    ['{{ .Files.Get .Values.name }}', { 'web/values.yaml': 'name: secrets.yaml' }, true],
    ['{{ .Files.Get .Values.name }}', { 'web/values.yaml': 'name: files/a.txt' }, false],
    ['{{ $files := .Files }}{{ $files.Get "secrets.yaml" }}', {}, true],
    ['{{ toYaml $ }}', {}, true],
    ['{{ tpl .Values.text . }}', { 'web/values.yaml': 'text: \'{{ .Files.Get "secrets.yaml" }}\'' }, true],
    ['{{ tpl (.Files.Get "files/a.txt") . }}', { 'web/files/a.txt': '{{ .Files.Get "secrets.yaml" }}' }, true],
    ['', { 'web/layers/a.yaml': configMap('b', "a: ${{ file('secrets.yaml') }}") }, true],
  ])('with the template %j and %j, keeps the render out of the cache: %s', (text, others, expected) => {
    const plan = planOf(new Workspace(writeWorkspace(withTemplate(text, others))));
    expect(whyUncached(plan)).toBe(expected ? 'it reads web/secrets.yaml' : undefined);
  });

  it('is masked, and never cached, where a flag makes a template read it', () => {
    const files = withTemplate(configMap('a', 'a: {{ .Files.Get .Values.name | quote }}'), {
      'web/values.yaml': 'name: files/a.txt',
    });
    const workspace = new Workspace(writeWorkspace(files));
    const overrides = { set: ['name=secrets.yaml'] };
    expect(
      explain(workspace, { app: 'web', path: 'ConfigMap/a:data.a', overrides }).value?.join(),
    ).not.toContain('ConfigMap');
    expect(
      renderRelease(workspace, planOf(workspace), { mode: 'return', overrides, isCached: true }).error?.code,
    ).toBe('unsound-cache');
  });

  it('masks nothing where no render reads it', () => {
    expect(render(withTemplate(configMap('a', 'a: b: c'))).error).toContain('kind: ConfigMap');
  });
});

it('masks a secret that comes through --set-file', () => {
  const files = {
    'web/Chart.yaml': chart('web'),
    'web/templates/a.yaml': '{{ fail .Values.key }}',
    'db-secret.txt': 'swordfish',
  };
  expect(render(files, 'web', { setFile: ['key=db-secret.txt'] }).error?.split('\n')[0]).toBe(
    'web (default): ***',
  );
});
