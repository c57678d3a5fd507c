import type { DataMap } from '@nx-manifests/core';
import { parse } from 'yaml';
import { checkResource } from './check-resource';
import { definitionsIn, type Definition } from './custom/definitions';

export function dataOf(source): DataMap {
  const text = typeof source === 'string' ? source : JSON.stringify(source);
  return parse(text, { mapAsMap: true, intAsBigInt: true });
}

/** Each problem as `code path`. */
export function problemsOf(source, { crds = [], kubeVersion = '1.35.0' } = {}): string[] {
  const data = dataOf(source);
  const resource = {
    apiVersion: data.get('apiVersion') ?? '',
    kind: data.get('kind') ?? '',
    data: () => data,
  };
  const definitions = crds.flatMap((crd) => definitionsIn(dataOf(crd)));
  const definitionsOf = (group): Definition[] => definitions.filter((each) => each.group === group);
  return checkResource(resource, { kubeVersion, definitionsOf }).map(({ code, path }) =>
    `${code} ${path.join('.')}`.trim(),
  );
}

/** The CRD of `Thing`, whose `spec` has the given schema. */
export function crdOf(spec, version = {}): object {
  const schema = { openAPIV3Schema: { type: 'object', properties: { spec } } };
  return {
    apiVersion: 'apiextensions.k8s.io/v1',
    kind: 'CustomResourceDefinition',
    metadata: { name: 'things.example.com' },
    spec: {
      group: 'example.com',
      scope: 'Namespaced',
      names: { kind: 'Thing', plural: 'things' },
      versions: [{ name: 'v1', served: true, storage: true, schema, ...version }],
    },
  };
}

export function thing(spec): object {
  return { apiVersion: 'example.com/v1', kind: 'Thing', metadata: { name: 'a' }, spec };
}
