import type { DataMap } from './data';

/** One Kubernetes object. The fields that identify it are empty where it lacks them. */
export interface Resource {
  readonly apiVersion: string;
  readonly kind: string;
  readonly name: string;
  readonly generateName: string;
  readonly namespace: string;
  /** The events of its `helm.sh/hook` annotation. */
  readonly hooks: readonly string[];
  /** The template, layer or file that produced it. */
  readonly source: string;
  /** Where its document starts in `source`, if it is written there as it is. */
  readonly line?: number;
  /** Set where it was an item of a `List`. */
  readonly isListItem?: boolean;
  /** One YAML document that ends with a line break, with one character for each byte. */
  readonly text: string;
  /** The text as data, from the one time that it was parsed. Layers, checks and diffs share it, so none may change it. */
  data(): DataMap;
}

export function groupOf({ apiVersion }: Pick<Resource, 'apiVersion'>): string {
  return apiVersion.slice(0, Math.max(apiVersion.indexOf('/'), 0));
}

/** What Kubernetes tells resources apart by. */
export function identityOf(resource: Resource, defaultNamespace: string): string {
  return JSON.stringify([
    groupOf(resource),
    resource.kind,
    resource.namespace || defaultNamespace,
    resource.name,
  ]);
}
