import { Workspace } from '@nx-manifests/workspace';
import { chart, writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { describeProjects } from '../src/list';
import { deployerHints } from '../src/unused/deployer-files';
import { workspaceWarnings } from '../src/unused/workspace-warnings';

const REPOSITORY = 'https://github.com/example/deploy';
const RELEASES = `releases: [{ argocd: argocd, repository: '${REPOSITORY}' }]`;

const application = (name: string, source: string) => `apiVersion: argoproj.io/v1alpha1
kind: Application
metadata: { name: ${name} }
spec:
  destination: { name: in-cluster, namespace: ${name} }
  source:
    repoURL: ${REPOSITORY}
    ${source}
`;

const files = {
  'argocd/web.yaml': application('web', 'path: charts/web'),
  'argocd/old.yaml': application('old', 'path: charts/web\n    targetRevision: v1'),
  'charts/web/Chart.yaml': chart('web', { dependencies: ['../base'] }),
  'charts/web/values-unlisted.yaml': '',
  'charts/base/Chart.yaml': chart('base', { type: 'library' }),
  'starter/Chart.yaml': chart('starter'),
};
const open = (more: Files) => new Workspace(writeWorkspace({ ...files, ...more }));

it('lists declared apps, the reason for each skipped one, and charts that nothing deploys', () => {
  expect(describeProjects(open({ 'nx-manifests.yaml': RELEASES }))).toMatchObject([
    { name: 'base', kind: 'library' },
    { name: 'starter', notDeployed: true },
    { name: 'argocd', kind: 'app', environments: ['default'] },
    {
      name: 'old',
      environments: [],
      skipped: [{ environment: 'default', reason: "it is pinned to the revision 'v1'" }],
    },
    { name: 'web', path: 'charts/web', dependencies: ['argocd', 'base'], declaredIn: 'argocd/web.yaml' },
  ]);
});

it('gives one warning for the skipped releases that a run selects', () => {
  const workspace = open({ 'nx-manifests.yaml': RELEASES });
  expect(workspaceWarnings(workspace)).toMatchObject([
    {
      code: 'skipped-release',
      location: { file: 'argocd/old.yaml' },
      notes: ["old (default): it is pinned to the revision 'v1'"],
    },
  ]);
  expect(workspaceWarnings(workspace, { apps: ['web'] })).toEqual([]);
});

it('offers the lines that would read Applications, until they are there', () => {
  expect(deployerHints(open({}))).toEqual([
    expect.stringContaining(`  releases:\n    - argocd: argocd\n      repository: ${REPOSITORY}`),
  ]);
  expect(deployerHints(open({ 'nx-manifests.yaml': RELEASES }))).toEqual([]);
});
