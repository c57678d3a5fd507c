import type { FieldPath } from '@nx-manifests/core';
import { fieldOf, isFields, keysLike, withEdits, type Fields } from './fields';

// Flux reads the kustomization in its `path` and writes it again. It is more lenient than Kustomize, which reads the bases.

/** `text` and `texts` (a map of them) also take a number or a boolean. A list has the shape of its items. */
type Shape = 'any' | 'text' | 'texts' | { readonly [key: string]: Shape };

const all = (names: string, shape: Shape): Record<string, Shape> =>
  Object.fromEntries(names.split(/\s+/).map((name) => [name, shape]));

const IMAGE = all('name newName newTag tagSuffix digest', 'text');
const PATCH = all('path patch target options', 'any');

const KUSTOMIZATION: Shape = {
  ...all(
    `apiVersion kind openapi patchesStrategicMerge replacements vars sortOptions crds configMapGenerator
    secretGenerator helmGlobals helmCharts helmChartInflationGenerator configurations generators transformers
    validators buildMetadata`,
    'any',
  ),
  ...all('namePrefix nameSuffix namespace resources components bases', 'text'),
  ...all('commonLabels commonAnnotations', 'texts'),
  ...all('images imageTags', IMAGE),
  ...all('patches patchesJson6902', PATCH),
  metadata: { ...all('name namespace', 'text'), ...all('labels annotations', 'texts') },
  labels: { pairs: 'texts', ...all('includeSelectors includeTemplates fields', 'any') },
  replicas: { name: 'text', count: 'any' },
  generatorOptions: {
    ...all('labels annotations', 'texts'),
    ...all('disableNameSuffixHash immutable', 'any'),
  },
};

export interface Rewritten {
  readonly fields: Fields;
  /** The fields that Flux does not know. */
  readonly dropped: readonly FieldPath[];
}

export function rewrittenByFlux(written: Fields, edits: Fields = {}): Rewritten {
  const dropped: FieldPath[] = [];
  const fields = shaped(written, KUSTOMIZATION, [], dropped) as Fields;
  // This is how Flux gets past Kustomize's refusal of an empty kustomization. The annotations reach the cluster.
  const hasResources = [fieldOf(fields, 'resources') ?? []].flat().length > 0;
  const buildMetadata = edits['buildMetadata'] ?? (hasResources ? undefined : ['originAnnotations']);
  return { fields: withEdits(fields, { ...edits, buildMetadata }, ['buildMetadata']), dropped };
}

function shaped(value: unknown, shape: Shape, path: FieldPath, dropped: FieldPath[]): unknown {
  if (shape === 'any') return value;
  if (Array.isArray(value)) return value.map((item, index) => shaped(item, shape, [...path, index], dropped));
  if (shape === 'text') return printsAlike(value) ? String(value) : value;
  if (!isFields(value)) return value;
  const entries = Object.entries(value).flatMap(([key, item]) => {
    const inner = shape === 'texts' ? 'text' : (fieldOf(shape, key) as Shape | undefined);
    if (inner && keysLike(shape === 'texts' ? value : shape, key).length > 0)
      return [[key, shaped(item, inner, [...path, key], dropped)]];
    dropped.push([...path, key]);
    return [];
  });
  return Object.fromEntries(entries);
}

/** Flux prints a fraction with the precision of 32 bits. One that this could change is left for Kustomize to refuse. */
function printsAlike(value: unknown): boolean {
  if (typeof value !== 'number') return typeof value === 'boolean';
  return Number.isSafeInteger(value) || /^-?(?=.{3,7}$)\d+\.\d{1,4}$/.test(String(value));
}
