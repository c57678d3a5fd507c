import { workspaceWith, write } from '../generators/testing';
import { createDependencies } from './create-dependencies';
import { createNodes } from './create-nodes';
import { infer } from './infer';

jest.mock('./infer', () => {
  const actual = jest.requireActual('./infer');
  return { ...actual, infer: jest.fn(actual.infer) };
});

const REPOSITORY = 'https://git.example.com/deploy';

function application(name: string, path: string): Record<string, string> {
  const source = { repoURL: REPOSITORY, path };
  const resource = { apiVersion: 'argoproj.io/v1alpha1', kind: 'Application', metadata: { name } };
  return { [`argo/${name}.yaml`]: JSON.stringify({ ...resource, spec: { source, destination: {} } }) };
}

const chart = (directory: string, name: string) => ({
  [`${directory}/Chart.yaml`]: `apiVersion: v2\nname: ${name}\nversion: 1.0.0\n`,
});

const FILES = {
  'nx-manifests.yaml': `releases: [{ argocd: argo, repository: ${REPOSITORY} }]\n`,
  ...chart('charts/server', 'server'),
  ...chart('charts/common', 'common'),
  ...chart('old/api', 'api'),
  'code/shop/project.json': '{ "name": "shop" }',
  ...application('api', 'charts/server'),
  ...application('shop', 'charts/common'),
  ...application('blog', 'charts/common'),
};

async function projectsIn(workspaceRoot: string) {
  const configFiles = Object.keys(FILES).filter((file) => !file.startsWith('argo/'));
  const nodes = await createNodes[1](configFiles, {}, { workspaceRoot, nxJsonConfiguration: {} });
  const projects = nodes.flatMap(([, node]) => Object.values(node.projects));
  return Object.fromEntries(projects.map((project) => [project.name, project]));
}

it('gives each release a project of its name, with edges to its chart and to what declared it', async () => {
  const workspaceRoot = workspaceWith(FILES);
  const projects = await projectsIn(workspaceRoot);
  expect(Object.fromEntries(Object.values(projects).map(({ name, root }) => [name, root]))).toEqual({
    api: 'charts/server',
    argo: '.nx-manifests/releases/argo',
    blog: '.nx-manifests/releases/blog',
    common: 'charts/common',
    'old-api': 'old/api',
    'release-shop': '.nx-manifests/releases/shop',
  });
  expect(projects['old-api'].targets).toEqual({});
  const edges = await createDependencies({}, { projects, workspaceRoot, nxJsonConfiguration: {} });
  expect(edges.map(({ source, target }) => `${source} -> ${target}`).sort()).toEqual([
    'api -> argo',
    'blog -> argo',
    'blog -> common',
    'release-shop -> argo',
    'release-shop -> common',
  ]);
});

it('reads the declarations again only when something that they read has changed', async () => {
  const root = workspaceWith(FILES);
  const first = await projectsIn(root);
  jest.mocked(infer).mockClear();
  write(root, { 'dist/manifests/default/api/x.yaml': '' });
  expect(await projectsIn(root)).toEqual(first);
  expect(infer).not.toHaveBeenCalled();

  write(root, application('news', 'charts/common'));
  expect(await projectsIn(root)).toHaveProperty('news');
});
