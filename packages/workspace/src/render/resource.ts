import { DiagnosticError, type Diagnostic, type FileSystem } from '@nx-manifests/core';
import {
  parseYaml,
  toText,
  yamlOfFile,
  type ByteString,
  type Dict,
  type RenderedDocument,
  type Value,
} from '@nx-manifests/helm';
import { locateText } from '../files/locate-text';
import { hooksOf } from './inclusions';

/** One Kubernetes object. The fields that identify it are empty where it lacks them. */
export interface Resource {
  readonly apiVersion: string;
  readonly kind: string;
  readonly name: string;
  readonly generateName: string;
  readonly namespace: string;
  /** The events of its `helm.sh/hook` annotation. */
  readonly hooks: readonly string[];
  /** The template or layer that produced it. */
  readonly source: string;
  /** One YAML document, ending with a line break. */
  readonly text: ByteString;
}

/** A document's resources: none if it is empty, its items if it is a list. */
export function resourcesOf({ data, text, path }: RenderedDocument): Resource[] {
  if (!data || data.size === 0) return [];
  const document = text.endsWith('\n') ? text : `${text}\n`;
  // The final line break belongs to a block of text that ends the document.
  return isList(data) ? itemsOf(parseResource(document), path) : [resourceOf(data, document, path)];
}

export function parseResource(text: ByteString): Dict {
  return parseYaml(text, { numbers: 'exact' }) as Dict;
}

/** `decode` turns the strings in `data` into ordinary text. */
export function resourceOf(data: Dict, text: ByteString, source: string, decode = toText): Resource {
  const metadata = data.get('metadata');
  return {
    apiVersion: decode(textAt(data, 'apiVersion')),
    kind: decode(textAt(data, 'kind')),
    name: decode(textAt(metadata, 'name')),
    generateName: decode(textAt(metadata, 'generateName')),
    namespace: decode(textAt(metadata, 'namespace')),
    hooks: hooksOf(data),
    source,
    text,
  };
}

export function groupOf({ apiVersion }: Resource): string {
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

/** Drops identical repeats. Of two different resources that Kubernetes would take for one, the last stays. */
export function distinctResources<R extends Resource>(
  resources: readonly R[],
  defaultNamespace: string,
  files: FileSystem,
): { resources: R[]; warnings: Diagnostic[] } {
  const distinct = new Map<string, R>();
  const warnings: Diagnostic[] = [];
  const contentOf = ({ text, source }: Resource): string => yamlOfFile(parseResource(text), source);
  for (const resource of resources) {
    const { kind, name, namespace, source } = resource;
    const identity = name && kind ? identityOf(resource, defaultNamespace) : contentOf(resource);
    const first = distinct.get(identity);
    if (first && contentOf(first) === contentOf(resource)) continue;
    distinct.set(identity, resource);
    if (!first) continue;
    warnings.push({
      code: 'duplicate-resource',
      message: `${kind}/${name} is defined twice, differently, in namespace '${namespace || defaultNamespace}'`,
      location: locateText(files, source, kind),
      notes: [
        `first in ${first.source}`,
        `again in ${source}`,
        "remove one of them; with 'warnings: { duplicate-resource: warn }' the last one is written",
      ],
    });
  }
  return { resources: [...distinct.values()], warnings };
}

/** Helm prints such a document, so it is written, but Kubernetes will refuse it. */
export function incompleteResourceWarnings(resources: readonly Resource[]): Diagnostic[] {
  return resources.flatMap(({ apiVersion, kind, name, generateName, source }) => {
    const missing = [!apiVersion && 'apiVersion', !kind && 'kind', !name && !generateName && 'metadata.name'];
    if (!missing.some(Boolean)) return [];
    const message = `a rendered document has no ${missing.filter(Boolean).join(' and no ')}`;
    return [{ code: 'incomplete-resource', message, location: { file: source, line: 1 } }];
  });
}

function isList(data: Dict): boolean {
  const kind = textAt(data, 'kind');
  return (
    kind === 'List' || (kind.endsWith('List') && data.has('items') && !textAt(data.get('metadata'), 'name'))
  );
}

function itemsOf(list: Dict, source: string): Resource[] {
  const items = list.get('items') ?? [];
  if (!Array.isArray(items) || items.some((item) => item !== null && !(item instanceof Map))) {
    const message = `the 'items' of a ${textAt(list, 'kind')} must be a list of resources`;
    throw new DiagnosticError({ code: 'invalid-resource', message, location: { file: source } });
  }
  return items.flatMap((item) => {
    if (!(item instanceof Map) || item.size === 0) return [];
    if (isList(item)) return itemsOf(item, source);
    // In a list of one kind, such as a ConfigMapList, items may leave their type to the list.
    const itemKind = textAt(list, 'kind').slice(0, -'List'.length);
    const typed: Dict = itemKind
      ? new Map([['apiVersion', list.get('apiVersion')], ['kind', itemKind], ...item])
      : item;
    return [resourceOf(typed, yamlOfFile(typed, source), source)];
  });
}

function textAt(map: Value, key: string): string {
  const value = map instanceof Map ? map.get(key) : undefined;
  return value == null || typeof value === 'object' ? '' : String(value);
}
