import type { Files } from '../../packages/workspace/src/testing';
import { chartYaml, type Resource } from './testing';

/** A chart that, taken as it is written, would give resources that a cluster refuses or cannot run. */
interface Input {
  readonly name: string;
  /** Fields of Chart.yaml. */
  readonly chart?: object;
  /** Each key replaces that of the usual values. */
  readonly values?: object;
}

interface Awkward extends Input {
  /** Given the resources by kind. */
  readonly read: (kinds: Record<string, Resource>) => unknown;
  readonly expected: unknown;
}

const USUAL_VALUES = {
  image: { repository: 'shop/web', tag: 'v2' },
  cronJob: { schedule: '@daily' },
  serviceAccount: { create: true },
  ingress: { hosts: ['a.test'] },
  httpRoute: { parentRefs: [{ name: 'edge' }] },
  autoscaling: { enabled: true, maxReplicas: 2, targetKind: 'StatefulSet' },
  networkPolicy: { enabled: true },
};

export function awkwardChart(input: Input, filesOf: () => Files): { values: string; files: Files } {
  return {
    values: JSON.stringify({ ...USUAL_VALUES, ...input.values }),
    files: { ...filesOf(), 'Chart.yaml': chartYaml(input.chart) },
  };
}

const NAME = 'app.kubernetes.io/name';
const INSTANCE = { 'app.kubernetes.io/instance': 'blue' };
const NO_TAG = { image: { repository: 'shop/web' } };
const a = (count: number) => 'a'.repeat(count);
const container = (kinds: Record<string, Resource>) => kinds.Deployment!.spec.template.spec.containers[0];

const label = (key: string, chart: object, expected?: string): Awkward => ({
  name: `${key} from ${JSON.stringify(chart)}`,
  chart,
  read: ({ Deployment }) => Deployment!.metadata.labels[key],
  expected,
});
const version = (appVersion: string, expected: string) =>
  label('app.kubernetes.io/version', { appVersion }, expected);

const image = (chart: object, given: object, expected: string): Awkward => ({
  name: `the image from ${JSON.stringify({ ...chart, ...given })}`,
  chart,
  values: { image: { repository: 'web', ...given } },
  read: (kinds) => container(kinds).image,
  expected,
});

/** Each name, with every field that refers to it. */
const names = (given: string, full: string, service: string, set: string, cron = full): Awkward => ({
  name: `names from the full name ${given}`,
  values: { fullnameOverride: given },
  read: (kinds) => ({
    full: [kinds.Deployment!.metadata.name, kinds.Job!.metadata.name, kinds.ServiceAccount!.metadata.name],
    service: [
      kinds.Service!.metadata.name,
      kinds.StatefulSet!.spec.serviceName,
      kinds.Ingress!.spec.rules[0].http.paths[0].backend.service.name,
      kinds.HTTPRoute!.spec.rules[0].backendRefs[0].name,
    ],
    set: [kinds.StatefulSet!.metadata.name, kinds.HorizontalPodAutoscaler!.spec.scaleTargetRef.name],
    cron: kinds.CronJob!.metadata.name,
  }),
  expected: { full: Array(3).fill(full), service: Array(4).fill(service), set: [set, set], cron },
});

const chartName = (name: string, full: string, containerName: string, selected: string): Awkward => ({
  name: `a chart named ${name}`,
  chart: { name },
  read: (kinds) => [
    kinds.Deployment!.metadata.name,
    container(kinds).name,
    kinds.Service!.spec.selector[NAME],
  ],
  expected: [full, containerName, selected],
});

const jobPods = (values: object, jobs: string, app = 'web'): Awkward => ({
  name: `jobs' pods beside ${JSON.stringify(values)}`,
  values,
  read: ({ Job, CronJob, Deployment, NetworkPolicy }) => ({
    jobs: [Job!.spec, CronJob!.spec.jobTemplate.spec].map(({ template }) => template.metadata.labels),
    app: Deployment!.spec.selector,
    policy: NetworkPolicy!.spec.podSelector,
  }),
  expected: {
    jobs: Array(2).fill({ ...INSTANCE, [NAME]: jobs }),
    app: { matchLabels: { ...INSTANCE, [NAME]: app } },
    policy:
      jobs === app
        ? { matchLabels: { ...INSTANCE, [NAME]: app } }
        : { matchLabels: INSTANCE, matchExpressions: [{ key: NAME, operator: 'In', values: [app, jobs] }] },
  },
});

const account = (job: object, serviceAccount: object, expected: string): Awkward => ({
  name: `the account of ${JSON.stringify({ job, serviceAccount })}`,
  values: { job, serviceAccount },
  read: ({ Job }) => Job!.spec.template.spec.serviceAccountName,
  expected,
});

const BUDGET = { podDisruptionBudget: { maxUnavailable: 1 } };
const EARLY = { hook: 'pre-install' };

