import { Workspace } from '@nx-manifests/workspace';
import { writeWorkspace, type Files } from '@nx-manifests/workspace/testing';
import { offeredRoots } from './deployer-files';

const GIT = 'https://git.example.com/team/deploy';
const application = (name: string, repoURL = GIT) =>
  `apiVersion: argoproj.io/v1alpha1\nkind: Application\nmetadata:\n  name: ${name}\nspec:\n  source: { repoURL: ${repoURL}, path: a }\n`;

it.each<[Files, string]>([
  [{ 'boot/dev/a.yaml': application('web'), 'boot/prod/b.yaml': application('web') }, 'boot/{env}'],
  [{ 'boot/apps/a.yaml': application('web'), 'boot/infra/a.yaml': application('dns') }, 'boot/apps'],
  [
    {
      'boot/a.yaml': application('a', 'https://charts.example.com'),
      'boot/b.yaml': application('b', 'https://charts.example.com'),
      'boot/c.yaml': application('c'),
    },
    'boot',
  ],
])('offers the root and the git repository of %j', (files, path) => {
  expect(offeredRoots(new Workspace(writeWorkspace(files)))).toEqual([
    { deployer: 'argocd', path, repository: GIT },
  ]);
});
