import { parse } from 'yaml';
import { problemsOf } from '../testing';

// Each verdict is that of kube-apiserver 1.34.3, asked with dryRun=All and fieldValidation=Strict.

const resource = (apiVersion, kind, rest) => ({
  apiVersion,
  kind,
  metadata: { name: 'a' },
  ...parse(`{${rest}}`),
});
const pod = (spec) => resource('v1', 'Pod', `spec: {containers: [{name: a, image: a}], ${spec}}`);
const container = (rest) => resource('v1', 'Pod', `spec: {containers: [{name: a, image: a, ${rest}}]}`);
const volume = (source) => pod(`volumes: [{name: a, ${source}}]`);
const TEMPLATE = 'template: {metadata: {labels: {a: b}}, spec: {containers: [{name: a, image: a}]}}';
const deployment = (rest) =>
  resource('apps/v1', 'Deployment', `spec: {selector: {matchLabels: {a: b}}, ${TEMPLATE}, ${rest}}`);
const JOB =
  'jobTemplate: {spec: {template: {spec: {restartPolicy: Never, containers: [{name: a, image: a}]}}}}';
const cron = (schedule) => resource('batch/v1', 'CronJob', `spec: {schedule: '${schedule}', ${JOB}}`);
const service = (rest) => resource('v1', 'Service', `spec: {ports: [{port: 80}], ${rest}}`);
const BACKEND = '{service: {name: a, port: {number: 80}}}';
const ingress = (rest) => resource('networking.k8s.io/v1', 'Ingress', `spec: {${rest}}`);
const route = (path) => ingress(`rules: [{http: {paths: [{${path}, backend: ${BACKEND}}]}}]`);
const TARGET = 'scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: a}';
const autoscaler = (rest) =>
  resource('autoscaling/v2', 'HorizontalPodAutoscaler', `spec: {${TARGET}, maxReplicas: 3, ${rest}}`);
const rbac = (kind, rest) => resource('rbac.authorization.k8s.io/v1', kind, rest);
const binding = (kind, subject) =>
  rbac(kind, `roleRef: {kind: ClusterRole, name: a}, subjects: [${subject}]`);
const claim = (spec) => resource('v1', 'PersistentVolumeClaim', `spec: {${spec}}`);
const C = 'spec.containers.0';

test.each([
  container('args: [null], resources: {limits: {example.com/gpu: 1, hugepages-2Mi: 2Mi, cpu: 1}}'),
  container(`env: [{name: A, valueFrom: {fieldRef: {fieldPath: "metadata.labels['a']"}}}]`),
  container('livenessProbe: {exec: {command: [a]}, httpGet: null, successThreshold: 0}'),
  pod('initContainers: [{name: b, image: a, restartPolicy: Always, startupProbe: {grpc: {port: 1}}}]'),
  pod("tolerations: [{operator: Exists, value: ''}], priorityClassName: ''"),
  volume('secret: {secretName: a, defaultMode: 511, items: [{key: a, path: a/..b}]}'),
  deployment('strategy: {type: Recreate, rollingUpdate: null}'),
  deployment('strategy: {rollingUpdate: {maxSurge: 200%, maxUnavailable: 0}}'),
  ...['@every 1h', '5/10 00 ? JAN sun-SAT', '1,2, * * * *'].map(cron),
  service('externalTrafficPolicy: Local, externalIPs: [10.0.0.1], loadBalancerSourceRanges: []'),
  service('type: ExternalName, externalName: a.example.com.'),
  route('pathType: ImplementationSpecific'),
  rbac('ClusterRole', 'rules: [{nonResourceURLs: [/a], verbs: [get]}]'),
  binding('RoleBinding', "{kind: ServiceAccount, name: a, apiGroup: ''}"),
  resource('v1', 'Secret', "type: kubernetes.io/tls, data: {tls.crt: ''}, stringData: {tls.key: ''}"),
  claim("accessModes: [ReadWriteOnce], storageClassName: '', resources: {requests: {storage: 1Gi}}"),
])('accepts %j', (valid) => expect(problemsOf(valid)).toEqual([]));

