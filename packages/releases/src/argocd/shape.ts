// The fields of an Application's source, with the types that Argo CD gives them.
import { describeType } from '@nx-manifests/core';
import type { Field } from '../declared/field';

/** In a map, the key `*` stands for every name. */
export type Shape = 'text' | 'flag' | 'any' | readonly [Shape] | { readonly [key: string]: Shape };

export const HELM = {
  valueFiles: ['text'],
  ignoreMissingValueFiles: 'flag',
  values: 'text',
  valuesObject: 'any',
  parameters: [{ name: 'text', value: 'text', forceString: 'flag' }],
  fileParameters: [{ name: 'text', path: 'text' }],
  releaseName: 'text',
  namespace: 'text',
  kubeVersion: 'text',
  apiVersions: ['text'],
  version: 'text',
  passCredentials: 'flag',
  skipCrds: 'flag',
  skipTests: 'flag',
  skipSchemaValidation: 'flag',
} as const satisfies Shape;

export const KUSTOMIZE = {
  namePrefix: 'text',
  nameSuffix: 'text',
  namespace: 'text',
  images: ['text'],
  replicas: [{ name: 'text', count: 'any' }],
  patches: [{ path: 'text', patch: 'text', target: { '*': 'text' }, options: { '*': 'flag' } }],
  commonLabels: { '*': 'text' },
  forceCommonLabels: 'flag',
  labelWithoutSelector: 'flag',
  labelIncludeTemplates: 'flag',
  commonAnnotations: { '*': 'text' },
  forceCommonAnnotations: 'flag',
  commonAnnotationsEnvsubst: 'flag',
  components: ['text'],
  ignoreMissingComponents: 'flag',
  version: 'text',
  kubeVersion: 'text',
  apiVersions: ['text'],
} as const satisfies Shape;

export const DIRECTORY = {
  recurse: 'flag',
  include: 'text',
  exclude: 'text',
  // Jsonnet's options matter only if there is a Jsonnet file, which the plan finds out.
  jsonnet: 'any',
  disableExtensionFilter: 'flag',
} as const satisfies Shape;

export const SOURCE = {
  helm: HELM,
  kustomize: KUSTOMIZE,
  directory: DIRECTORY,
  plugin: 'any',
  repoURL: 'text',
  path: 'text',
  targetRevision: 'text',
  chart: 'text',
  ref: 'text',
  name: 'text',
  tagPrefix: 'text',
} as const satisfies Shape;

export function isListShape(shape: Shape): shape is readonly [Shape] {
  return Array.isArray(shape);
}

/** `any` for a key that the map does not know. */
export function shapeAt(map: Readonly<Record<string, Shape>>, key: string): Shape {
  return Object.hasOwn(map, key) ? map[key]! : (map['*'] ?? 'any');
}

/** Kubernetes refuses an Application with `value: 3` where a string belongs. */
export function checkTypes(field: Field, shape: Shape): void {
  if (shape === 'any' || !field.isPresent) return;
  if (shape === 'flag') field.flag();
  else if (shape === 'text') checkText(field);
  else if (isListShape(shape)) for (const item of field.items()) checkTypes(item, shape[0]);
  else for (const key of field.keys()) checkTypes(field.get(key), shapeAt(shape, key));
}

function checkText(field: Field): void {
  const { value, label } = field;
  if (typeof value === 'string') return;
  const notes = typeof value === 'object' ? [] : ['put it in quotes'];
  field.fail(`'${label}' must be a string, not ${describeType(value)}`, notes);
}
