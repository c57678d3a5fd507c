import type { Data } from '@nx-manifests/core';

/** The part of OpenAPI that Kubernetes uses. Built-in kinds and CRDs are both read into it. */
export interface Schema {
  /** For a built-in object: the name of its type without group and version, such as `Container`. */
  readonly name?: string;
  /** OpenAPI's types, and `int-or-string` and `quantity`. Without one, any value is accepted. */
  readonly type?: string;
  readonly format?: string;
  readonly properties?: ReadonlyMap<string, Schema>;
  readonly additionalProperties?: Schema;
  readonly items?: Schema;
  readonly required?: readonly string[];
  readonly enum?: readonly Data[];
  readonly nullable?: boolean;
  readonly default?: Data;
  readonly pattern?: string;
  readonly limits?: Limits;
  readonly allOf?: readonly Schema[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly not?: Schema;
  readonly preservesUnknownFields?: boolean;
  /** Whether it has `apiVersion`, `kind` and `metadata` without declaring them. */
  readonly isResource?: boolean;
  readonly listType?: string;
  readonly listKeys?: readonly string[];
  readonly rules?: readonly Rule[];
}

export const LIMIT_NAMES = [
  'minimum',
  'maximum',
  'multipleOf',
  'minLength',
  'maxLength',
  'minItems',
  'maxItems',
  'minProperties',
  'maxProperties',
] as const;

export interface Limits extends Readonly<Partial<Record<(typeof LIMIT_NAMES)[number], number>>> {
  readonly exclusiveMinimum?: boolean;
  readonly exclusiveMaximum?: boolean;
}

/** An entry of `x-kubernetes-validations`. */
export interface Rule {
  readonly rule: string;
  readonly message: string;
  readonly fieldPath: string;
  readonly optionalOldSelf: boolean;
}

export function schemaOfField(schema: Schema | undefined, key: string): Schema | undefined {
  return schema?.properties?.get(key) ?? schema?.additionalProperties;
}
