import { mapNode, type Node } from '../../model/node';
import type { Position } from '../../model/position';
import { unsupported, type Form } from './parse';

interface Fields {
  readonly [key: string]: string | Fields;
}

/** The `valueFrom` entry that `:secret.NAME/KEY`, `:config.NAME/KEY` or `:field.A/B` stands for. */
export function envSourceNode(keyword: string, at: Position): Node | undefined {
  const [, type, name = '', key = ''] = /^(secret|config|field)\.([^/]+)\/(.+)$/.exec(keyword) ?? [];
  if (type === undefined) return undefined;
  const valueFrom: Fields =
    type === 'field'
      ? { fieldRef: { apiVersion: 'v1', fieldPath: `${name}.${key}` } }
      : { [type === 'secret' ? 'secretKeyRef' : 'configMapKeyRef']: { name, key } };
  return fieldsNode({ valueFrom }, at);
}

function fieldsNode(fields: string | Fields, at: Position): Node {
  if (typeof fields === 'string') return { kind: 'scalar', at, value: fields };
  return mapNode(
    at,
    Object.entries(fields).map(([key, value]) => ({ at, key, value: fieldsNode(value, at) })),
  );
}

/** A keyword or vector in `:env` is passed on as EDN text, for the program in the container to read. */
export function ednText(form: Form): string {
  switch (form.kind) {
    case 'scalar':
      return typeof form.value === 'string' ? JSON.stringify(form.value) : String(form.value ?? 'nil');
    case 'vector':
      return `[${form.items.map(ednText).join(' ')}]`;
    case 'map':
      return `{${form.pairs.map((pair) => pair.map(ednText).join(' ')).join(', ')}}`;
    default:
      if (/^(?:ref|env)\//.test(form.name)) throw unsupported(form.at, 'a reference inside a vector in :env');
      return form.kind === 'keyword' ? `:${form.name}` : form.name;
  }
}
