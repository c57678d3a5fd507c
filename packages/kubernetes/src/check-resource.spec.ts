import fc from 'fast-check';
import { parse } from 'yaml';
import { seededRuns } from '../../../tools/seeded-runs';
import { crdOf, problemsOf, thing } from './testing';

const resource = (apiVersion, kind, rest, name = 'a') =>
  `{apiVersion: ${apiVersion}, kind: ${kind}, metadata: {name: '${name}'}, ${rest}}`;
const pod = (container, spec = '') =>
  resource('v1', 'Pod', `spec: {containers: [{name: a, image: a, ${container}}], ${spec}}`);
const workload = (kind, selector, container = '', rest = '') =>
  resource(
    'apps/v1',
    kind,
    `spec: {selector: ${selector}, template: {metadata: {labels: {app: a}}, spec: {containers: [{name: a, image: a, ${container}}]}}, ${rest}}`,
  );
const CONTAINER = 'spec.containers.0';
const MOUNT = 'volumeMounts: [{name: data, mountPath: /d}]';

test.each([
  pod('resources: {limits: {cpu: 0.5, memory: 1e9}, requests: {cpu: 500m, memory: null}}'),
  pod("env: null, imagePullPolicy: ''", 'affinity: null'),
  pod('env: [{name: A, value: a}, {name: A, value: ""}]'),
  pod('ports: [{containerPort: 53}, {containerPort: 53, protocol: UDP}]'),
  pod('', 'hostnameOverride: new, tolerations: [{key: a, operator: Gt, value: "1"}]'),
  workload(
    'StatefulSet',
    '{matchLabels: {app: a}}',
    MOUNT,
    'volumeClaimTemplates: [{metadata: {name: data}, spec: {accessModes: [ReadWriteOnce], resources: {requests: {storage: 1Gi}}}}]',
  ),
  resource('rbac.authorization.k8s.io/v1', 'RoleBinding', 'roleRef: {kind: Role, name: a}', 'system:A'),
  resource('v1', 'Service', 'spec: {clusterIP: None}, status: {loadBalancer: {}}'),
])('accepts %s', (text) => expect(problemsOf(text)).toEqual([]));

test.each([
  [pod('resources: {limits: {memory: 512mb}}'), `invalid-value ${CONTAINER}.resources.limits.memory`],
  [
    pod('resources: {limits: {cpu: 1}, requests: {cpu: 1100m}}'),
    `invalid-value ${CONTAINER}.resources.requests.cpu`,
  ],
  [pod('env: [{name: A, value: 1}]'), `wrong-type ${CONTAINER}.env.0.value`],
  [pod('imagePullPolicy: always'), `invalid-value ${CONTAINER}.imagePullPolicy`],
  [pod('constructor: 1'), `unknown-field ${CONTAINER}.constructor`],
  [pod('ports: [{name: prometheus-metrics, containerPort: 1}]'), `invalid-name ${CONTAINER}.ports.0.name`],
  [pod('ports: [{containerPort: 70000}]'), `invalid-value ${CONTAINER}.ports.0.containerPort`],
  [pod('livenessProbe: {httpGet: {port: "80"}}'), `invalid-name ${CONTAINER}.livenessProbe.httpGet.port`],
  [pod(MOUNT), `missing-volume ${CONTAINER}.volumeMounts.0.name`],
  [pod('', 'volumes: [{name: a}, {name: a}]'), 'duplicate-entry spec.volumes.1'],
  [pod('', 'initContainers: [{name: a, image: a}]'), 'duplicate-entry spec.initContainers.0'],
  [workload('Deployment', '{matchLabels: {app: b}}'), 'selector-mismatch spec.selector.matchLabels.app'],
  [
    workload('DaemonSet', '{matchExpressions: [{key: app, operator: NotIn, values: [a]}]}'),
    'selector-mismatch spec.selector.matchExpressions.0',
  ],
  [resource('v1', 'Secret', 'data: {a: plain text}'), 'invalid-value data.a'],
  [resource('v1', 'ConfigMap', '', 'Upper'), 'invalid-name metadata.name'],
  [resource('v1', 'Deployment', ''), 'unknown-kind apiVersion'],
  [resource('app/v1', 'Deployment', ''), 'unknown-kind apiVersion'],
  [resource('apps/v1', 'Deploymnet', ''), 'unknown-kind kind'],
  [resource('example.com/v1', 'Thing', ''), 'missing-schema'],
])('refuses %s', (text, problem) => expect(problemsOf(text)).toEqual([problem]));