export const AWKWARD: readonly Awkward[] = [
  version('1.27.0@sha256:abc', '1.27.0'),
  version('release/1.2', 'release_1.2'),
  version('RC 1 (été)', 'RC_1___t'),
  label('app.kubernetes.io/version', { appVersion: '' }, undefined),
  version('V1.2+Build', 'V1.2_Build'),
  version(`${a(62)}/b`, a(62)),
  label('helm.sh/chart', { version: '1.0.0+a.b' }, 'web-1.0.0_a.b'),
  label('helm.sh/chart', { name: a(56), version: '1.0.0+b' }, `${a(56)}-1.0.0`),

  image({ appVersion: '1.27.0@sha256:abc' }, {}, 'web:1.27.0@sha256:abc'),
  image({ appVersion: 'release/1.2' }, { digest: 'sha256:abc' }, 'web@sha256:abc'),
  image({}, { tag: 'V1@sha256:old', digest: 'sha256:new' }, 'web:V1@sha256:new'),
  image({}, { tag: '${TAG:=v1}' }, 'web:${TAG:=v1}'),

  chartName('my_app.v2', 'blue-my-app-v2', 'my-app-v2', 'my_app.v2'),
  chartName('My.App', 'blue-my.app', 'my-app', 'my.app'),
  chartName('my app', 'blue-my-app', 'my-app', 'my_app'),
  chartName(a(70), `blue-${a(58)}`, a(63), a(63)),

  names('my_app.v2', 'my-app-v2', 'my-app-v2', 'my-app-v2'),
  names('shop.example', 'shop.example', 'shop-example', 'shop-example'),
  names('a.-b', 'a--b', 'a--b', 'a--b'),
  names('3scale', '3scale', 'svc-3scale', '3scale'),
  names(`3${a(57)}-b`, `3${a(57)}-b`, `svc-3${a(57)}`, `3${a(51)}`, `3${a(51)}`),
  names(a(52), a(52), a(52), a(52)),
  names(`${a(51)}-b`, `${a(51)}-b`, `${a(51)}-b`, a(51), a(51)),
  names('${app_name}-db', '${app_name}-db', '${app_name}-db', '${app_name}-db'),

  jobPods({}, 'web'),
  jobPods({ podDisruptionBudget: { enabled: false }, service: { targetPort: 'admin' } }, 'web'),
  jobPods({ service: { enabled: false, targetPort: 8080 } }, 'web'),
  jobPods(BUDGET, 'web-job'),
  jobPods({ ...BUDGET, nameOverride: a(63) }, `${a(59)}-job`, a(63)),
  jobPods({ service: { targetPort: 8080 } }, 'web-job'),
  jobPods({ service: { extraPorts: [{ name: 'dns', port: 53 }] } }, 'web-job'),
  jobPods({ service: { clusterIP: 'None' } }, 'web-job'),
  {
    name: 'the selectors of a budget and a policy, with no job',
    values: { ...BUDGET, job: { enabled: false }, cronJob: { enabled: false } },
    read: (kinds) => [kinds.PodDisruptionBudget!.spec.selector, kinds.NetworkPolicy!.spec.podSelector],
    expected: Array(2).fill({ matchLabels: { ...INSTANCE, [NAME]: 'web' } }),
  },

  account({ ...EARLY, serviceAccountName: 'default' }, { create: true }, 'default'),
  account(EARLY, { create: true, ...EARLY }, 'blue-web'),
  account(EARLY, { create: true, annotations: { 'helm.sh/hook': 'pre-install' } }, 'blue-web'),
  account(EARLY, { name: 'theirs' }, 'theirs'),
  account({ hook: ['post-install', 'pre-upgrade'] }, { create: true }, 'blue-web'),
];

const refused = (input: Omit<Input, 'name'>, message: string) => ({
  name: JSON.stringify(input),
  ...input,
  message,
});
const NO_ACCOUNT = "the app's account does not exist when a";

export const REFUSED = [
  refused({ chart: { appVersion: 'release/1.2' }, values: NO_TAG }, "'release/1.2' cannot be an image's tag"),
  refused({ values: { image: { repository: 'a', tag: '1.0+7' } } }, "'1.0+7' cannot be an image's tag"),
  refused(
    { values: { job: { hook: ['pre-install', 'pre-upgrade'] } } },
    `${NO_ACCOUNT} pre-install Job runs`,
  ),
  refused(
    { values: { job: { annotations: { 'helm.sh/hook': 'pre-install' } } } },
    `${NO_ACCOUNT} pre-install Job runs`,
  ),
  refused(
    { values: { job: { hook: 'post-delete' }, serviceAccount: { create: true, ...EARLY } } },
    `${NO_ACCOUNT} post-delete Job runs`,
  ),
  refused(
    { values: { ...BUDGET, cronJob: { enabled: false } } },
    "the network policy would not cover this job's pods",
  ),
  ...['prometheus-metrics', 'HTTP', 'a_b', '8080'].map((name) =>
    refused({ values: { ports: [{ name, containerPort: 1 }] } }, `value 'ports' has the name '${name}'`),
  ),
  ...[[{}], [{ name: 'http' }], [{ name: 'a' }, { name: 'a' }]].map((extraPorts) =>
    refused(
      { values: { service: { extraPorts }, job: { enabled: true } } },
      "each item of the value 'service.extraPorts' needs a name of its own, other than 'http'",
    ),
  ),
  refused(
    { values: { sidecars: [{ name: 'web', image: 'proxy' }] } },
    "each item of the value 'sidecars' needs a name of its own, other than 'web'",
  ),
];
