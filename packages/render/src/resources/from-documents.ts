import { DiagnosticError, once, type DataMap, type Resource } from '@nx-manifests/core';
import {
  hookEvents,
  toBytes,
  toText,
  yamlOfFile,
  type ByteString,
  type Dict,
  type RenderedDocument,
  type Value,
} from '@nx-manifests/helm';
import { stringifyResource } from '@nx-manifests/layers';
import { toDataMap } from '@nx-manifests/workspace';

type Document = Pick<RenderedDocument, 'data' | 'text' | 'path'> & Pick<Resource, 'line'>;

/** A document's resources: none if it is empty, its items if it is a list. */
export function resourcesOf({ data, text, path, line }: Document): Resource[] {
  if (!data || data.size === 0) return [];
  const document = text.endsWith('\n') ? text : `${text}\n`;
  if (isList(data)) return itemsOf(data, path);
  const resource = resourceOf(data, document, path);
  return [line === undefined ? resource : { ...resource, line }];
}

/** A resource that layers or a patch have made. */
export function resourceFromData(data: DataMap, source: string): Resource {
  const text = toBytes(stringifyResource(data));
  return assemble(data, (field) => field, { source, text, data: () => data });
}

function resourceOf(parsed: Dict, text: ByteString, source: string): Resource {
  // Most renders never look at the data, so it is converted on first use.
  return assemble(parsed, toText, { source, text, data: once(() => toDataMap(parsed)) });
}

/** `decode` turns the strings in `data` into ordinary text. */
function assemble(
  data: Dict,
  decode: (field: string) => string,
  content: Pick<Resource, 'source' | 'text' | 'data'>,
): Resource {
  const metadata = data.get('metadata');
  const annotations = metadata instanceof Map ? metadata.get('annotations') : undefined;
  const events = textAt(annotations, 'helm.sh/hook');
  return {
    apiVersion: decode(textAt(data, 'apiVersion')),
    kind: decode(textAt(data, 'kind')),
    name: decode(textAt(metadata, 'name')),
    generateName: decode(textAt(metadata, 'generateName')),
    namespace: decode(textAt(metadata, 'namespace')),
    hooks: events === '' ? [] : hookEvents(events),
    source: content.source,
    text: content.text,
    data: content.data,
  };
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
    return [{ ...resourceOf(typed, yamlOfFile(typed, source), source), isListItem: true }];
  });
}

function textAt(map: Value, key: string): string {
  const value = map instanceof Map ? map.get(key) : undefined;
  return value == null || typeof value === 'object' ? '' : String(value);
}
