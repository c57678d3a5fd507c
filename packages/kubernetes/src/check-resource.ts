import { groupOf, nearest, once, suggest, type DataMap, type Resource } from '@nx-manifests/core';
import { checkCrd } from './custom/check-crd';
import { checkAnyMetadata, checkCustom } from './custom/check-custom';
import { isCrd, type Definition } from './custom/definitions';
import { lifetimeOf, minorOf } from './kinds/lifetimes';
import { checkResourceName, nameRuleOf } from './kinds/metadata';
import { BUILT_IN_WALK } from './kinds/rules';
import { PATH_SEGMENT } from './basics/names';
import { Place, type Problem } from './basics/problem';
import { builtInKinds, schemaVersion, type BuiltInKind } from './schema/built-in';
import { checkSchema } from './schema/walk';

/** The cluster that a resource is meant for. */
export interface Cluster {
  readonly kubeVersion: string;
  /** The custom kinds of an API group. Where several define the same version, the first counts. */
  definitionsOf(group: string): readonly Definition[];
}

type Typed = Pick<Resource, 'apiVersion' | 'kind'>;

const builtInGroups = once(() => new Set([...builtInKinds().values()].map(({ group }) => group)));

/** Whether a resource can be checked without asking the cluster for definitions. */
export function isBuiltIn({ apiVersion, kind }: Resource): boolean {
  return builtInKinds().has(`${apiVersion}/${kind}`);
}

/** Whether a resource lives in a namespace. An unknown kind is taken to. */
export function isNamespaced(resource: Typed, cluster: Cluster): boolean {
  const known =
    builtInKinds().get(`${resource.apiVersion}/${resource.kind}`) ?? versionsOf(resource, cluster)[0];
  return known?.isNamespaced ?? true;
}

/** All that the API server would refuse in a resource that is created, and all that could not be checked. */
export function checkResource(resource: Resource, cluster: Cluster): Problem[] {
  const root = new Place();
  const missing = (['apiVersion', 'kind'] as const).filter((key) => resource[key] === '');
  for (const key of missing) root.at(key).report('missing-field', 'is required');
  if (missing.length > 0 || !checkLifetime(resource, minorOf(cluster.kubeVersion), root))
    return root.problems;
  const builtIn = builtInKinds().get(`${resource.apiVersion}/${resource.kind}`);
  if (builtIn) checkBuiltIn(resource.data(), builtIn, root);
  else checkOther(resource, cluster, root);
  return root.problems;
}

/** Returns whether the cluster may serve the resource's API version. */
function checkLifetime({ apiVersion, kind }: Resource, minor: number, root: Place): boolean {
  const { since = 0, deprecated = Infinity, removed = Infinity, successor } = lifetimeOf(apiVersion, kind);
  const place = root.at('apiVersion');
  if (minor >= since && minor < deprecated) return true;
  const [subject, target] = [`${kind} of ${apiVersion}`, `the environment's kubeVersion is 1.${minor}`];
  if (minor < since)
    place.report('unknown-kind', `is too new: ${subject} needs Kubernetes 1.${since}`, [target]);
  else if (minor >= removed) {
    place.report('removed-api', `is gone: Kubernetes 1.${removed} removed ${subject}; use ${successor}`, [
      target,
    ]);
  } else {
    const end = removed === Infinity ? '' : `, and is removed in 1.${removed}`;
    place.report(
      'deprecated-api',
      `is deprecated: ${subject} is so since 1.${deprecated}${end}; use ${successor}`,
    );
  }
  return minor >= since && minor < removed;
}

function checkBuiltIn(
  data: DataMap,
  { apiVersion, kind, isNamespaced, schema }: BuiltInKind,
  root: Place,
): void {
  checkResourceName(data, nameRuleOf(kind), isNamespaced, root);
  // The server ignores the status of a resource that is applied, and generators often leave an empty one.
  const hasStatus = data.get('status') instanceof Map && schema().properties?.has('status');
  checkSchema(hasStatus ? new Map(data).set('status', null) : data, schema(), root, BUILT_IN_WALK);
  if (isCrd(data) && apiVersion.endsWith('/v1')) checkCrd(data, root);
}

function versionsOf(resource: Typed, cluster: Cluster): Definition[] {
  return cluster.definitionsOf(groupOf(resource)).filter(({ kind }) => kind === resource.kind);
}

function checkOther(resource: Resource, cluster: Cluster, root: Place): void {
  const { apiVersion, kind } = resource;
  const served = versionsOf(resource, cluster).filter(({ isServed }) => isServed);
  const definition = served.find(({ group, version }) => `${group}/${version}` === apiVersion);
  if (definition) checkCustom(resource.data(), definition, root);
  else if (served.length > 0 && !builtInGroups().has(groupOf(resource))) {
    const versions = [...new Set(served.map(({ version }) => version))].join(', ');
    root.at('apiVersion').report('unknown-kind', `is not served for ${kind}: its CRD serves ${versions}`);
  } else if (cannotExist(resource, cluster)) reportUnknownKind(resource, root);
  else {
    const known = cluster.definitionsOf(groupOf(resource)).map((other) => other.kind);
    root.report('missing-schema', `there is no schema for ${kind} of ${apiVersion}`, suggest(kind, known));
    checkResourceName(resource.data(), PATH_SEGMENT, false, root);
    checkAnyMetadata(resource.data(), root);
  }
}

/** Whether it is certain that no cluster has this kind, although no schema was found. */
function cannotExist(resource: Resource, { kubeVersion }: Cluster): boolean {
  const group = groupOf(resource);
  // The group of a CRD has a dot in its name.
  if (!builtInGroups().has(group)) return !group.includes('.');
  // The schemas lack a few kinds whose dates are known, earlier alpha versions, and all that later releases add.
  const isLater = minorOf(kubeVersion) > minorOf(schemaVersion()) && group !== '';
  const isListed = lifetimeOf(resource.apiVersion, resource.kind) !== lifetimeOf(resource.apiVersion, '');
  return !isListed && !/\/v\d+alpha\d+$/.test(resource.apiVersion) && !isLater;
}

function reportUnknownKind({ apiVersion, kind }: Resource, root: Place): void {
  const current = [...builtInKinds().values()].filter(
    (each) => !lifetimeOf(each.apiVersion, each.kind).removed,
  );
  const homes = current.filter((each) => each.kind === kind).map((each) => each.apiVersion);
  if (homes.length > 0) {
    const notes = [`did you mean '${nearest(apiVersion, homes) ?? homes.sort()[0]}'?`];
    root.at('apiVersion').report('unknown-kind', `is wrong: ${apiVersion} has no ${kind}`, notes);
  } else {
    const notes = suggest(
      kind,
      current.map((each) => each.kind),
    );
    root.at('kind').report('unknown-kind', `is unknown: ${apiVersion} has no ${kind}`, notes);
  }
}
