import { fieldAt, once, type Data, type DataMap } from '@nx-manifests/core';
import { listAt, mapAt, textAt } from '../basics/access';
import { OpenApiReader } from '../schema/from-openapi';
import type { Schema } from '../schema/schema';

/** One version of a custom kind. */
export interface Definition {
  readonly group: string;
  readonly version: string;
  readonly kind: string;
  /** An OpenAPI document does not say. */
  readonly isNamespaced?: boolean;
  readonly isServed: boolean;
  readonly deprecation?: string;
  /** Whether the server drops the `status` of a resource that is applied. */
  readonly ignoresStatus: boolean;
  readonly schema: () => Schema;
}

export function isCrd(data: DataMap): boolean {
  return (
    data.get('kind') === 'CustomResourceDefinition' &&
    textAt(data, 'apiVersion').startsWith('apiextensions.k8s.io/')
  );
}

/** The kinds that a document defines: a CRD, a list of them, or an OpenAPI document of version 2 or 3. */
export function definitionsIn(document: DataMap): Definition[] {
  if (isCrd(document)) return definitionsOfCrd(mapAt(document, 'spec'));
  if (document.has('swagger')) return definitionsOfOpenApi(mapAt(document, 'definitions'));
  if (document.has('openapi')) return definitionsOfOpenApi(mapAt(document, 'components', 'schemas'));
  return listAt(document, 'items').flatMap((item) => (item instanceof Map ? definitionsIn(item) : []));
}

function definitionsOfCrd(spec: DataMap): Definition[] {
  // A CRD of v1beta1 may have one `version`, and one schema for all versions.
  const only = new Map<string, Data>([
    ['name', textAt(spec, 'version')],
    ['served', true],
  ]);
  return (spec.has('versions') ? listAt(spec, 'versions') : [only]).map((version) => {
    const schema =
      fieldAt(version, 'schema', 'openAPIV3Schema') ?? fieldAt(spec, 'validation', 'openAPIV3Schema');
    return {
      group: textAt(spec, 'group'),
      version: textAt(version, 'name'),
      kind: textAt(spec, 'names', 'kind'),
      isNamespaced: spec.get('scope') !== 'Cluster',
      isServed: fieldAt(version, 'served') === true,
      deprecation:
        fieldAt(version, 'deprecated') === true ? textAt(version, 'deprecationWarning') : undefined,
      ignoresStatus: [version, spec].some((owner) => fieldAt(owner, 'subresources', 'status')),
      schema: once(() => ({ ...new OpenApiReader().read(schema), isResource: true })),
    };
  });
}

function definitionsOfOpenApi(schemas: DataMap): Definition[] {
  const reader = new OpenApiReader(schemas);
  return [...schemas.values()].flatMap((schema) =>
    listAt(schema, 'x-kubernetes-group-version-kind').map((name) => ({
      group: textAt(name, 'group'),
      version: textAt(name, 'version'),
      kind: textAt(name, 'kind'),
      isServed: true,
      ignoresStatus: true,
      schema: once(() => ({ ...reader.read(schema), isResource: true })),
    })),
  );
}
