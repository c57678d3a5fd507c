import { DiagnosticError, groupOf, type Diagnostic, type Resource } from '@nx-manifests/core';
import type { Workspace } from '@nx-manifests/workspace';
import { Field, Skip } from '../declared/field';
import { fieldLocator } from '../declared/locate-field';

/** What puts resources into the cluster: a Kustomization, the root's folder, or the files under `inCluster`. */
export interface Applier {
  readonly role: 'kustomization' | 'root' | 'setting';
  /** A Kustomization's own resource. */
  readonly declaration?: Applied;
  /** What decides its resources. */
  readonly needs: Needs;
  /** The files that its build reads, and those of them that are secret. */
  files: readonly string[];
  secretFiles: readonly string[];
  /** Fills its variables into a resource that is not in its output, such as a decrypted one. */
  fill?: (resource: Resource) => Applied;
}

/** What a declaration depends on, besides the Kustomization that holds it. */
export class Needs {
  readonly globs: string[] = [];
  readonly suppliers = new Set<Applier>();
  /** Set once it has looked for an object in vain, since any Kustomization could come to supply that. */
  isOpen = false;
}

/** A resource as it reaches the cluster. */
export interface Applied {
  readonly resource: Resource;
  readonly applier: Applier;
  /** The secret texts that have been filled into it. */
  readonly secrets: readonly string[];
  /** Why its variables could not be filled in. `resource` is then as it was built. */
  readonly fault?: Diagnostic;
}

const GROUPS = { Kustomization: 'kustomize.toolkit.fluxcd.io', HelmRelease: 'helm.toolkit.fluxcd.io' };

type Kind = keyof typeof GROUPS;

/** Also true for one with a misspelt kind or group, so that `specOfKind` reports it. */
export function isOfKind({ resource }: Applied, kind: Kind): boolean {
  const group = groupOf(resource);
  return group === GROUPS[kind] || (resource.kind === kind && /^$|flux/i.test(group));
}

/** Throws if the resource cannot be read as that kind. */
export function specOfKind(workspace: Workspace, applied: Applied, kind: Kind): Field {
  const { resource, fault } = applied;
  if (fault) throw new DiagnosticError(fault);
  const fields = fieldsOf(workspace, applied);
  if (resource.kind !== kind)
    fields.fail(`the only kind in ${GROUPS[kind]} is ${kind}, not '${resource.kind}'`);
  if (groupOf(resource) === 'helm.fluxcd.io') throw new Skip('it is for the Helm operator of Flux 1');
  if (groupOf(resource) !== GROUPS[kind])
    fields.fail(`the 'apiVersion' of a ${kind} must start with ${GROUPS[kind]}/`);
  if (!resource.name) fields.fail(`a ${kind} needs a 'metadata.name'`);
  return fields.get('spec');
}

export function namespaceOf({ resource }: Applied): string {
  return resource.namespace || 'default';
}

/** As in `Secret shop/db`. */
export function titleOf(applied: Applied): string {
  return `${applied.resource.kind} ${namespaceOf(applied)}/${applied.resource.name}`;
}

export function fieldsOf(workspace: Workspace, { resource }: Applied): Field {
  let locate: ReturnType<typeof fieldLocator> | undefined;
  return new Field(resource.data(), (field, hint) => ({
    location: (locate ??= fieldLocator(workspace, resource))(field, hint),
    field,
  }));
}

/** The Kustomizations that lead to a resource, the nearest first. */
export function ancestorsOfApplied({ applier: { declaration } }: Applied): Applied[] {
  return declaration ? [declaration, ...ancestorsOfApplied(declaration)] : [];
}