test.each([
  ['policy/v1beta1', '1.20.0', []],
  ['policy/v1beta1', 'v1.24.3-eks', ['deprecated-api apiVersion']],
  ['policy/v1beta1', '1.25', ['removed-api apiVersion']],
  ['policy/v1', '1.20.0', ['unknown-kind apiVersion']],
])('a budget of %s on Kubernetes %s', (apiVersion, kubeVersion, problems) => {
  const budget = resource(apiVersion, 'PodDisruptionBudget', 'spec: {minAvailable: 1}');
  expect(problemsOf(budget, { kubeVersion })).toEqual(problems);
});

describe('custom resources', () => {
  const port = {
    type: 'object',
    required: ['port'],
    properties: { port: { type: 'integer', maximum: 9 }, protocol: { type: 'string', default: 'TCP' } },
  };
  const ports = {
    type: 'array',
    items: port,
    'x-kubernetes-list-type': 'map',
    'x-kubernetes-list-map-keys': ['port', 'protocol'],
  };
  const open = { type: 'object', 'x-kubernetes-preserve-unknown-fields': true };
  const either = { ...open, oneOf: [{ required: ['a'] }, { required: ['b'] }] };

  test.each([
    [port, { port: 1, protocol: null }, []],
    [port, { port: null }, ['missing-field spec.port']],
    [port, { port: 10, x: 1 }, ['invalid-value spec.port', 'unknown-field spec.x']],
    [ports, [{ port: 1 }, { port: 1, protocol: 'TCP' }], ['duplicate-entry spec.1']],
    [either, { a: 1, c: 1 }, []],
    [either, { a: 1, b: 1 }, ['invalid-value spec']],
    [{ ...open, 'x-kubernetes-embedded-resource': true }, { apiVersion: 'v1' }, ['missing-field spec.kind']],
    [{ 'x-kubernetes-int-or-string': true }, true, ['wrong-type spec']],
    [{ type: 'string', pattern: '(?i)^a\\z' }, 'A', []],
    [{ type: 'string', pattern: '^a$' }, 'b', ['invalid-value spec']],
  ])('%j with %j', (schema, spec, problems) => {
    expect(problemsOf(crdOf(schema))).toEqual([]);
    expect(problemsOf(thing(spec), { crds: [crdOf(schema)] })).toEqual(problems);
  });

  test('a version that the CRD does not serve is refused', () => {
    expect(problemsOf(thing({}), { crds: [crdOf(open, { name: 'v2' })] })).toEqual([
      'unknown-kind apiVersion',
    ]);
  });

  test('an OpenAPI document gives schemas too', () => {
    const names = [{ group: 'example.com', version: 'v1', kind: 'Thing' }];
    const Thing = {
      type: 'object',
      properties: { spec: { $ref: '#/definitions/port' } },
      'x-kubernetes-group-version-kind': names,
    };
    const crds = [{ swagger: '2.0', definitions: { Thing, port } }];
    expect(problemsOf(thing({ port: 'a' }), { crds })).toEqual(['wrong-type spec.port']);
  });

  test.each([
    [{ type: 'strign' }, 'type'],
    [{ type: 'array' }, 'items'],
    [{ type: 'string', pattern: '(?=a)' }, 'pattern'],
    [{ type: 'integer', default: 'a' }, 'default'],
    [{ ...ports, 'x-kubernetes-list-map-keys': ['name'] }, 'x-kubernetes-list-map-keys.0'],
  ])('a CRD with %j is refused', (schema, field) => {
    expect(problemsOf(crdOf(schema))).toEqual([
      `invalid-crd spec.versions.0.schema.openAPIV3Schema.properties.spec.${field}`,
    ]);
  });
});

