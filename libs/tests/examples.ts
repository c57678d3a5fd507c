import { IMAGE } from './testing';

export interface Example {
  readonly name: string;
  readonly template: string;
  readonly values?: string;
  /** The resources, as YAML. */
  readonly expected: string;
}

const SELECTOR = 'app.kubernetes.io/name: web, app.kubernetes.io/instance: blue';
const LABELS = `${SELECTOR}, app.kubernetes.io/managed-by: Helm, app.kubernetes.io/version: '4.5', helm.sh/chart: web-1.2.0-rc.1_77`;
const META = `name: blue-web, labels: {${LABELS}}`;
const CONTAINER = "name: web, image: 'shop/web:v2'";
const PORT = 'ports: [{name: http, containerPort: 80}]';

const resource = (apiVersion: string, kind: string, body = '', metadata = META): string =>
  `{apiVersion: ${apiVersion}, kind: ${kind}, metadata: {${metadata}}, ${body}}`;
const pod = (spec: string, account = 'default'): string =>
  `{metadata: {labels: {${SELECTOR}}}, spec: {serviceAccountName: ${account}, ${spec}}}`;
const deployment = (podTemplate: string, replicas = 'replicas: 1,'): string =>
  resource(
    'apps/v1',
    'Deployment',
    `spec: {${replicas} selector: {matchLabels: {${SELECTOR}}}, template: ${podTemplate}}`,
  );
const service = (spec: string, metadata = META): string =>
  resource('v1', 'Service', `spec: {type: ClusterIP, ${spec}}`, metadata);
const ingressPath = (path: string, type: string, port: number): string =>
  `{path: ${path}, pathType: ${type}, backend: {service: {name: blue-web, port: {number: ${port}}}}}`;
const HTTP = 'ports: [{name: http, port: 80, targetPort: http, protocol: TCP}]';

/** A part, printed into a document of its own so that it can be compared. */
const part = (name: string, text: string, expected: string, values?: string): Example => ({
  name,
  values,
  template: `kind: Part\npart: ${text}`,
  expected: `{kind: Part, part: ${expected}}`,
});
const text = (name: string, expected: string, values = '', argument = '.'): Example =>
  part(
    `${name} with ${values || 'no values'}`,
    `{{ include "common.${name}" ${argument} | quote }}`,
    expected,
    values,
  );
const block = (name: string, argument: string, expected: string, values?: string): Example =>
  part(`${name} ${argument}`, `{{ include "common.${name}" ${argument} | nindent 2 }}`, expected, values);

const twoServices = (args: string, top: string): string => `
{{- template "common.service" (list . ${args} "admin") -}}
{{- define "admin" -}}
metadata:
  name: {{ template "common.fullname" ${top} }}-admin # a comment
  labels: {role: admin}
spec:
  ports: [{name: admin, port: 81, targetPort: 9000}]
  selector: {role: admin}
{{- end -}}
---
{{ template "common.service" (list . ${args} "comments") -}}
{{- define "comments" -}}
## Nothing yet.
{{- end -}}`;
const TWO_SERVICES = `${service(
  `ports: [{name: admin, port: 81, targetPort: 9000}], selector: {${SELECTOR}, role: admin}`,
  `name: blue-web-admin, labels: {${LABELS}, role: admin}`,
)}\n---\n${service(`${HTTP}, selector: {${SELECTOR}}`)}`;

const MONITOR = `serviceMonitor: {enabled: true, namespace: watch, port: 9090, path: /stats, interval: 10s,
  scrapeTimeout: 5s, basicAuth: {enabled: true, username: bob, password: 1234567}}`;
const AFFIXES = (key: string): string =>
  `{${key}Override: x, ${key}Prefix: b-, ${key}Suffix: -c, global: {${key}Prefix: a-, ${key}Suffix: -d}}`;

