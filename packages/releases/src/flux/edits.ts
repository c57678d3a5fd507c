import { isEmpty, type Data } from '@nx-manifests/core';
import type { CommonMetadata, KustomizationFields } from '@nx-manifests/workspace';
import type { Field } from '../declared/field';

export const PATCH_FIELDS = ['patches', 'patchesStrategicMerge', 'patchesJson6902', 'images'];

export function plainOf(data: Data | undefined): unknown {
  if (data instanceof Map) return Object.fromEntries([...data].map(([key, item]) => [key, plainOf(item)]));
  if (Array.isArray(data)) return data.map(plainOf);
  return typeof data === 'bigint' ? Number(data) : data;
}

/** The patches and images of a Kustomization or a post-renderer, as a kustomization spells them. */
export function readPatches(holder: Field): KustomizationFields {
  const each = <T>(key: string, read: (item: Field) => T): T[] => holder.get(key).items().map(read);
  const targetOf = (item: Field): unknown => plainOf(item.get('target').value ?? undefined);
  return withoutEmpty({
    patches: each('patches', (item) => {
      item.allowOnly(['patch', 'target']);
      return {
        patch: item.get('patch').text() || item.fail(`'${item.label}' has no 'patch'`),
        target: targetOf(item),
      };
    }),
    patchesStrategicMerge: each('patchesStrategicMerge', ({ value }) => JSON.stringify(plainOf(value))),
    patchesJson6902: each('patchesJson6902', (item) => ({
      patch: JSON.stringify(plainOf(item.get('patch').value)),
      target: targetOf(item),
    })),
    images: each('images', (item) => {
      item.allowOnly(['name', 'newName', 'newTag', 'digest']);
      return withoutEmpty(textsOf(item));
    }),
  });
}

export function readCommonMetadata(field: Field): CommonMetadata | undefined {
  field.allowOnly(['labels', 'annotations']);
  const [labels, annotations] = [textsOf(field.get('labels')), textsOf(field.get('annotations'))];
  return Object.keys({ ...labels, ...annotations }).length > 0 ? { labels, annotations } : undefined;
}

export function withoutEmpty(fields: KustomizationFields): KustomizationFields {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => !isEmpty(value)));
}

function textsOf(map: Field): Record<string, string> {
  return Object.fromEntries(map.keys().map((key) => [key, map.get(key).text()]));
}
