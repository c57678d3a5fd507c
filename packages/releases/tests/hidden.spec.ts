import { Workspace } from '@nx-manifests/workspace';
import { writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { failedRoots } from '../src/hidden';
import { selectReleases, type Selection } from '../src/select';
import { application, settings, WEB } from './argocd-testing';

const BROKEN = 'apiVersion: argoproj.io/v1alpha1\nkind: Application\nmetadata: [\n';
const web = application('web', { path: 'web' });
const perEnvironment = {
  ...settings({ argocd: 'argo/{env}' }),
  ...WEB,
  'argo/dev/web.yaml': web,
  'argo/prod/web.yaml': BROKEN,
};

function selected(files: Files, selection: Selection) {
  return selectReleases(new Workspace(writeWorkspace(files)), selection).map(
    ({ name, environment, fault }) => `${environment}/${name}${fault ? `: ${fault.message}` : ''}`,
  );
}

it('fails an app in the environment where its parent fails', () => {
  const failed = 'prod/web: argo (prod), which may declare it, fails: expected a value';
  expect(selected(perEnvironment, { apps: ['web'] })).toEqual(['dev/web', failed]);
  expect(selected(perEnvironment, { apps: ['web'], environments: ['prod'] })).toEqual([failed]);
  expect(selected(perEnvironment, { apps: ['web'], environments: ['dev'] })).toEqual(['dev/web']);
});

it('blames another failure only while the app has output there', () => {
  const other = application('other', {
    repoURL: 'https://charts.example.com',
    chart: 'a',
    targetRevision: '1.0.0',
  });
  const files = { ...perEnvironment, 'argo/prod/web.yaml': other };
  expect(selected(files, { apps: ['web'] })).toEqual(['dev/web']);
  expect(selected({ ...files, 'dist/manifests/prod/web/a.yaml': '' }, { apps: ['web'] })).toEqual([
    'dev/web',
    expect.stringContaining('prod/web: other (prod), which may declare it, fails'),
  ]);
});

it('selects a broken root that serves every environment', () => {
  const files = { ...settings({ names: '{app}-{env}' }, { environments: { prod: {} } }), ...WEB };
  const environments = ['prod'];
  expect(selected({ ...files, 'argo/a.yaml': BROKEN }, { environments })).toEqual(['default/argo']);
  expect(
    selected({ ...files, 'argo/a.yaml': application('web-prod', { path: 'web' }) }, { environments }),
  ).toEqual(['prod/web']);
});

it('names the failure that may hide an unknown app', () => {
  expect(() => selected(perEnvironment, { apps: ['shop'] })).toThrow(
    expect.objectContaining({
      diagnostic: expect.objectContaining({
        notes: expect.arrayContaining([expect.stringContaining('argo/prod/web.yaml:4')]),
      }),
    }),
  );
});

it('finds the roots that fail in their render', () => {
  const roots = failedRoots(new Workspace(writeWorkspace(perEnvironment)));
  expect(roots.map(({ error }) => error.location?.file)).toEqual(['argo/prod/web.yaml']);
});
