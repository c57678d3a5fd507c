import { fieldAt, type Data, type DataMap } from '@nx-manifests/core';
import { mapAt, textAt } from '../basics/access';
import {
  DNS_LABEL,
  DNS_SUBDOMAIN,
  LABEL_VALUE,
  PATH_SEGMENT,
  QUALIFIED_NAME,
  type NameRule,
} from '../basics/names';
import type { Place } from '../basics/problem';

const MAX_ANNOTATION_BYTES = 256 * 1024;

/** A CronJob's name leaves room for the suffix of its Jobs. */
const CRON_JOB_NAME: NameRule = {
  accepts: (name) => name.length <= 52 && DNS_SUBDOMAIN.accepts(name),
  wanted: DNS_SUBDOMAIN.wanted.replace('253', '52'),
};

/** The built-in kinds whose names are not DNS subdomains. */
const NAME_RULES = new Map<string, NameRule>([
  ['CronJob', CRON_JOB_NAME],
  ['Namespace', DNS_LABEL],
  ['Service', DNS_LABEL],
  ['StatefulSet', DNS_LABEL],
  ...[
    'APIService',
    'CSIDriver',
    'CertificateSigningRequest',
    'ClusterRole',
    'ClusterRoleBinding',
    'ClusterTrustBundle',
    'Event',
    'IPAddress',
    'PodDisruptionBudget',
    'Role',
    'RoleBinding',
  ].map((kind) => [kind, PATH_SEGMENT] as const),
]);

export function nameRuleOf(builtInKind: string): NameRule {
  return NAME_RULES.get(builtInKind) ?? DNS_SUBDOMAIN;
}

/** Checks the name in a field, if there is one. */
export function checkName(owner: Data | undefined, key: string, rule: NameRule, place: Place): void {
  const name = textAt(owner, key);
  if (name !== '' && !rule.accepts(name)) place.at(key).report('invalid-name', `must be ${rule.wanted}`);
}

export function checkResourceName(
  resource: DataMap,
  rule: NameRule,
  isNamespaced: boolean,
  root: Place,
): void {
  const [metadata, place] = [resource.get('metadata'), root.at('metadata')];
  const isGiven = (key: string): boolean => (fieldAt(metadata, key) ?? '') !== '';
  if (!isGiven('name') && !isGiven('generateName')) place.at('name').report('missing-field', 'is required');
  checkName(metadata, 'name', rule, place);
  if (isNamespaced) checkName(metadata, 'namespace', DNS_LABEL, place);
}

export function checkKeys(owner: DataMap, field: string, rule: NameRule, place: Place): void {
  for (const key of mapAt(owner, field).keys()) {
    if (!rule.accepts(key)) place.at(field, key).report('invalid-name', `must have a key of ${rule.wanted}`);
  }
}

export function checkLabels(owner: DataMap, field: string, place: Place): void {
  const labels = mapAt(owner, field);
  checkKeys(owner, field, QUALIFIED_NAME, place);
  for (const key of labels.keys()) checkName(labels, key, LABEL_VALUE, place.at(field));
}

export function checkMetadata(metadata: DataMap, place: Place): void {
  checkLabels(metadata, 'labels', place);
  const annotations = mapAt(metadata, 'annotations');
  const anyCase = { ...QUALIFIED_NAME, accepts: (key: string) => QUALIFIED_NAME.accepts(key.toLowerCase()) };
  checkKeys(metadata, 'annotations', anyCase, place);
  if (bytesIn(annotations) > MAX_ANNOTATION_BYTES) {
    place.at('annotations').report('invalid-value', 'must hold at most 256 KiB');
  }
}

export function bytesIn(texts: DataMap): number {
  return [...texts.keys()].reduce((sum, key) => sum + key.length + Buffer.byteLength(textAt(texts, key)), 0);
}
