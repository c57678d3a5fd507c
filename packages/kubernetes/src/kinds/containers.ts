import { fieldAt, scalarText, suggest, type Data, type DataMap } from '@nx-manifests/core';
import { listAt, mapAt, textAt } from '../basics/access';
import { DATA_KEY, DNS_LABEL, DNS_SUBDOMAIN, PORT_NAME, QUALIFIED_NAME } from '../basics/names';
import type { Place } from '../basics/problem';
import { parseQuantity } from '../basics/quantity';
import { matching } from '../schema/formats';
import { checkUnique } from '../schema/walk';
import {
  among,
  between,
  exclusive,
  inside,
  isSet,
  named,
  notNegative,
  oneOf,
  port,
  portOrName,
  reportMissing,
  required,
  shaped,
  userId,
  uniqueNames,
  type TypeRules,
} from './field-rules';

const RESOURCE_NAMES = ['cpu', 'memory', 'ephemeral-storage'];

const POD_FIELD = matching(
  /^(metadata\.(name|namespace|uid|(labels|annotations)(\['.+'\])?)|spec\.(host|nodeName|serviceAccountName)|status\.(host|pod)IPs?)$/,
  "a field that a pod can read, such as metadata.name, metadata.labels['app'] or status.podIP",
);
const CONTAINER_RESOURCE = matching(
  /^(limits|requests)\.(cpu|memory|ephemeral-storage|hugepages-.+)$/,
  'a limit or a request, such as limits.cpu',
);
const REFERENCE = named('name', DNS_SUBDOMAIN);
const KEY_REFERENCE = [REFERENCE, named('key', DATA_KEY)];
const SUCCEEDS_ONCE = between('successThreshold', 0, 1, '1 in this probe');

/** A port's number and protocol, which no two ports of a list may share. */
export function portKey(entry: Data, field: string): string {
  const number = scalarText(fieldAt(entry, field));
  return number === undefined ? '' : `${number}/${textAt(entry, 'protocol') || 'TCP'}`;
}

function checkRepeats(container: DataMap, place: Place): void {
  checkUnique(listAt(container, 'ports'), place.at('ports'), 'containerPort and protocol', (entry) =>
    portKey(entry, 'containerPort'),
  );
  checkUnique(listAt(container, 'volumeMounts'), place.at('volumeMounts'), 'mountPath', (mount) =>
    textAt(mount, 'mountPath'),
  );
}

function checkResources(resources: DataMap, place: Place): void {
  const amount = (side: string, name: string): number | undefined =>
    parseQuantity(scalarText(fieldAt(resources, side, name)) ?? '');
  for (const side of ['requests', 'limits']) {
    for (const name of mapAt(resources, side).keys()) {
      const given = amount(side, name) ?? 0;
      if (!isResourceName(name) && isSet(resources.get(side), name)) {
        const message = `must be ${RESOURCE_NAMES.join(', ')}, or a name with a prefix such as 'example.com/'`;
        place.at(side, name).report('invalid-name', message, suggest(name, RESOURCE_NAMES));
      } else if (given < 0) place.at(side, name).report('invalid-value', 'must not be negative');
      else if (side === 'requests' && given > (amount('limits', name) ?? Infinity))
        place.at(side, name).report('invalid-value', 'must not be more than its limit');
    }
  }
}

function isResourceName(name: string): boolean {
  return (
    RESOURCE_NAMES.includes(name) ||
    name.startsWith('hugepages-') ||
    (name.includes('/') && QUALIFIED_NAME.accepts(name))
  );
}

function checkProfile(profile: DataMap, place: Place): void {
  if (profile.get('type') === 'Localhost' && profile.get('localhostProfile') == null)
    reportMissing(place, 'localhostProfile', 'is required for the type Localhost');
}

function checkEscalation(context: DataMap, place: Place): void {
  if (context.get('privileged') === true && context.get('allowPrivilegeEscalation') === false)
    place.at('allowPrivilegeEscalation').report('invalid-value', 'cannot be false in a privileged container');
}

export const CONTAINER_RULES: TypeRules = {
  AppArmorProfile: [checkProfile],
  ConfigMapEnvSource: [REFERENCE],
  ConfigMapKeySelector: KEY_REFERENCE,
  Container: [
    named('name', DNS_LABEL),
    uniqueNames('ports'),
    checkRepeats,
    inside('livenessProbe', SUCCEEDS_ONCE),
    inside('startupProbe', SUCCEEDS_ONCE),
  ],
  ContainerPort: [named('name', PORT_NAME), port('containerPort'), port('hostPort', 0)],
  EnvFromSource: oneOf('configMapRef', 'secretRef'),
  EnvVar: [
    named('name', matching(/^[ -<>-~]+$/, "printable ASCII without '='")),
    exclusive('value', 'valueFrom'),
  ],
  EnvVarSource: oneOf('configMapKeyRef', 'secretKeyRef', 'fieldRef', 'resourceFieldRef', 'fileKeyRef'),
  ExecAction: [required('command')],
  GRPCAction: [port('port')],
  HTTPGetAction: [required('port'), portOrName('port')],
  HTTPHeader: [named('name', matching(/^[-A-Za-z0-9]+$/, "letters, digits and '-'"))],
  LifecycleHandler: oneOf('exec', 'httpGet', 'tcpSocket', 'sleep'),
  ObjectFieldSelector: [among('apiVersion', 'v1'), shaped('fieldPath', POD_FIELD)],
  Probe: [
    ...oneOf('exec', 'httpGet', 'tcpSocket', 'grpc'),
    notNegative(
      'initialDelaySeconds',
      'periodSeconds',
      'timeoutSeconds',
      'successThreshold',
      'failureThreshold',
    ),
    between('terminationGracePeriodSeconds', 1),
  ],
  ResourceFieldSelector: [shaped('resource', CONTAINER_RESOURCE)],
  ResourceRequirements: [checkResources],
  SeccompProfile: [checkProfile],
  SecretEnvSource: [REFERENCE],
  SecretKeySelector: KEY_REFERENCE,
  SecurityContext: [...['runAsUser', 'runAsGroup'].map(userId), checkEscalation],
  TCPSocketAction: [required('port'), portOrName('port')],
};
