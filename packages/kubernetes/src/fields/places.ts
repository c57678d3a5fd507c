import { HANDLERS, VOLUME_SOURCES, type Choices } from './choices';

/** A list whose items Kubernetes tells apart by name. */
export interface NamedList {
  /** `env` items have a short form, `mounts` may repeat a name, and `claims` keep theirs in `metadata`. */
  readonly items: 'env' | 'mounts' | 'claims' | 'plain';
  /** The field without which an item is invalid. */
  readonly needs?: string;
  readonly entry: Place;
}

/** A field of a resource that is a named list or holds a choice, or that has one somewhere below it. */
export interface Place {
  readonly fields: ReadonlyMap<string, Place>;
  readonly list?: NamedList;
  readonly choices?: Choices;
  /** Whether it is a named list, or has one below it. */
  readonly hasLists: boolean;
}

function map(fields: Record<string, Place>, choices?: Choices): Place {
  const hasLists = Object.values(fields).some((field) => field.hasLists);
  return { fields: new Map(Object.entries(fields)), choices, hasLists };
}

function list(items: NamedList['items'], needs?: string, entry = map({})): Place {
  return { fields: new Map(), list: { items, needs, entry }, hasLists: true };
}

function oneOf(...names: string[]): Place {
  return map({}, { oneOf: names });
}

function byType(fieldOfType: Record<string, string>): Place {
  return map({}, { fieldOfType });
}

const handler = oneOf(...HANDLERS);
const profile = byType({ Localhost: 'localhostProfile' });
const securityContext = map({ seccompProfile: profile, appArmorProfile: profile });
const containers = list(
  'plain',
  'image',
  map({
    ports: list('plain', 'containerPort'),
    env: list('env'),
    volumeMounts: list('mounts', 'mountPath', oneOf('subPath', 'subPathExpr')),
    livenessProbe: handler,
    readinessProbe: handler,
    startupProbe: handler,
    lifecycle: map({ postStart: handler, preStop: handler }),
    securityContext,
  }),
);

export const POD_SPEC = map({
  containers,
  initContainers: containers,
  ephemeralContainers: containers,
  volumes: list('plain', undefined, oneOf(...VOLUME_SOURCES)),
  imagePullSecrets: list('plain'),
  securityContext,
});

const pod = map({ spec: POD_SPEC });
const strategy = byType({ RollingUpdate: 'rollingUpdate' });
const withSpec = (fields: Record<string, Place>): Place => map({ spec: map(fields) });
const workload = withSpec({ template: pod });
const backend = map({ service: map({ port: oneOf('name', 'number') }) }, { oneOf: ['service', 'resource'] });

/** By API group and kind, since a custom resource may share a built-in kind's name but not its fields. */
const PLACES = new Map(
  Object.entries({
    '/PersistentVolume': map({ spec: oneOf(...VOLUME_SOURCES, 'local') }),
    '/Pod': pod,
    '/PodTemplate': map({ template: pod }),
    '/ReplicationController': workload,
    '/Service': withSpec({ ports: list('plain', 'port') }),
    '/ServiceAccount': map({ imagePullSecrets: list('plain') }),
    'apps/DaemonSet': workload,
    'apps/Deployment': withSpec({ template: pod, strategy }),
    'apps/ReplicaSet': workload,
    'apps/StatefulSet': withSpec({
      template: pod,
      updateStrategy: strategy,
      volumeClaimTemplates: list('claims', 'spec'),
    }),
    'batch/Job': workload,
    'batch/CronJob': withSpec({ jobTemplate: workload }),
    'networking.k8s.io/Ingress': withSpec({ defaultBackend: backend }),
    'policy/PodDisruptionBudget': map({ spec: oneOf('minAvailable', 'maxUnavailable') }),
  }),
);

export function placesOf(apiVersion: unknown, kind: unknown): Place | undefined {
  if (typeof apiVersion !== 'string' || typeof kind !== 'string') return undefined;
  return PLACES.get(`${apiVersion.slice(0, Math.max(0, apiVersion.indexOf('/')))}/${kind}`);
}
