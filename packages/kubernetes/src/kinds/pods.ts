import { fieldAt, isEmpty, scalarText, suggest, type Data, type DataMap } from '@nx-manifests/core';
import { listAt, mapAt, textAt } from '../basics/access';
import { DNS_LABEL, DNS_SUBDOMAIN } from '../basics/names';
import type { Place } from '../basics/problem';
import { parseQuantity } from '../basics/quantity';
import { checkUnique } from '../schema/walk';
import { checkLabels, checkName } from './metadata';

const CONTAINER_LISTS = ['initContainers', 'containers'];

export const nameOf = (item: Data): string => textAt(item, 'name');

/** A port's number and protocol, which no two ports of a list may share. */
export function portKey(port: Data, field: string): string {
  const number = scalarText(fieldAt(port, field));
  return number === undefined ? '' : `${number}/${textAt(port, 'protocol') || 'TCP'}`;
}

export function checkContainer(container: DataMap, place: Place): void {
  checkName(container, 'name', DNS_LABEL, place);
  const ports = listAt(container, 'ports');
  checkUnique(ports, place.at('ports'), 'name', nameOf);
  checkUnique(ports, place.at('ports'), 'containerPort and protocol', (port) =>
    portKey(port, 'containerPort'),
  );
  checkUnique(listAt(container, 'volumeMounts'), place.at('volumeMounts'), 'mountPath', (mount) =>
    textAt(mount, 'mountPath'),
  );
}

export function checkRequests(resources: DataMap, place: Place): void {
  for (const name of mapAt(resources, 'requests').keys()) {
    const [request, limit] = ['requests', 'limits'].map((side) =>
      parseQuantity(scalarText(fieldAt(resources, side, name)) ?? ''),
    );
    if (request !== undefined && limit !== undefined && request > limit) {
      place.at('requests', name).report('invalid-value', 'must not be more than its limit');
    }
  }
}

export function checkPodSpec(pod: DataMap, place: Place): void {
  const containers = pod.get('containers');
  if (Array.isArray(containers) && containers.length === 0) {
    place.at('containers').report('missing-field', 'is required, but is empty');
  }
  checkName(pod, 'serviceAccountName', DNS_SUBDOMAIN, place);
  checkLabels(pod, 'nodeSelector', place);
  checkUnique(listAt(pod, 'volumes'), place.at('volumes'), 'name', nameOf);
  for (const list of CONTAINER_LISTS) checkUnique(listAt(pod, list), place.at(list), 'name', nameOf);
  const names = listAt(pod, 'containers').map(nameOf);
  listAt(pod, 'initContainers').forEach((container, index) => {
    if (nameOf(container) === '' || !names.includes(nameOf(container))) return;
    place.at('initContainers', index).report('duplicate-entry', 'has the same name as a container');
  });
}

/** `claims` are the volumes that a StatefulSet adds to its pods. */
export function checkMounts(pod: DataMap, place: Place, claims: readonly string[] = []): void {
  const volumes = [...listAt(pod, 'volumes').map(nameOf), ...claims];
  for (const list of CONTAINER_LISTS) {
    listAt(pod, list).forEach((container, position) => {
      for (const field of ['volumeMounts', 'volumeDevices']) {
        listAt(container, field).forEach((mount, index) => {
          const name = nameOf(mount);
          if (name === '' || volumes.includes(name)) return;
          place
            .at(list, position, field, index, 'name')
            .report('missing-volume', "names none of the pod's volumes", suggest(name, volumes));
        });
      }
    });
  }
}

/** The spec of a Deployment or the like: a selector and a pod template. */
export function checkWorkload(spec: DataMap, place: Place, restartPolicies: readonly string[]): void {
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

export function checkSelector(spec: DataMap, place: Place): void {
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

export function checkSelectedLabels(spec: DataMap, path: readonly string[], place: Place): void {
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
