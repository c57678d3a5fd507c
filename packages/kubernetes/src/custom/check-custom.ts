import type { DataMap } from '@nx-manifests/core';
import { textAt } from '../basics/access';
import { checkRules } from '../cel/check-rules';
import { checkResourceName } from '../kinds/metadata';
import { BUILT_IN_WALK } from '../kinds/rules';
import { DNS_SUBDOMAIN } from '../basics/names';
import type { Place } from '../basics/problem';
import { metadataSchema } from '../schema/built-in';
import { withDefaults } from '../schema/defaults';
import { checkSchema, type Walk } from '../schema/walk';
import type { Definition } from './definitions';

const CUSTOM_WALK: Walk = {
  visit(value, schema, place, isSound) {
    if (schema.isResource && value instanceof Map) checkEmbedded(value, place);
    // The server does not run rules on a value of the wrong shape either.
    if (isSound) checkRules(value, schema, place);
  },
};

export function checkCustom(resource: DataMap, definition: Definition, root: Place): void {
  const { deprecation, ignoresStatus, isNamespaced = true } = definition;
  if (deprecation !== undefined) {
    root
      .at('apiVersion')
      .report('deprecated-api', 'is deprecated by its CRD', deprecation ? [deprecation] : []);
  }
  checkResourceName(resource, DNS_SUBDOMAIN, isNamespaced, root);
  const schema = definition.schema();
  const applied = withDefaults(resource, schema) as DataMap;
  if (ignoresStatus) applied.delete('status');
  checkSchema(applied, schema, root, CUSTOM_WALK);
}

/** Every kind has the same metadata, so it can be checked where the kind has no schema. */
export function checkAnyMetadata(resource: DataMap, place: Place): void {
  checkSchema(resource.get('metadata') ?? null, metadataSchema(), place.at('metadata'), BUILT_IN_WALK);
}

function checkEmbedded(resource: DataMap, place: Place): void {
  for (const key of ['apiVersion', 'kind']) {
    if (textAt(resource, key) === '') place.at(key).report('missing-field', 'is required');
  }
  checkAnyMetadata(resource, place);
}
