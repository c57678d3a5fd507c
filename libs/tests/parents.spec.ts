import { layerFiles, SCENARIOS, templateFiles } from './scenarios';
import { IMAGE, renderFiles, validate } from './testing';

it.each(SCENARIOS)('templates and parents give equal, valid resources from %s', (_name, values, count) => {
  const templated = renderFiles(values, templateFiles());
  expect(Object.keys(templated)).toHaveLength(count);
  expect(renderFiles(values, layerFiles())).toEqual(templated);
  Object.values(templated).forEach(validate);
});

describe.each([
  ['deployment', '', "value 'image.repository' is required"],
  ['cronJob', IMAGE, "value 'cronJob.schedule' is required"],
  ['hpa', 'autoscaling: {enabled: true}', "value 'autoscaling.maxReplicas' is required"],
  [
    'pdb',
    'podDisruptionBudget: {enabled: true}',
    "exactly one of the values 'podDisruptionBudget.minAvailable' and",
  ],
  ['pdb', 'podDisruptionBudget: {minAvailable: 0, maxUnavailable: 0}', 'exactly one of'],
  ['ingress', 'ingress: {enabled: true, hosts: []}', "value 'ingress.hosts' is required"],
  ['httpRoute', 'httpRoute: {enabled: true}', "value 'httpRoute.parentRefs' is required"],
  ['persistentvolumeclaim', 'persistence: {enabled: true}', "value 'persistence.size' is required"],
  ['role', 'rbac: {enabled: true}', "value 'rbac.rules' is required"],
  [
    'roleBinding',
    'rbac: {enabled: true}',
    "value 'serviceAccount.create' or 'serviceAccount.name' is required",
  ],
  [
    'serviceMonitor.secret',
    'serviceMonitor: {basicAuth: {enabled: true, username: a}}',
    "value 'serviceMonitor.basicAuth.password' is required",
  ],
])('%s with %j', (name, values, message) => {
  it.each([templateFiles, layerFiles])('names what is missing in %p', (filesOf) => {
    expect(() => renderFiles(values, filesOf([name]))).toThrow(message);
  });
});

it('lets a document choose its name and values, and merge into the container by name', () => {
  const files = renderFiles(`${IMAGE}env: {A: a}\nworker: {replicaCount: 5}`, {
    'layers/worker.yaml': `
$from: [deployment]
$def:
  name: \${{ fullname }}-worker
  appName: worker
  pod: \${{ values.worker }}
spec: {template: {spec: {containers: {web: {env: {B: 2}, ports: {http: null}}}}}}`,
  });
  expect(Object.keys(files['deployment-blue-web-worker.yaml']!)).toEqual([
    'apiVersion',
    'kind',
    'metadata',
    'spec',
  ]);
  const { spec } = files['deployment-blue-web-worker.yaml']!;
  expect(spec).toMatchObject({
    replicas: 5,
    selector: { matchLabels: { 'app.kubernetes.io/name': 'worker' } },
  });
  expect(spec.template.spec.containers).toEqual([
    {
      name: 'web',
      image: 'shop/web:v2',
      ports: [],
      env: [
        { name: 'A', value: 'a' },
        { name: 'B', value: '2' },
      ],
    },
  ]);
});