describe('a valid resource that is broken in one place', () => {
  const VALID = [
    workload(
      'Deployment',
      '{matchLabels: {app: a}}',
      `env: [{name: A, valueFrom: {secretKeyRef: {name: a, key: b}}}], ports: [{name: http, containerPort: 80}], args: [a],
       readinessProbe: {httpGet: {path: /, port: http}, periodSeconds: 5}, securityContext: {runAsNonRoot: true}`,
      'replicas: 2, strategy: {rollingUpdate: {maxSurge: 25%}}',
    ),
    resource('v1', 'Service', 'spec: {type: NodePort, ports: [{port: 80, targetPort: http, protocol: TCP}]}'),
    resource(
      'networking.k8s.io/v1',
      'Ingress',
      'spec: {rules: [{host: a.b, http: {paths: [{path: /, pathType: Prefix, backend: {service: {name: a, port: {number: 80}}}}]}}]}',
    ),
    resource(
      'batch/v1',
      'CronJob',
      'spec: {schedule: "@daily", suspend: false, jobTemplate: {spec: {template: {spec: {restartPolicy: Never, containers: [{name: a, image: a}]}}}}}',
    ),
    resource(
      'autoscaling/v2',
      'HorizontalPodAutoscaler',
      'spec: {maxReplicas: 3, scaleTargetRef: {kind: Deployment, name: a}}',
    ),
  ].map((text) => parse(text));
  const REQUIRED =
    /(containers|containers\.0\.(name|image)|env\.0\.name|Ref\.(key|name|kind)|containerPort|(ports\.0|httpGet)\.port|pathType|backend|service\.name|schedule|jobTemplate|template|selector|maxReplicas|metadata\.name)$/;

  const pathsIn = (value, path = []) =>
    typeof value === 'object'
      ? Object.keys(value).flatMap((key) => [[...path, key], ...pathsIn(value[key], [...path, key])])
      : [];
  const fields = VALID.flatMap((valid) =>
    pathsIn(valid)
      .filter((path) => /^(spec|metadata)$/.test(path[0]))
      .map((path) => ({ valid, path })),
  );

  function expectFound(candidates, code, damage) {
    const property = fc.property(fc.constantFrom(...candidates), ({ valid, path }) => {
      const broken = structuredClone(valid);
      const key = damage(
        path.slice(0, -1).reduce((value, step) => value[step], broken),
        path.at(-1),
      );
      expect(problemsOf(broken)).toContain(`${code} ${[...path.slice(0, -1), key].join('.')}`);
    });
    fc.assert(property, seededRuns(200));
  }

  test('has no problem before', () => expect(VALID.flatMap((valid) => problemsOf(valid))).toEqual([]));

  test('by a misspelt key', () => {
    const named = fields.filter(({ path }) => !/^(\d+|app)$/.test(path.at(-1)));
    expectFound(named, 'unknown-field', (owner, key) => {
      owner[`${key}x`] = owner[key];
      delete owner[key];
      return `${key}x`;
    });
  });

  test('by a wrong type', () => {
    expectFound(fields, 'wrong-type', (owner, key) => {
      owner[key] = typeof owner[key] === 'boolean' ? 'yes' : true;
      return key;
    });
  });

  test('by a missing field', () => {
    expectFound(
      fields.filter(({ path }) => REQUIRED.test(path.join('.'))),
      'missing-field',
      (owner, key) => {
        delete owner[key];
        return key;
      },
    );
  });
});