test.each([
  [container('env: [{name: A=b}]'), `invalid-name ${C}.env.0.name`],
  [pod('securityContext: {runAsUser: 3000000000}'), 'invalid-value spec.securityContext.runAsUser'],
  [resource('v1', 'ConfigMap', 'data: {a: b}, binaryData: {a: YQ==}'), 'duplicate-entry binaryData.a'],
  [container('env: [null]'), `missing-field ${C}.env.0.name`],
  [container('envFrom: [{prefix: A}]'), `missing-field ${C}.envFrom.0`],
  [container('envFrom: [{secretRef: {name: A_b}}]'), `invalid-name ${C}.envFrom.0.secretRef.name`],
  [
    container('env: [{name: A, valueFrom: {fieldRef: {fieldPath: status.podIp}}}]'),
    `invalid-value ${C}.env.0.valueFrom.fieldRef.fieldPath`,
  ],
  [container('resources: {limits: {memroy: 1Gi}}'), `invalid-name ${C}.resources.limits.memroy`],
  [container('readinessProbe: {periodSeconds: 5}'), `missing-field ${C}.readinessProbe`],
  [container('readinessProbe: {httpget: {port: 80}}'), `unknown-field ${C}.readinessProbe.httpget`],
  [container("readinessProbe: {httpGet: {port: ''}}"), `missing-field ${C}.readinessProbe.httpGet.port`],
  [container('readinessProbe: {httpGet: {path: /}}'), `missing-field ${C}.readinessProbe.httpGet.port`],
  [
    container('livenessProbe: {grpc: {port: 1}, successThreshold: 2}'),
    `invalid-value ${C}.livenessProbe.successThreshold`,
  ],
  [
    container('securityContext: {privileged: true, allowPrivilegeEscalation: false}'),
    `invalid-value ${C}.securityContext.allowPrivilegeEscalation`,
  ],
  [
    pod('initContainers: [{name: b, image: a, startupProbe: {grpc: {port: 1}}}]'),
    'invalid-value spec.initContainers.0.startupProbe',
  ],
  [pod('tolerations: [{key: a, operator: Exists, value: b}]'), 'invalid-value spec.tolerations.0.value'],
  [pod("runtimeClassName: ''"), 'invalid-value spec.runtimeClassName'],
  [volume('configMap: {name: a, defaultMode: 644}'), 'invalid-value spec.volumes.0.configMap.defaultMode'],
  [deployment('strategy: {type: Recreate, rollingUpdate: {}}'), 'invalid-value spec.strategy.rollingUpdate'],
  [
    deployment("strategy: {rollingUpdate: {maxSurge: '1'}}"),
    'invalid-value spec.strategy.rollingUpdate.maxSurge',
  ],
  [
    deployment('strategy: {rollingUpdate: {maxSurge: 0%, maxUnavailable: 0}}'),
    'invalid-value spec.strategy.rollingUpdate.maxUnavailable',
  ],
  ...['0 0 * * 7', '0 0 0 * * *', '60 * * * *', '@reboot'].map((text) => [
    cron(text),
    'invalid-value spec.schedule',
  ]),
  [service('externalTrafficPolicy: Cluster'), 'invalid-value spec.externalTrafficPolicy'],
  [service('type: LoadBalancer, clusterIP: None'), 'invalid-value spec.type'],
  [service('type: ExternalName'), 'missing-field spec.externalName'],
  [ingress(`defaultBackend: ${BACKEND}, ingressClassName: ''`), 'invalid-value spec.ingressClassName'],
  [
    ingress('defaultBackend: {service: {name: a, port: {}}}'),
    'missing-field spec.defaultBackend.service.port',
  ],
  [route('pathType: Prefix, path: api'), 'invalid-value spec.rules.0.http.paths.0.path'],
  [autoscaler('minReplicas: 4'), 'invalid-value spec.minReplicas'],
  [autoscaler('metrics: [{type: Resource}]'), 'missing-field spec.metrics.0.resource'],
  [rbac('Role', 'rules: [{resources: [pods], verbs: [get]}]'), 'missing-field rules.0.apiGroups'],
  [binding('ClusterRoleBinding', '{kind: ServiceAccount, name: a}'), 'missing-field subjects.0.namespace'],
  [binding('RoleBinding', '{kind: Serviceaccount, name: a}'), 'invalid-value subjects.0.kind'],
  [resource('v1', 'Secret', 'type: kubernetes.io/tls, stringData: {tls.crt: a}'), 'missing-field data'],
  [claim('accessModes: [ReadWriteOnce], resources: {}'), 'missing-field spec.resources.requests'],
  [
    resource(
      'policy/v1',
      'PodDisruptionBudget',
      'spec: {selector: {matchExpressions: [{key: a, operator: In}]}}',
    ),
    'missing-field spec.selector.matchExpressions.0.values',
  ],
])('refuses %j', (broken, problem) => expect(problemsOf(broken)).toEqual([problem]));
