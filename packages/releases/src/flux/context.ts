import { DiagnosticError } from '@nx-manifests/core';
import { Skip, type Field } from '../declared/field';
import type { Root } from '../declared/root';
import { fieldsOf, type Applied, type Applier, type Needs } from './applied';
import type { Reference } from './objects';
import type { Unknowns } from './unknowns';

/** What the readers of one cluster share. */
export interface Cluster {
  readonly root: Root;
  readonly unknowns: Unknowns;
  find(reference: Reference, asker: Applier): Applied[];
}

/** The reading of one Kustomization or HelmRelease. */
export interface Context extends Cluster {
  readonly applied: Applied;
  readonly needs: Needs;
  /** The secret texts that it has met, in its own fields and in the objects that it refers to. */
  readonly secrets: string[];
}

export function readReference(field: Field, namespace: string): Reference {
  const required = (key: string): string =>
    field.get(key).text() || field.fail(`'${field.label}' has no '${key}'`);
  return {
    kind: required('kind'),
    name: required('name'),
    namespace: field.get('namespace').text() || namespace,
  };
}

export function describeReference({ kind, namespace, name }: Reference): string {
  return `the ${kind} ${namespace}/${name}`;
}

/** `mayBeAbsent` is for an object whose absence is the usual case, and so adds nothing to `needs`. */
export function lookUp(context: Context, reference: Reference, mayBeAbsent = false): Applied | undefined {
  const { needs } = context;
  const found = context.find(reference, context.applied.applier);
  for (const { applier } of found) needs.suppliers.add(applier);
  if (found.length === 0 && !mayBeAbsent) needs.isOpen = true;
  const [first, second] = found;
  if (first?.fault) throw new DiagnosticError(first.fault);
  if (!first || !second) return first;
  const files = `${first.resource.source} and ${second.resource.source}`;
  throw new Skip(
    `two Kustomizations apply ${describeReference(reference)} with different content, from ${files}`,
  );
}

/** The `spec` of a source, which must be there and be known in full. */
export function specOf(context: Context, reference: Reference, found = lookUp(context, reference)): Field {
  if (!found) throw new Skip(`it needs ${onlyInCluster(context, reference)}`);
  context.unknowns.refuseIn(found.resource.text);
  context.secrets.push(...found.secrets);
  return fieldsOf(context.root.workspace, found).get('spec');
}

export function onlyInCluster({ root }: Cluster, reference: Reference): string {
  return `${describeReference(reference)}, which only the cluster has (${howToSupply(root)})`;
}

export function howToSupply(root: Root): string {
  const [file] = inClusterFiles(root);
  return file
    ? `add it to ${file}`
    : "add it to a file, and list that under 'inCluster' beside 'flux' in the settings";
}

export function inClusterFiles({ settings, environment = 'default' }: Root): string[] {
  return (settings.inCluster ?? []).map((path) => path.replaceAll('{env}', environment));
}
