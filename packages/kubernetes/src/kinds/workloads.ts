import { isEmpty, scalarText, suggest, type DataMap } from '@nx-manifests/core';
import { listAt, mapAt, numberAt, textAt } from '../basics/access';
import { DNS_LABEL } from '../basics/names';
import type { Place } from '../basics/problem';
import {
  among,
  anyOf,
  between,
  countOrPercentage,
  exclusive,
  forbidden,
  named,
  notBlank,
  notNegative,
  required,
  shaped,
  where,
  type TypeRule,
  type TypeRules,
} from './field-rules';
import { checkMounts } from './pods';
import { SCHEDULE } from './schedule';

/** The field that holds a metric of each type. */
const METRIC_FIELDS = {
  ContainerResource: 'containerResource',
  External: 'external',
  Object: 'object',
  Pods: 'pods',
  Resource: 'resource',
};

/** The spec of a Deployment or the like: a selector and a pod template. */
function checkWorkload(spec: DataMap, place: Place, restartPolicies: readonly string[]): void {
  const [pod, podPlace] = [mapAt(spec, 'template', 'spec'), place.at('template', 'spec')];
  checkMounts(
    pod,
    podPlace,
    listAt(spec, 'volumeClaimTemplates').map((claim) => textAt(claim, 'metadata', 'name')),
  );
  if (pod.size > 0 && !restartPolicies.includes(textAt(pod, 'restartPolicy') || 'Always')) {
    const code = pod.has('restartPolicy') ? 'invalid-value' : 'missing-field';
    podPlace.at('restartPolicy').report(code, `must be ${restartPolicies.join(' or ')} in this kind`);
  }
}

function checkSelector(spec: DataMap, place: Place): void {
  const selector = spec.get('selector');
  if (!(selector instanceof Map)) return;
  if ([...selector.values()].every(isEmpty))
    place.at('selector').report('selector-mismatch', 'selects no labels');
  checkSelectedLabels(spec, ['selector', 'matchLabels'], place);
  const labels = mapAt(spec, 'template', 'metadata', 'labels');
  listAt(selector, 'matchExpressions').forEach((expression, index) => {
    const label = labels.get(textAt(expression, 'key'));
    const isListed = label !== undefined && listAt(expression, 'values').includes(label);
    const verdicts = {
      In: isListed,
      NotIn: !isListed,
      Exists: label !== undefined,
      DoesNotExist: label === undefined,
    };
    if (verdicts[textAt(expression, 'operator') as keyof typeof verdicts] !== false) return;
    place
      .at('selector', 'matchExpressions', index)
      .report('selector-mismatch', "misses the pod template's labels");
  });
}

function checkSelectedLabels(spec: DataMap, path: readonly string[], place: Place): void {
  const labels = mapAt(spec, 'template', 'metadata', 'labels');
  for (const [key, value] of mapAt(spec, ...path)) {
    if (labels.has(key) && scalarText(labels.get(key) ?? '') === scalarText(value ?? '')) continue;
    const message = labels.has(key)
      ? "differs from the pod template's label"
      : 'is not a label of the pod template';
    place
      .at(...path, key)
      .report('selector-mismatch', message, labels.has(key) ? [] : suggest(key, labels.keys()));
  }
}

function checkReplicaRange(spec: DataMap, place: Place): void {
  if ((numberAt(spec, 'minReplicas') ?? 0) > (numberAt(spec, 'maxReplicas') ?? Infinity))
    place.at('minReplicas').report('invalid-value', 'must not be more than maxReplicas');
}

function checkProgress(update: DataMap, place: Place): void {
  const isZero = (key: string): boolean => /^0+%?$/.test(scalarText(update.get(key)) ?? '');
  if (isZero('maxSurge') && isZero('maxUnavailable'))
    place.at('maxUnavailable').report('invalid-value', 'cannot be 0 if maxSurge is 0');
}

const alwaysRunning: TypeRule = (spec, place) => checkWorkload(spec, place, ['Always']);
const CONTROLLER = [alwaysRunning, checkSelector, notNegative('replicas', 'minReadySeconds')];
const UNAVAILABLE = countOrPercentage('maxUnavailable', 100);
const ROLLING_UPDATE = [countOrPercentage('maxSurge'), UNAVAILABLE, checkProgress];
const ONLY_ROLLING = where('type', ['Recreate', 'OnDelete'], forbidden('rollingUpdate', 'with this type'));

export const WORKLOAD_RULES: TypeRules = {
  CronJobSpec: [
    shaped('schedule', SCHEDULE),
    notBlank('timeZone'),
    notNegative('startingDeadlineSeconds', 'successfulJobsHistoryLimit', 'failedJobsHistoryLimit'),
  ],
  DaemonSetSpec: CONTROLLER,
  DeploymentSpec: [...CONTROLLER, notNegative('revisionHistoryLimit'), between('progressDeadlineSeconds', 1)],
  DeploymentStrategy: [ONLY_ROLLING],
  HPAScalingPolicy: [
    among('type', 'Percent', 'Pods'),
    between('value', 1),
    between('periodSeconds', 1, 1800),
  ],
  HPAScalingRules: [
    among('selectPolicy', 'Disabled', 'Max', 'Min'),
    between('stabilizationWindowSeconds', 0, 3600),
  ],
  // A feature gate allows `minReplicas: 0`.
  HorizontalPodAutoscalerSpec: [notNegative('minReplicas'), between('maxReplicas', 1), checkReplicaRange],
  JobSpec: [
    (spec, place) => checkWorkload(spec, place, ['Never', 'OnFailure']),
    notNegative(
      'parallelism',
      'completions',
      'backoffLimit',
      'activeDeadlineSeconds',
      'ttlSecondsAfterFinished',
    ),
  ],
  MetricSpec: [
    among('type', ...Object.keys(METRIC_FIELDS)),
    ...Object.entries(METRIC_FIELDS).map(([type, key]) =>
      where('type', [type], required(key, `for the type ${type}`)),
    ),
  ],
  MetricTarget: [
    among('type', 'AverageValue', 'Utilization', 'Value'),
    anyOf('averageUtilization', 'averageValue', 'value'),
    between('averageUtilization', 1),
  ],
  PodDisruptionBudgetSpec: [
    exclusive('minAvailable', 'maxUnavailable'),
    countOrPercentage('minAvailable', 100),
    UNAVAILABLE,
  ],
  ReplicaSetSpec: CONTROLLER,
  ReplicationControllerSpec: [alwaysRunning, (spec, place) => checkSelectedLabels(spec, ['selector'], place)],
  RollingUpdateDaemonSet: ROLLING_UPDATE,
  RollingUpdateDeployment: ROLLING_UPDATE,
  RollingUpdateStatefulSetStrategy: [notNegative('partition')],
  StatefulSetSpec: [...CONTROLLER, named('serviceName', DNS_LABEL)],
  StatefulSetUpdateStrategy: [ONLY_ROLLING],
};
