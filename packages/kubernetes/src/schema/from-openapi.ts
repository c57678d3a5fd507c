import { fieldAt, remembered, type Data, type DataMap } from '@nx-manifests/core';
import { listAt, numberAt, textAt } from '../basics/access';
import { LIMIT_NAMES, type Limits, type Rule, type Schema } from './schema';

const ANYTHING: Schema = { nullable: true, preservesUnknownFields: true };

/** Reads OpenAPI schemas. `definitions` are what a `$ref` can name. A CRD has none. */
export class OpenApiReader {
  private readonly schemas = new Map<DataMap, Schema>();

  constructor(private readonly definitions: DataMap = new Map()) {}

  read(node: Data | undefined): Schema {
    if (!(node instanceof Map)) return ANYTHING;
    // OpenAPI 3 wraps a reference in `allOf` to give it a description.
    const reference = textAt(node, '$ref') || textAt(listAt(node, 'allOf')[0], '$ref');
    const name = reference.slice(reference.lastIndexOf('/') + 1);
    if (name.endsWith('.resource.Quantity')) return { type: 'quantity' };
    const target = reference ? this.definitions.get(name) : node;
    if (!(target instanceof Map)) return ANYTHING;
    // The schema is remembered before it is filled in, because it may refer to itself.
    const isNew = !this.schemas.has(target);
    const schema = remembered(this.schemas, target, () => ({}));
    return isNew ? Object.assign(schema, this.keywordsOf(target)) : schema;
  }

  private keywordsOf(node: DataMap): Schema {
    const isSet = (key: string): boolean => node.get(key) === true;
    const branches = (key: string): Schema[] | undefined =>
      node.get(key) ? listAt(node, key).map((branch) => this.read(branch)) : undefined;
    const child = (key: string): Schema | undefined => (node.get(key) ? this.read(node.get(key)) : undefined);
    const properties = node.get('properties');
    const isIntOrString = isSet('x-kubernetes-int-or-string') || node.get('format') === 'int-or-string';
    // An OpenAPI document writes an object of any content this way. In a CRD, it has no fields.
    const isOpen = this.definitions.size > 0 && !properties;
    return {
      type: isIntOrString ? 'int-or-string' : textAt(node, 'type') || undefined,
      format: textAt(node, 'format'),
      properties:
        properties instanceof Map
          ? new Map([...properties].map(([key, property]) => [key, this.read(property)]))
          : undefined,
      additionalProperties: child('additionalProperties'),
      items: child('items'),
      required: listAt(node, 'required').map(String),
      enum: listAt(node, 'enum').length > 0 ? listAt(node, 'enum') : undefined,
      nullable: isSet('nullable'),
      default: node.get('default') ?? undefined,
      pattern: textAt(node, 'pattern'),
      limits: limitsOf(node),
      allOf: branches('allOf'),
      anyOf: branches('anyOf'),
      oneOf: branches('oneOf'),
      not: child('not'),
      preservesUnknownFields: isSet('x-kubernetes-preserve-unknown-fields') || isOpen,
      isResource: isSet('x-kubernetes-embedded-resource'),
      listType: textAt(node, 'x-kubernetes-list-type'),
      listKeys: listAt(node, 'x-kubernetes-list-map-keys').map(String),
      rules: listAt(node, 'x-kubernetes-validations').map(ruleOf),
    };
  }
}

function limitsOf(node: DataMap): Limits | undefined {
  const names = LIMIT_NAMES.filter((name) => node.has(name));
  if (names.length === 0) return undefined;
  return {
    ...Object.fromEntries(names.map((name) => [name, numberAt(node, name)])),
    exclusiveMinimum: node.get('exclusiveMinimum') === true,
    exclusiveMaximum: node.get('exclusiveMaximum') === true,
  };
}

function ruleOf(entry: Data): Rule {
  return {
    rule: textAt(entry, 'rule'),
    message: textAt(entry, 'message'),
    fieldPath: textAt(entry, 'fieldPath'),
    optionalOldSelf: fieldAt(entry, 'optionalOldSelf') === true,
  };
}
