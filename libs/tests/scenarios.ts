import { IMAGE } from './testing';

const ALWAYS = ['configMap', 'secret', 'deployment', 'daemonSet', 'statefulSet', 'job', 'service'];

/** Every resource's template. Its parent has the same name in lower case. */
export const TEMPLATES = [
  ...ALWAYS,
  ...[
    'cronJob',
    'hpa',
    'pdb',
    'ingress',
    'httpRoute',
    'networkPolicy',
    'serviceAccount',
    'role',
    'roleBinding',
  ],
  ...['persistentvolumeclaim', 'serviceMonitor', 'serviceMonitor.secret'],
];

export const EVERY_VALUE = `
nameOverride: Shop
fullnameOverride: ${'long-'.repeat(14)}
namePrefix: a-
nameSuffix: -b
fullnamePrefix: c-
fullnameSuffix: -d
global: {namePrefix: e-, nameSuffix: -f, fullnamePrefix: g-, fullnameSuffix: -h}
commonLabels: {team: 7, app.kubernetes.io/managed-by: argo, gone: null}
commonAnnotations: {note: "two\\nlines é\\n"}
labels: {team: web}
annotations: {reload: true}
hook: [pre-install, pre-upgrade]
replicaCount: 0
minReadySeconds: 0
revisionHistoryLimit: 2
progressDeadlineSeconds: 60
strategy: {rollingUpdate: {maxUnavailable: 0}}
updateStrategy: {type: OnDelete}
serviceName: peers
podManagementPolicy: Parallel
image: {registry: r.test, repository: shop/web, tag: '1.10', digest: 'sha256:ab', pullPolicy: Always}
containerPort: 8080
command: [sh, -c]
args: ["echo a\\n\\necho b\\n"]
env: {B: 1000000, A: 'no', C: {valueFrom: {fieldRef: {fieldPath: metadata.name}}}, D: false, E: '', F: null, G: "a\\nb"}
envFrom: [{secretRef: {name: keys}}]
lifecycle: {preStop: {exec: {command: [sleep, '5']}}}
startupProbe: {tcpSocket: {port: http}}
livenessProbe: {tcpSocket: {port: http}}
readinessProbe: {tcpSocket: {port: http}}
resources: {limits: {memory: 1Gi}}
securityContext: {runAsUser: 0, privileged: false}
volumeMounts: [{name: tmp, mountPath: /tmp}, {name: tmp, mountPath: /run}]
workingDir: /srv
podLabels: {tier: 1, app.kubernetes.io/name: ignored}
podAnnotations: {scrape: true}
podSecurityContext: {fsGroup: 2000}
imagePullSecrets: [a, {name: b}]
sidecars: [{name: proxy, image: proxy, env: [{name: A, value: b}]}]
initContainers: [{name: migrate, image: migrate}]
affinity: {nodeAffinity: {}}
automountServiceAccountToken: false
nodeSelector: {disk: ssd}
priorityClassName: high
terminationGracePeriodSeconds: 0
tolerations: [{operator: Exists}]
topologySpreadConstraints: [{maxSkew: 1, topologyKey: zone, whenUnsatisfiable: DoNotSchedule}]
volumes: [{name: tmp, emptyDir: {}}]
job: {hook: pre-upgrade, command: [migrate], restartPolicy: Never, backoffLimit: 0, completions: 2, parallelism: 2,
  ttlSecondsAfterFinished: 0, activeDeadlineSeconds: 9, suspend: true}
cronJob: {schedule: '@daily', args: [report], timeZone: Etc/UTC, startingDeadlineSeconds: 5, suspend: true, backoffLimit: 1}
service: {type: LoadBalancer, port: 81, targetPort: 8080, nodePort: 30080, annotations: {a: b}, clusterIP: '',
  extraPorts: [{name: dns, port: 53, protocol: UDP}], externalTrafficPolicy: Local, sessionAffinity: ClientIP,
  loadBalancerSourceRanges: [10.0.0.0/8]}
ingress: {className: nginx, tls: [{secretName: tls}], hosts: [a.test, {paths: [/a, {path: /b, pathType: Exact}]}]}
httpRoute: {parentRefs: [{name: edge}], hostnames: [a.test],
  rules: [{matches: [{path: {value: /a}}]}, {backendRefs: [], filters: [{type: RequestRedirect}]}]}
networkPolicy: {ingress: [{}], egress: []}
autoscaling: {enabled: true, minReplicas: 1, maxReplicas: 2, memoryUtilizationPercentage: 80, targetKind: StatefulSet,
  metrics: [{type: Pods}], behavior: {scaleDown: {stabilizationWindowSeconds: 0}}}
podDisruptionBudget: {maxUnavailable: 0, unhealthyPodEvictionPolicy: AlwaysAllow}
persistence: {size: 1Gi, storageClass: '-', accessMode: ReadWriteMany}
serviceAccount: {create: true, name: runner, annotations: {role: arn}}
rbac: {rules: [{apiGroups: [''], resources: [pods], verbs: [get]}]}
serviceMonitor: {namespace: watch, port: 9090, path: /m, scheme: https, relabelings: [{action: drop}], labels: {release: p},
  basicAuth: {enabled: true, username: bob, password: '12345678', secretName: scrape}}
`;

const OFF = [
  'job',
  'cronJob',
  'service',
  'ingress',
  'httpRoute',
  'networkPolicy',
  'autoscaling',
  'podDisruptionBudget',
]
  .concat('persistence', 'rbac', 'serviceMonitor')
  .map((key) => `${key}: {enabled: false}\n`);

/** Values for all the templates at once, and how many resources they give. */
export const SCENARIOS: readonly (readonly [name: string, values: string, count: number])[] = [
  ['every value', EVERY_VALUE, TEMPLATES.length],
  ['the fewest values', `${IMAGE}cronJob: {schedule: '@daily'}`, ALWAYS.length + 1],
  ['all switched off', IMAGE + OFF.join(''), ALWAYS.length - 2],
  [
    'defaults',
    `image: {repository: a}\ncronJob: {schedule: '@daily', command: [a], args: [b]}\nargs: [c]\nreplicaCount: 0
env: [{name: B, value: b}, {name: A, value: a}]\nports: [{containerPort: 1}]\nresources: {}\ntolerations: []
ingress: {hosts: [a.test]}\nhttpRoute: {parentRefs: [{name: edge}]}\nnetworkPolicy: {enabled: true}
autoscaling: {enabled: false}\npodDisruptionBudget: {minAvailable: 50%}\npersistence: {existingClaim: old}
serviceAccount: {create: true}\nserviceMonitor: {basicAuth: {enabled: true, existingSecret: old}}`,
    ALWAYS.length + 7,
  ],
];

/** A file for each template, so that an error names it. */
export function templateFiles(names: readonly string[] = TEMPLATES): Record<string, string> {
  return Object.fromEntries(
    names.map((name) => [`templates/${name}.yaml`, `{{ include "common.${name}" . }}`]),
  );
}

export function layerFiles(names: readonly string[] = TEMPLATES): Record<string, string> {
  const parents = names.map((name) => name.toLowerCase().replace('.', '-'));
  return Object.fromEntries(parents.map((name) => [`layers/${name}.yaml`, `$from: [${name}]`]));
}
