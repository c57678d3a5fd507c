import { isEmpty, type DataMap } from '@nx-manifests/core';
import { listAt, numberAt, textAt } from '../basics/access';
import { DNS_LABEL, DNS_SUBDOMAIN, PORT_NAME, QUALIFIED_NAME, type NameRule } from '../basics/names';
import type { Place } from '../basics/problem';
import { CIDR, IP_ADDRESS, matching } from '../schema/formats';
import { checkUnique } from '../schema/walk';
import { portKey } from './containers';
import {
  anyOf,
  eachNamed,
  exclusive,
  forbidden,
  isSet,
  labelled,
  named,
  notBlank,
  oneOf,
  port,
  portOrName,
  reportMissing,
  required,
  shaped,
  uniqueNames,
  where,
  type TypeRules,
} from './field-rules';

const HOST: NameRule = {
  ...DNS_SUBDOMAIN,
  accepts: (host) => DNS_SUBDOMAIN.accepts(host.replace(/^\*\./, '')),
};
const EXTERNAL_NAME: NameRule = {
  ...DNS_SUBDOMAIN,
  accepts: (host) => DNS_SUBDOMAIN.accepts(host.replace(/\.$/, '')),
};
const CLUSTER_IP: NameRule = {
  accepts: (text) => text === 'None' || IP_ADDRESS.accepts(text),
  wanted: `${IP_ADDRESS.wanted}, or None`,
};
const SOURCE_RANGE: NameRule = { ...CIDR, accepts: (text) => CIDR.accepts(text.trim()) };

function checkService(spec: DataMap, place: Place): void {
  const ports = listAt(spec, 'ports');
  const isHeadless = [spec.get('clusterIP'), listAt(spec, 'clusterIPs')[0]].includes('None');
  if (isEmpty(spec.get('ports')) && !isHeadless && spec.get('type') !== 'ExternalName') {
    place
      .at('ports')
      .report('missing-field', 'is required, unless the Service is headless or an ExternalName');
  }
  if (isHeadless && ['NodePort', 'LoadBalancer'].includes(textAt(spec, 'type')))
    place.at('type').report('invalid-value', 'cannot be that of a headless Service');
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

function checkInternalService(spec: DataMap, place: Place): void {
  if (isSet(spec, 'externalTrafficPolicy') && listAt(spec, 'externalIPs').length === 0)
    place.at('externalTrafficPolicy').report('invalid-value', 'cannot be set in a Service of type ClusterIP');
}

function checkIngressRoutes(spec: DataMap, place: Place): void {
  if (listAt(spec, 'rules').length === 0 && !isSet(spec, 'defaultBackend') && !isSet(spec, 'backend'))
    reportMissing(place, 'rules', 'is required, unless there is a default backend');
}

function checkBackendPort(backend: DataMap, place: Place): void {
  if (!isSet(backend, 'name') && !isSet(backend, 'number'))
    reportMissing(place, undefined, 'needs a name or a number');
  if (isSet(backend, 'name') && numberAt(backend, 'number'))
    place.at('number').report('invalid-value', "cannot be set together with 'name'");
}

export const NETWORK_RULES: TypeRules = {
  HTTPIngressPath: [
    shaped('path', matching(/^\//, "a path that starts with '/'")),
    where('pathType', ['Exact', 'Prefix'], required('path', 'for this pathType')),
  ],
  HTTPIngressRuleValue: [required('paths')],
  IPBlock: [shaped('cidr', CIDR), shaped('except', CIDR)],
  Ingress: [required('spec')],
  IngressBackend: [
    // Before v1, a backend had `serviceName`.
    where('serviceName', [''], ...oneOf('service', 'resource')),
  ],
  IngressClassSpec: [required('controller')],
  IngressRule: [
    named('host', HOST),
    shaped('host', { accepts: (host) => !IP_ADDRESS.accepts(host), wanted: 'a name, not an IP address' }),
  ],
  IngressServiceBackend: [named('name', DNS_LABEL), required('port')],
  IngressSpec: [checkIngressRoutes, named('ingressClassName', DNS_SUBDOMAIN), notBlank('ingressClassName')],
  IngressTLS: [eachNamed('hosts', HOST), named('secretName', DNS_SUBDOMAIN)],
  NetworkPolicyPeer: [
    anyOf('podSelector', 'namespaceSelector', 'ipBlock'),
    exclusive('ipBlock', 'podSelector'),
    exclusive('ipBlock', 'namespaceSelector'),
  ],
  NetworkPolicyPort: [portOrName('port'), port('endPort'), notBlank('protocol')],
  ServiceBackendPort: [named('name', PORT_NAME), port('number', 0), checkBackendPort],
  ServicePort: [
    named('name', DNS_LABEL),
    port('port'),
    portOrName('targetPort', 0),
    port('nodePort', 0),
    named('appProtocol', QUALIFIED_NAME),
    notBlank('appProtocol'),
  ],
  ServiceSpec: [
    checkService,
    uniqueNames('ports'),
    labelled('selector'),
    shaped('clusterIP', CLUSTER_IP),
    shaped('externalIPs', IP_ADDRESS),
    shaped('loadBalancerSourceRanges', SOURCE_RANGE),
    notBlank('internalTrafficPolicy', 'ipFamilyPolicy', 'trafficDistribution'),
    where('type', ['', 'ClusterIP'], checkInternalService),
    where(
      'type',
      ['', 'ClusterIP', 'NodePort'],
      forbidden('loadBalancerSourceRanges', 'unless the type is LoadBalancer'),
    ),
    where(
      'type',
      ['ExternalName'],
      required('externalName', 'for this type'),
      named('externalName', EXTERNAL_NAME),
    ),
  ],
};
