import { unlessFaulty, type Data } from '@nx-manifests/core';
import { toDataMap } from '../values/data';
import { looksEncrypted } from '../values/sops';
import type { ValuesAccess } from '../values/values-reader';
import { decoded } from './masks';

function textsIn(data: Data | undefined): string[] {
  if (data instanceof Map) return [...data.values()].flatMap(textsIn);
  if (Array.isArray(data)) return data.flatMap(textsIn);
  return data == null || typeof data === 'boolean' ? [] : [String(data)];
}

/** The values of secrets files. A file that holds no map, such as a key or an `.env` file, is secret as a whole. */
export function secretsInFiles(workspace: ValuesAccess, files: readonly string[]): string[] {
  return files.flatMap((file) => {
    const values = unlessFaulty(() => workspace.values.read(file));
    return values ? textsIn(toDataMap(values)) : secretsInText(workspace, file);
  });
}

export function secretsInText({ files }: ValuesAccess, file: string): string[] {
  const content = unlessFaulty(() => files.read(file));
  const text = looksEncrypted(content) ? '' : (content?.toString() ?? '');
  return text === '' ? [] : [text, ...(text.match(/(?<=^[\w .-]+=["']?)[^"'\r\n]+/gm) ?? [])];
}

/** The fields of a Secret that hold its values. */
export function secretFieldsOf(data: Data): readonly string[] {
  return data instanceof Map && data.get('kind') === 'Secret' ? ['data', 'stringData'] : [];
}

/** The values of a resource, plain and encoded, if it is a Secret. */
export function secretsInResource(data: Data): string[] {
  if (!(data instanceof Map) || secretFieldsOf(data).length === 0) return [];
  const encoded = textsIn(data.get('data'));
  return [...encoded, ...encoded.map(decoded), ...textsIn(data.get('stringData'))];
}