export const EXAMPLES: readonly Example[] = [
  {
    name: 'two services, with value arguments',
    template: twoServices('.Values.service', '(first .)'),
    values: 'service: {type: ClusterIP, port: 80}',
    expected: TWO_SERVICES,
  },
  { name: 'two services, without value arguments', template: twoServices('', '.'), expected: TWO_SERVICES },
  ...['configMap', 'configmap'].map((name) => ({
    name,
    template: `{{- include "common.${name}" (list . "data") }}
{{- define "data" -}}
data:
  colour: red
  motd: |-
    {{ .Files.Get "motd.txt" }}
{{- end }}`,
    expected: resource('v1', 'ConfigMap', 'data: {colour: red, motd: Welcome.}'),
  })),
  {
    name: 'secret',
    template: `{{- include "common.secret" (list . "data") }}
{{- define "data" }}data: {motd: {{ .Files.Get "motd.txt" | b64enc }}}{{ end }}`,
    expected: resource('v1', 'Secret', 'type: Opaque, data: {motd: V2VsY29tZS4K}'),
  },
  {
    name: 'cronJob',
    template: '{{ include "common.cronJob" (list . .Values.nightly .Values .Values.serviceAccount) }}',
    values: `${IMAGE}livenessProbe: {tcpSocket: {port: 80}}
nightly: {schedule: '*/5 * * * *', concurrencyPolicy: Forbid, failedJobsHistoryLimit: 0,
  successfulJobsHistoryLimit: 2, suspend: false, activeDeadlineSeconds: 1000000}`,
    expected: resource(
      'batch/v1',
      'CronJob',
      `spec: {schedule: '*/5 * * * *', concurrencyPolicy: Forbid, failedJobsHistoryLimit: 0,
        successfulJobsHistoryLimit: 2, suspend: false, jobTemplate: {metadata: {labels: {${SELECTOR}}},
        spec: {activeDeadlineSeconds: 1000000, template: ${pod(`restartPolicy: OnFailure, containers: [{${CONTAINER}}]`)}}}}`,
    ),
  },
  {
    name: 'deployment under an autoscaler',
    template: '{{ include "common.deployment" (list . .Values .Values.autoscaling .Values.serviceAccount) }}',
    values: `${IMAGE}replicaCount: 3\nautoscaling: {enabled: true}\nserviceAccount: {create: true}`,
    expected: deployment(pod(`containers: [{${CONTAINER}, ${PORT}}]`, 'blue-web'), ''),
  },
  {
    name: 'deployment with a container, with value arguments',
    template: `{{- include "common.deployment" (list . .Values .Values.autoscaling "outer") }}
{{- define "outer" -}}
## A comment.
{{- $top := first . }}
spec:
  template:
    spec:
      containers:
      - {{- include "common.container" (list $top (index . 1) "inner") | nindent 8 }}
{{- end }}
{{- define "inner" -}}
ports: [{name: http, containerPort: 8080, protocol: TCP}]
livenessProbe: {httpGet: {path: /, port: http}}
{{- end }}`,
    values: `{replicaCount: 0, image: {repository: shop/web, tag: v2, pullPolicy: Always}, serviceAccount: {create: true},
      securityContext: {runAsUser: 1000680000}, resources: {limits: {cpu: 1}}}`,
    expected: deployment(
      pod(
        `containers: [{${CONTAINER}, imagePullPolicy: Always, ports: [{name: http, containerPort: 8080, protocol: TCP}],
          livenessProbe: {httpGet: {path: /, port: http}}, securityContext: {runAsUser: 1000680000}, resources: {limits: {cpu: 1}}}]`,
        'blue-web',
      ),
      'replicas: 0,',
    ),
  },
  {
    name: 'deployment with a container, variables and volumes, without value arguments',
    template: `{{- template "common.deployment" (list . "outer") -}}
{{- define "outer" -}}
spec:
  replicas: {{ .Values.pods }}
  template:
    spec:
      containers:
      - {{ template "common.container" (list . "inner") }}
      volumes:
      - {{ template "common.volume.configMap" (list "settings" "web-settings") }}
      - {{ template "common.volume.pvc" (list "a" "own" .Values.persistence) }}
      - {{ template "common.volume.pvc" (list "b" "own" (dict "enabled" false)) }}
      - {{ template "common.volume.pvc" (list "c" "own" (dict "enabled" true "existingClaim" "old")) }}
{{- end -}}
{{- define "inner" -}}
env:
- {{ template "common.envvar.value" (list "PODS" .Values.pods) }}
- {{ template "common.envvar.secret" (list "TOKEN" "api" "token") }}
{{- end -}}`,
    values: `${IMAGE}pods: 4\npersistence: {enabled: true}`,
    expected: deployment(
      pod(`containers: [{${CONTAINER}, ${PORT},
          env: [{name: PODS, value: '4'}, {name: TOKEN, valueFrom: {secretKeyRef: {name: api, key: token}}}]}],
        volumes: [{name: settings, configMap: {name: web-settings}}, {name: a, persistentVolumeClaim: {claimName: own}},
          {name: b, emptyDir: {}}, {name: c, persistentVolumeClaim: {claimName: old}}]`),
      'replicas: 4,',
    ),
  },
  {
    name: 'hpa',
    template: '{{ include "common.hpa" (list . .Values.autoscaling) }}',
    values:
      'autoscaling: {enabled: true, minReplicas: 2, maxReplicas: 9, cpuUtilizationPercentage: 60, memoryUtilizationPercentage: 80}',
    expected: resource(
      'autoscaling/v2',
      'HorizontalPodAutoscaler',
      `spec: {minReplicas: 2, maxReplicas: 9, scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: blue-web}, metrics: [
        {type: Resource, resource: {name: cpu, target: {type: Utilization, averageUtilization: 60}}},
        {type: Resource, resource: {name: memory, target: {type: Utilization, averageUtilization: 80}}}]}`,
    ),
  },
  {
    name: 'ingress with paths',
    template: '{{ include "common.ingress" (list . .Values.ingress .Values.service) }}',
    values: `service: {port: 81}
ingress: {enabled: true, annotations: {acme: true}, tls: [{secretName: tls, hosts: [a.test]}],
  hosts: [{host: a.test, paths: [{path: /api, pathType: Exact}]}]}`,
    expected: resource(
      'networking.k8s.io/v1',
      'Ingress',
      `spec: {tls: [{secretName: tls, hosts: [a.test]}], rules: [{host: a.test, http: {paths: [${ingressPath('/api', 'Exact', 81)}]}}]}`,
      `${META}, annotations: {acme: 'true'}`,
    ),
  },
  {
    name: 'ingress with plain hosts and empty overrides',
    template: '{{- template "common.ingress" (list . "none") -}}{{- define "none" -}}{{- end -}}',
    values: "ingress: {hosts: ['*.a.test']}",
    expected: resource(
      'networking.k8s.io/v1',
      'Ingress',
      `spec: {rules: [{host: '*.a.test', http: {paths: [${ingressPath('/', 'Prefix', 80)}]}}]}`,
    ),
  },
  ...['minAvailable: 2', 'maxUnavailable: 0', 'maxUnavailable: 25%'].map((limit) => ({
    name: `pdb with ${limit}`,
    template: '{{ include "common.pdb" (list . .Values.podDisruptionBudget .Values .Values.autoscaling) }}',
    values: `podDisruptionBudget: {${limit}}`,
    expected: resource(
      'policy/v1',
      'PodDisruptionBudget',
      `spec: {${limit}, selector: {matchLabels: {${SELECTOR}}}}`,
    ),
  })),
  {
    name: 'serviceAccount',
    template: '{{ include "common.serviceAccount" (list . .Values.serviceAccount) }}',
    values: 'serviceAccount: {create: true, annotations: {}, name: }',
    expected: resource('v1', 'ServiceAccount'),
  },
  {
    name: 'serviceMonitor',
    template: '{{ include "common.serviceMonitor" (list . .Values.serviceMonitor) }}',
    values: MONITOR,
    expected: resource(
      'monitoring.coreos.com/v1',
      'ServiceMonitor',
      `spec: {namespaceSelector: {matchNames: [retail]}, selector: {matchLabels: {${SELECTOR}}},
        endpoints: [{targetPort: 9090, path: /stats, interval: 10s, scrapeTimeout: 5s,
          basicAuth: {username: {name: blue-web, key: username}, password: {name: blue-web, key: password}}}]}`,
      `${META}, namespace: watch`,
    ),
  },
  {
    name: 'serviceMonitor.secret',
    template: '{{ include "common.serviceMonitor.secret" (list . .Values.serviceMonitor) }}',
    values: MONITOR,
    expected: resource(
      'v1',
      'Secret',
      'type: Opaque, data: {username: Ym9i, password: MTIzNDU2Nw==}',
      `${META}, namespace: watch`,
    ),
  },
  {
    name: 'persistentvolumeclaim',
    template: '{{ template "common.persistentvolumeclaim" (list .) }}',
    values: 'persistence: {enabled: true, storageClass: ssd, accessMode: ReadWriteMany, size: 2Gi}',
    expected: resource(
      'v1',
      'PersistentVolumeClaim',
      'spec: {accessModes: [ReadWriteMany], storageClassName: ssd, resources: {requests: {storage: 2Gi}}}',
    ),
  },
  {
    name: 'overrides of false, 0, "" and null win, and a key left empty does not',
    template: `{{ include "common.deployment" (list . "less") }}
{{- define "less" }}
metadata:
  labels:
spec:
  replicas: 0
  template:
    spec: {automountServiceAccountToken: false, priorityClassName: "", nodeSelector: null}
{{- end }}`,
    values: `${IMAGE}replicaCount: 3\nautomountServiceAccountToken: true\npriorityClassName: high\nnodeSelector: {a: b}`,
    expected: deployment(
      pod(
        `automountServiceAccountToken: false, priorityClassName: '', containers: [{${CONTAINER}, ${PORT}}]`,
      ),
      'replicas: 0,',
    ),
  },

  block(
    'pod.template',
    '(list . .Values .Values.serviceAccount)',
    `{metadata: {labels: {${SELECTOR}, tier: '1'}, annotations: {scrape: 'true'}}, spec: {serviceAccountName: default,
      imagePullSecrets: [{name: a}, {name: b}], securityContext: {fsGroup: 0}, nodeSelector: {disk: ssd}, priorityClassName: high,
      affinity: {nodeAffinity: {}}, tolerations: [{operator: Exists}], containers: [{${CONTAINER}, ${PORT}}]}}`,
    `${IMAGE}imagePullSecrets: [a, {name: b}]\npodAnnotations: {scrape: true}\npodSecurityContext: {fsGroup: 0}
nodeSelector: {disk: ssd}\naffinity: {nodeAffinity: {}}\ntolerations: [{operator: Exists}]\npriorityClassName: high
podLabels: {tier: 1, app.kubernetes.io/name: other}`,
  ),
  ...[
    ['{repository: a}', 'a:4.5'],
    ['{repository: a, tag: 7304518}', 'a:7304518'],
    ["{registry: r.test, repository: a, digest: 'sha256:ab'}", 'r.test/a@sha256:ab'],
  ].map(([image, expected]) =>
    block('container', '(list .)', `{name: web, image: '${expected}'}`, `ports: []\nimage: ${image}`),
  ),
  block('metadata', '(list .)', `{${META}}`),
  block(
    'metadata',
    '(dict "top" . "metadata" .Values.own)',
    `{metadata: {name: blue-web, labels: {${LABELS}, a: b}, annotations: {c: d, helm.sh/hook: pre-upgrade}}}`,
    'own: {name: unused, labels: {a: b}, annotations: {c: d}, hook: pre-upgrade}',
  ),
  block(
    'metadata',
    '(dict "top" . "metadata" .Values.none "fullnameOverride" "other")',
    `{metadata: {name: other, labels: {${LABELS}}}}`,
  ),
  block('labels', '.', `{${LABELS}}`),
  block('labels.standard', '.', `{${LABELS}}`),
  block('selectorLabels', '.', `{${SELECTOR}}`),
  block('labelize', '(dict "a" "1" "b" 2 "on" true)', "{a: '1', b: '2', 'on': 'true'}"),
  block('hook', '"pre-install,pre-upgrade"', "{helm.sh/hook: 'pre-install,pre-upgrade'}"),
  text('chart', 'web-1.2.0-rc.1_77'),
  text('chartref', 'web-1.2.0-rc.1_77'),
  text('name', 'web'),
  text('name', 'a-b-x-c-d', AFFIXES('name')),
  text('name', 'a'.repeat(63), `nameOverride: ${'a'.repeat(70)}`),
  text('fullname', 'blue-web'),
  text('fullname', 'a-b-x-c-d', AFFIXES('fullname')),
  text('fullname', 'a'.repeat(62), `fullnameOverride: ${'a'.repeat(62)}-b`),
  ...[
    ['{create: true, name: own}', 'own'],
    ['{create: true}', 'blue-web'],
    ['{create: false}', 'default'],
    ['{create: false, name: theirs}', 'theirs'],
  ].map(([account, name]) =>
    text('serviceAccountName', name!, `serviceAccount: ${account}`, '(list . .Values.serviceAccount)'),
  ),
];
