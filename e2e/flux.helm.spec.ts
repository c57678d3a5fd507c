import { delimiter, dirname } from 'node:path';
import { TestWorkspace } from './support/nx-workspace';

const SOURCE = '{ kind: GitRepository, name: flux-system }';

const release = (name: string, shown: string) => `apiVersion: helm.toolkit.fluxcd.io/v2
kind: HelmRelease
metadata: { name: ${name}, namespace: flux-system }
spec:
  chart: { spec: { chart: chart, sourceRef: ${SOURCE} } }
  values: { shown: "${shown}" }
`;

const variables = (region: string) => `apiVersion: v1
kind: ConfigMap
metadata: { name: vars, namespace: flux-system }
data: { REGION: ${region} }
`;

it('renders, through Nx, exactly the Flux releases whose declaration changes', () => {
  const workspace = TestWorkspace.withNx({
    'nx-manifests.yaml': 'releases: [{ flux: "clusters/{env}" }]',
    'chart/Chart.yaml': 'apiVersion: v2\nname: chart\nversion: 1.0.0',
    'chart/templates/a.yaml':
      'apiVersion: v1\nkind: ConfigMap\nmetadata: { name: a }\ndata:\n  shown: "{{ .Values.shown }}"',
    'clusters/prod/vars.yaml': variables('eu'),
    'clusters/prod/apps.yaml': `apiVersion: kustomize.toolkit.fluxcd.io/v1
kind: Kustomization
metadata: { name: apps, namespace: flux-system }
spec: { path: ./apps, sourceRef: ${SOURCE}, postBuild: { substituteFrom: [{ kind: ConfigMap, name: vars }] } }
`,
    'apps/web.yaml': release('web', 'in-${REGION}'),
    'apps/db.yaml': release('db', 'one'),
  });
  workspace.env['PATH'] = `${dirname(process.env['HELM']!)}${delimiter}${process.env['PATH']}`;
  const rendered = (...command: string[]) => {
    const run = workspace.nx(...command, '-t', 'manifests');
    expect(run).toMatchObject({ status: 0 });
    return run.rendered.map((task) => task.split(':')[0]);
  };
  expect(rendered('run-many')).toEqual(['apps-kustomization', 'clusters', 'db', 'web']);

  // The Kustomization holds the HelmRelease itself, so its output changes too.
  workspace.write({ 'apps/db.yaml': release('db', 'two') });
  expect(rendered('run-many')).toEqual(['apps-kustomization', 'db']);

  workspace.write({ 'clusters/prod/vars.yaml': variables('us') });
  expect(rendered('affected', '--files=clusters/prod/vars.yaml')).toEqual([
    'apps-kustomization',
    'clusters',
    'web',
  ]);
  expect(workspace.shown()).toEqual({ 'prod/db': 'two', 'prod/web': 'in-us' });
});
