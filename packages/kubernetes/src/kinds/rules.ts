// What the API server checks in code, beyond its schemas.
import { isEmpty, type DataMap } from '@nx-manifests/core';
import { listAt, mapAt, numberAt, textAt } from '../basics/access';
import { DATA_KEY, DNS_LABEL, DNS_SUBDOMAIN, PORT_NAME, type NameRule } from '../basics/names';
import type { Place } from '../basics/problem';
import { checkUnique, type Walk } from '../schema/walk';
import { bytesIn, checkKeys, checkLabels, checkMetadata, checkName } from './metadata';
import {
  checkContainer,
  checkMounts,
  checkPodSpec,
  checkRequests,
  checkSelectedLabels,
  checkSelector,
  checkWorkload,
  nameOf,
  portKey,
} from './pods';

type TypeRule = (value: DataMap, place: Place) => void;

const MAX_PORT = 65_535;
const MAX_CONFIG_BYTES = 2 ** 20;

const HOST: NameRule = {
  ...DNS_SUBDOMAIN,
  accepts: (host) => DNS_SUBDOMAIN.accepts(host.replace(/^\*\./, '')),
};

function named(key: string, rule: NameRule): TypeRule {
  return (value, place) => checkName(value, key, rule, place);
}

function keyed(field: string): TypeRule {
  return (value, place) => checkKeys(value, field, DATA_KEY, place);
}

function labelled(field: string): TypeRule {
  return (value, place) => checkLabels(value, field, place);
}

/** A port by number or by name. `lowest` is 0 where that means "not set". */
function port(key: string, lowest = 1): TypeRule {
  return (value, place) => {
    const number = numberAt(value, key);
    if (number !== undefined && (number < lowest || number > MAX_PORT)) {
      place.at(key).report('invalid-value', `must be a port number from 1 to ${MAX_PORT}`);
    }
  };
}

function portOrName(key: string, lowest = 1): TypeRule {
  return (value, place) => {
    if (/^\d+$/.test(textAt(value, key))) {
      place
        .at(key)
        .report('invalid-name', "is a number in quotes, which counts as a port's name", [
          'write it without quotes',
        ]);
    } else checkName(value, key, PORT_NAME, place);
    port(key, lowest)(value, place);
  };
}

function notNegative(key: string): TypeRule {
  return (value, place) => {
    if ((numberAt(value, key) ?? 0) < 0) place.at(key).report('invalid-value', 'must not be negative');
  };
}

/** At most one of the fields may be set. Without a list, that holds for all but `name`. */
function exclusive(...listed: string[]): TypeRule {
  return (value, place) => {
    const unknown = place.problems
      .filter(({ code }) => code === 'unknown-field')
      .map(({ path }) => path.at(-1));
    const [first, second] = [...value.keys()].filter(
      (key) =>
        (listed.length > 0 ? listed.includes(key) : key !== 'name' && !unknown.includes(key)) &&
        (value.get(key) ?? '') !== '',
    );
    if (second) place.at(second).report('invalid-value', `cannot be set together with '${first}'`);
  };
}

function checkService(spec: DataMap, place: Place): void {
  const ports = listAt(spec, 'ports');
  const isHeadless = [spec.get('clusterIP'), listAt(spec, 'clusterIPs')[0]].includes('None');
  if (isEmpty(spec.get('ports')) && !isHeadless && spec.get('type') !== 'ExternalName') {
    place
      .at('ports')
      .report('missing-field', 'is required, unless the Service is headless or an ExternalName');
  }
  checkUnique(ports, place.at('ports'), 'name', nameOf);
  checkUnique(ports, place.at('ports'), 'port and protocol', (each) => portKey(each, 'port'));
  ports.forEach((each, index) => {
    if (!(each instanceof Map)) return;
    if (ports.length > 1 && isEmpty(each.get('name'))) {
      place
        .at('ports', index, 'name')
        .report('missing-field', 'is required where a Service has several ports');
    }
    if (numberAt(each, 'nodePort') && (textAt(spec, 'type') || 'ClusterIP') === 'ClusterIP') {
      place
        .at('ports', index, 'nodePort')
        .report('invalid-value', 'cannot be set in a Service of type ClusterIP');
    }
  });
}

function checkConfigSize(config: DataMap, place: Place): void {
  const data = mapAt(config, 'data');
  const keyBytes = [...data.keys()].join('').length;
  if (bytesIn(data) - keyBytes > MAX_CONFIG_BYTES)
    place.at('data').report('invalid-value', 'must hold at most 1 MiB');
}

const alwaysRunning: TypeRule = (spec, place) => checkWorkload(spec, place, ['Always']);
const CONTROLLER = [alwaysRunning, checkSelector, notNegative('replicas')];

/** By the name of a built-in type. */
const RULES: Readonly<Record<string, readonly TypeRule[]>> = {
  ConfigMap: [keyed('data'), keyed('binaryData'), checkConfigSize],
  Container: [checkContainer],
  ContainerPort: [named('name', PORT_NAME), port('containerPort'), port('hostPort', 0)],
  DaemonSetSpec: CONTROLLER,
  DeploymentSpec: CONTROLLER,
  EnvFromSource: [exclusive('configMapRef', 'secretRef')],
  EnvVar: [exclusive('value', 'valueFrom')],
  EnvVarSource: [exclusive()],
  HTTPGetAction: [portOrName('port')],
  IngressRule: [named('host', HOST)],
  JobSpec: [(spec, place) => checkWorkload(spec, place, ['Never', 'OnFailure'])],
  LabelSelector: [labelled('matchLabels')],
  NetworkPolicyPort: [portOrName('port')],
  ObjectMeta: [checkMetadata],
  Pod: [(pod, place) => checkMounts(mapAt(pod, 'spec'), place.at('spec'))],
  PodDisruptionBudgetSpec: [exclusive('minAvailable', 'maxUnavailable')],
  PodSpec: [checkPodSpec],
  Probe: [exclusive('exec', 'httpGet', 'tcpSocket', 'grpc')],
  ReplicaSetSpec: CONTROLLER,
  ReplicationControllerSpec: [alwaysRunning, (spec, place) => checkSelectedLabels(spec, ['selector'], place)],
  ResourceRequirements: [checkRequests],
  Secret: [keyed('data'), keyed('stringData')],
  ServiceBackendPort: [named('name', PORT_NAME), port('number', 0)],
  ServicePort: [named('name', DNS_LABEL), port('port'), portOrName('targetPort', 0), port('nodePort', 0)],
  ServiceSpec: [checkService, labelled('selector')],
  StatefulSetSpec: CONTROLLER,
  TCPSocketAction: [portOrName('port')],
  Volume: [named('name', DNS_LABEL), exclusive()],
};

/** How a built-in kind is checked. */
export const BUILT_IN_WALK: Walk = {
  hasZeroValues: true,
  visit(value, { name }, place) {
    if (name === undefined || !(value instanceof Map)) return;
    for (const rule of RULES[name] ?? []) rule(value, place);
  },
};
