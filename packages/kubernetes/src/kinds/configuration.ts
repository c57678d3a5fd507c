import type { DataMap } from '@nx-manifests/core';
import { listAt, mapAt, textAt } from '../basics/access';
import { DNS_LABEL, DNS_SUBDOMAIN, PATH_SEGMENT, QUALIFIED_NAME } from '../basics/names';
import type { Place } from '../basics/problem';
import {
  among,
  between,
  eachNamed,
  forbidden,
  inside,
  keyed,
  named,
  notBlank,
  oneOf,
  port,
  reportMissing,
  required,
  uniqueNames,
  where,
  type TypeRules,
} from './field-rules';
import { bytesIn, checkMetadata } from './metadata';

const MAX_CONFIG_BYTES = 2 ** 20;
const RBAC = 'rbac.authorization.k8s.io';

/** The keys that a Secret of each type must have. */
const SECRET_KEYS = new Map([
  ['kubernetes.io/dockercfg', ['.dockercfg']],
  ['kubernetes.io/dockerconfigjson', ['.dockerconfigjson']],
  ['kubernetes.io/ssh-auth', ['ssh-privatekey']],
  ['kubernetes.io/tls', ['tls.crt', 'tls.key']],
]);

function checkConfigSize(config: DataMap, place: Place): void {
  const data = mapAt(config, 'data');
  const keyBytes = [...data.keys()].join('').length;
  if (bytesIn(data) - keyBytes > MAX_CONFIG_BYTES)
    place.at('data').report('invalid-value', 'must hold at most 1 MiB');
}

function checkSharedKeys(config: DataMap, place: Place): void {
  for (const key of mapAt(config, 'binaryData').keys()) {
    if (mapAt(config, 'data').has(key))
      place.at('binaryData', key).report('duplicate-entry', 'is also a key of data');
  }
}

function checkSecretKeys(secret: DataMap, place: Place): void {
  const type = textAt(secret, 'type');
  for (const key of SECRET_KEYS.get(type) ?? []) {
    if (!mapAt(secret, 'data').has(key) && !mapAt(secret, 'stringData').has(key))
      reportMissing(place, 'data', `needs the key '${key}' in a Secret of the type ${type}`);
  }
}

function checkPolicyRule(rule: DataMap, place: Place): void {
  if (listAt(rule, 'nonResourceURLs').length > 0) return;
  for (const key of ['apiGroups', 'resources'])
    required(key, 'in a rule without nonResourceURLs')(rule, place);
}

const SUBJECTS = inside(
  'subjects',
  among('kind', 'Group', 'ServiceAccount', 'User'),
  where('kind', ['Group', 'User'], among('apiGroup', RBAC)),
  where(
    'kind',
    ['ServiceAccount'],
    forbidden('apiGroup', 'for a ServiceAccount'),
    named('name', DNS_SUBDOMAIN),
  ),
);
const WEBHOOK = [
  between('timeoutSeconds', 1, 30),
  named('name', DNS_SUBDOMAIN),
  notBlank('failurePolicy', 'matchPolicy'),
];

/** Metadata, ConfigMaps and Secrets, access rules, CRDs and webhooks. */
export const CONFIGURATION_RULES: TypeRules = {
  ClusterRoleBinding: [
    SUBJECTS,
    inside('subjects', where('kind', ['ServiceAccount'], required('namespace', 'in a ClusterRoleBinding'))),
    inside('roleRef', where('kind', ['Role'], among('kind', 'ClusterRole'))),
  ],
  ConfigMap: [keyed('data'), keyed('binaryData'), checkConfigSize, checkSharedKeys],
  CustomResourceColumnDefinition: [among('type', 'boolean', 'date', 'integer', 'number', 'string')],
  CustomResourceDefinitionNames: [
    ...['plural', 'singular'].map((key) => named(key, DNS_LABEL)),
    ...['shortNames', 'categories'].map((key) => eachNamed(key, DNS_LABEL)),
  ],
  CustomResourceDefinitionVersion: [named('name', DNS_LABEL)],
  MutatingWebhook: WEBHOOK,
  MutatingWebhookConfiguration: [uniqueNames('webhooks')],
  ObjectMeta: [checkMetadata, eachNamed('finalizers', QUALIFIED_NAME)],
  PolicyRule: [required('verbs'), checkPolicyRule],
  RoleBinding: [SUBJECTS],
  RoleRef: [among('apiGroup', RBAC), named('name', PATH_SEGMENT)],
  RuleWithOperations: [
    ...['apiGroups', 'apiVersions', 'operations', 'resources'].map((key) => required(key)),
    among('scope', '*', 'Cluster', 'Namespaced'),
  ],
  Secret: [keyed('data'), keyed('stringData'), checkSecretKeys],
  ServiceReference: [port('port')],
  ValidatingWebhook: WEBHOOK,
  ValidatingWebhookConfiguration: [uniqueNames('webhooks')],
  WebhookClientConfig: oneOf('service', 'url'),
};
