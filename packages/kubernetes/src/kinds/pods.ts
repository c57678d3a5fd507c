import { suggest, type Data, type DataMap } from '@nx-manifests/core';
import { listAt, mapAt, textAt } from '../basics/access';
import { DNS_LABEL, DNS_SUBDOMAIN, LABEL_VALUE, QUALIFIED_NAME } from '../basics/names';
import type { Place } from '../basics/problem';
import { IP_ADDRESS } from '../schema/formats';
import {
  between,
  eachNamed,
  forbidden,
  inside,
  isSet,
  labelled,
  named,
  notBlank,
  reportMissing,
  required,
  shaped,
  uniqueNames,
  userId,
  where,
  type TypeRules,
} from './field-rules';

const CONTAINER_LISTS = ['initContainers', 'containers'];
const ONLY_IN_SIDECARS = ['lifecycle', 'livenessProbe', 'readinessProbe', 'startupProbe'].map((key) =>
  forbidden(key, "in an init container, unless it has 'restartPolicy: Always'"),
);
const WEIGHT = between('weight', 1, 100);
const REQUIREMENT = [
  named('key', QUALIFIED_NAME),
  where('operator', ['In', 'NotIn', 'Gt', 'Lt'], required('values', 'for this operator')),
  where('operator', ['Exists', 'DoesNotExist'], forbidden('values', 'for this operator')),
];

const nameOf = (item: Data): string => textAt(item, 'name');

function checkInitNames(pod: DataMap, place: Place): void {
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

function checkToleration(toleration: DataMap, place: Place): void {
  if (!isSet(toleration, 'key') && toleration.get('operator') !== 'Exists')
    reportMissing(place, 'key', "is required, unless the operator is 'Exists'");
  if (isSet(toleration, 'tolerationSeconds') && toleration.get('effect') !== 'NoExecute')
    place.at('tolerationSeconds').report('invalid-value', "needs the effect 'NoExecute'");
}

export const POD_RULES: TypeRules = {
  HostAlias: [shaped('ip', IP_ADDRESS), eachNamed('hostnames', DNS_SUBDOMAIN)],
  LabelSelector: [labelled('matchLabels')],
  LabelSelectorRequirement: [...REQUIREMENT, eachNamed('values', LABEL_VALUE)],
  NodeSelector: [required('nodeSelectorTerms')],
  NodeSelectorRequirement: REQUIREMENT,
  Pod: [(pod, place) => checkMounts(mapAt(pod, 'spec'), place.at('spec'))],
  PodAffinityTerm: [named('topologyKey', QUALIFIED_NAME), eachNamed('namespaces', DNS_LABEL)],
  PodDNSConfig: [shaped('nameservers', IP_ADDRESS)],
  PodDNSConfigOption: [required('name')],
  PodSecurityContext: [
    ...['runAsUser', 'runAsGroup', 'fsGroup'].map(userId),
    notBlank('fsGroupChangePolicy'),
    uniqueNames('sysctls'),
  ],
  PodSpec: [
    required('containers'),
    ...['serviceAccountName', 'priorityClassName', 'runtimeClassName'].map((key) =>
      named(key, DNS_SUBDOMAIN),
    ),
    ...['hostname', 'subdomain'].map((key) => named(key, DNS_LABEL)),
    notBlank('runtimeClassName'),
    labelled('nodeSelector'),
    ...['volumes', ...CONTAINER_LISTS].map(uniqueNames),
    checkInitNames,
    inside('initContainers', where('restartPolicy', [''], ...ONLY_IN_SIDECARS)),
    between('activeDeadlineSeconds', 1),
    where(
      'dnsPolicy',
      ['None'],
      required('dnsConfig', "with 'dnsPolicy: None'"),
      inside('dnsConfig', required('nameservers', "with 'dnsPolicy: None'")),
    ),
  ],
  PreferredSchedulingTerm: [WEIGHT],
  Toleration: [
    named('key', QUALIFIED_NAME),
    checkToleration,
    where('operator', ['Exists'], forbidden('value', "for the operator 'Exists'")),
    where('operator', ['', 'Equal'], named('value', LABEL_VALUE)),
  ],
  TopologySpreadConstraint: [between('maxSkew', 1), between('minDomains', 1)],
  WeightedPodAffinityTerm: [WEIGHT],
};
