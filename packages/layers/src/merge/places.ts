/** A field of a resource that is a named list, such as `containers`, or that has one somewhere below it. */
export interface Place {
  readonly fields: ReadonlyMap<string, Place>;
  /** Set if this field is a named list. `fields` then describes the list's entries. */
  readonly list?: 'env' | 'mounts' | 'plain';
}

function place(fields: Record<string, Place>, list?: Place['list']): Place {
  return { fields: new Map(Object.entries(fields)), list };
}

const plainList = place({}, 'plain');
const containers = place(
  { ports: plainList, env: place({}, 'env'), volumeMounts: place({}, 'mounts') },
  'plain',
);
const pod = place({
  spec: place({
    containers,
    initContainers: containers,
    ephemeralContainers: containers,
    volumes: plainList,
    imagePullSecrets: plainList,
  }),
});
const workload = place({ spec: place({ template: pod }) });

/** By API group and kind, since a custom resource may share a built-in kind's name but not its fields. */
const PLACES = new Map(
  Object.entries({
    '/Pod': pod,
    '/PodTemplate': place({ template: pod }),
    '/ReplicationController': workload,
    '/Service': place({ spec: place({ ports: plainList }) }),
    '/ServiceAccount': place({ imagePullSecrets: plainList }),
    'apps/DaemonSet': workload,
    'apps/Deployment': workload,
    'apps/ReplicaSet': workload,
    'apps/StatefulSet': workload,
    'batch/Job': workload,
    'batch/CronJob': place({ spec: place({ jobTemplate: workload }) }),
  }),
);

export function placesOf(apiVersion: unknown, kind: unknown): Place | undefined {
  if (typeof apiVersion !== 'string' || typeof kind !== 'string') return undefined;
  return PLACES.get(`${apiVersion.slice(0, Math.max(0, apiVersion.indexOf('/')))}/${kind}`);
}
