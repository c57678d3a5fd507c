import { Workspace } from '@nx-manifests/workspace';
import { chart, configMap, writeLinks, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { describeProjects } from '../list';
import { dataOf } from '../testing';
import { workspaceWarnings } from './workspace-warnings';

const web = {
  'web/Chart.yaml': chart('web'),
  'web/values.yaml': 'password: changeme',
  'web/templates/a.yaml': configMap('a', 'password: {{ .Values.password }}'),
};
const DECLARED = 'environments: { dev: {}, prod: {} }\n';
const VALUES = 'password: other';

function warningsAt(root: string) {
  return workspaceWarnings(new Workspace(root)).map(
    ({ code, location, notes }) => `${code} ${location?.file}:${location?.line} ${notes?.join()}`,
  );
}
const warningsOf = (files: Files) => warningsAt(writeWorkspace({ ...web, ...files }));

describe('without declared environments', () => {
  const environmentsOf = (files: Files) =>
    describeProjects(new Workspace(writeWorkspace({ ...web, ...files })))[0];

  it.each([
    ['web/values-secrets.yaml', "add 'values-secrets.yaml'"],
    ['web/values-example.yaml', 'move it to examples/'],
    ['web/values.sample.yml', 'move it to examples/'],
    ['web/values-prod.enc.yaml', "add 'values-{env}.enc.yaml'"],
    ['web/values-prod-secret.yaml', "add 'values-{env}-secret.yaml'"],
    ['web/values.sops.yaml', "add 'values.sops.yaml'"],
    ['web/values-prod.dec.yaml', "add 'values-{env}.dec.yaml'"],
  ])('%s makes no environment, and is named', (file, advice) => {
    const files = { 'web/values-prod.yaml': '', [file]: VALUES };
    expect(environmentsOf(files)).toMatchObject({ environments: ['prod'], environmentsGuessed: true });
    expect(warningsOf(files)).toEqual([expect.stringContaining(`unread-values ${file}:1`)]);
    expect(warningsOf(files)[0]).toContain(advice);
  });

  it('a folder makes an environment whatever its name', () => {
    const files = { 'web/values-prod.yaml': '', 'env/template/values.yaml': VALUES };
    expect(environmentsOf(files)).toMatchObject({ environments: ['prod', 'template'] });
  });

  it.each([
    { 'nx-manifests.yaml': 'environments: { example: {} }' },
    { 'web/nx-manifests.yaml': 'environments: [example]' },
  ])('such a name can be declared: %j', (settings) => {
    const files = { ...web, ...settings, 'web/values-example.yaml': VALUES };
    expect([dataOf(files, 'web/example'), warningsOf(files)]).toEqual([{ password: 'other' }, []]);
    expect(environmentsOf(files)).not.toHaveProperty('environmentsGuessed');
  });

  it('a word inside another is no such word', () => {
    expect(environmentsOf({ 'web/values-france.yaml': '' })?.environments).toEqual(['france']);
  });
});

describe('with dev and prod declared', () => {
  it.each([
    ['web/values-production.yaml', "there is no environment 'production': did you mean 'prod'?"],
    ['web/values-qa.yaml', "there is no environment 'qa': declare it"],
    ['web/env/prd/values.yaml', "did you mean 'prod'?"],
    ['env/prd/values.yaml', "did you mean 'prod'?"],
    ['web/secrets-prod.yaml', "add 'secrets-{env}.yaml'"],
    ['web/env/prod/secrets.enc.yaml', "add 'env/{env}/secrets.enc.yaml'"],
    ['env/prod/secrets.yaml', "add '{workspaceRoot}/env/{env}/secrets.yaml'"],
    ['web/values_prod.yaml', "add 'values_{env}.yaml'"],
    ['web/prod.yaml', "add '{env}.yaml'"],
    ['web/values/prod.yaml', "add 'values/{env}.yaml'"],
    ['web/secrets.yaml', "add 'secrets.yaml'"],
    ['web/values-prod.yaml.gotmpl', 'Helmfile template'],
    ['web/layers/patches/a.yaml', "there is no environment 'patches'"],
    ['web/layers/prod/more/a.yaml', 'move it to layers/prod/'],
  ])('%s is named', (file, advice) => {
    const warnings = warningsOf({ 'nx-manifests.yaml': DECLARED, [file]: VALUES });
    expect(warnings).toEqual([expect.stringContaining(`unread-values ${file}:1`)]);
    expect(warnings[0]).toContain(advice);
  });

  it.each<Files>([
    { 'web/ci/prod-values.yaml': VALUES },
    { 'web/charts/db/Chart.yaml': chart('db'), 'web/charts/db/values-production.yaml': VALUES },
    { 'web/values-prod.yml': VALUES, 'env/dev/values.yaml': VALUES, 'web/layers/prod/a.yaml': '' },
    { 'web/secrets.yaml': 'db-password: { description: kept in the vault }' },
    { 'web/secrets-prod.yaml': 'db-password: { description: kept in the vault }' },
    { 'web/files/prod.yaml': 'unrelated: 1' },
    { 'env/prod/values-quota.yaml': configMap('quota') },
    { 'web/values-extra.yaml': VALUES, 'web/templates/b.yaml': '{{ $_ := .Files.Get "values-extra.yaml" }}' },
    { 'web/nx-manifests.yaml': 'warnings: { unread-values: off }', 'web/values-qa.yaml': VALUES },
    {
      'nx.json':
        '{ "targetDefaults": { "manifests-prod": { "options": { "values": "web/values-tag.yaml" } } } }',
      'web/values-tag.yaml': VALUES,
    },
  ])('%j is quiet', (files) => {
    expect(warningsOf({ 'nx-manifests.yaml': DECLARED, ...files })).toEqual([]);
  });

  it('the target of a link is read', () => {
    const root = writeWorkspace({ ...web, 'nx-manifests.yaml': DECLARED, 'web/values-base.yaml': VALUES });
    writeLinks(root, { 'web/values-prod.yaml': 'values-base.yaml' });
    expect(warningsAt(root)).toEqual([]);
  });

  it('a file for an environment that the app is not in is named', () => {
    const files = { 'web/nx-manifests.yaml': 'environments: [dev]', 'web/values-prod.yaml': VALUES };
    expect(warningsOf({ 'nx-manifests.yaml': DECLARED, ...files })).toEqual([
      "unread-values web/values-prod.yaml:1 web is not in the environment 'prod'",
    ]);
  });
});

describe('with patterns of its own', () => {
  const byApp = { 'nx-manifests.yaml': `${DECLARED}values: ['{workspaceRoot}/env/{env}/{app}.yaml']` };

  it('names a pattern that matches nothing, and a file that is no longer read', () => {
    expect(warningsOf({ ...byApp, 'web/values-prod.yaml': VALUES })).toEqual([
      'unmatched-pattern nx-manifests.yaml:2 ',
      expect.stringMatching(/^unread-values web\/values-prod.yaml:1 .* add 'values-\{env\}.yaml'/),
    ]);
  });

  it('names a file of a misspelt app', () => {
    expect(warningsOf({ ...byApp, 'env/prod/web.yaml': VALUES, 'env/dev/wbe.yaml': VALUES })).toEqual([
      "unread-values env/dev/wbe.yaml:1 there is no app 'wbe'; did you mean 'web'?",
    ]);
  });

  describe('when a second app of the same name is added', () => {
    const files = {
      ...web,
      ...byApp,
      'env/prod/web.yaml': VALUES,
      'team2/web/Chart.yaml': chart('web'),
    };

    it('says to set its name', () => {
      expect(warningsOf(files)).toContainEqual(
        expect.stringMatching(/^unread-values env\/prod\/web.yaml:1 .*set 'name: web' in/),
      );
    });

    it('reads the file again once the name is set', () => {
      const named = { ...files, 'web/nx-manifests.yaml': 'name: web' };
      expect([dataOf(named, 'web/prod'), warningsOf(named)]).toEqual([{ password: 'other' }, []]);
    });
  });
});

it.each<[Files, string]>([
  [
    { 'nx-manifests.yaml': 'exclude: [startres/**]', 'starters/a.txt': '' },
    'unmatched-pattern nx-manifests.yaml:1',
  ],
  [
    { 'lib/Chart.yaml': chart('lib', { type: 'library' }), 'lib/nx-manifests.yaml': '\nnamespace: a' },
    'unused-setting lib/nx-manifests.yaml:2',
  ],
])('names a setting without effect: %j', (files, expected) => {
  expect(warningsOf(files)).toEqual([expect.stringContaining(expected)]);
});
