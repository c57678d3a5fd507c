// What the API server demands of a CRD beyond its fields: consistent names, and a structural schema.
import { fieldAt, suggest, type Data, type DataMap } from '@nx-manifests/core';
import { listAt, mapAt, textAt } from '../basics/access';
import { syntaxFault } from '../cel/check-rules';
import { goPattern } from '../basics/pattern';
import { Place } from '../basics/problem';
import { withDefaults } from '../schema/defaults';
import { OpenApiReader } from '../schema/from-openapi';
import { checkSchema, checkUnique } from '../schema/walk';

const TYPES = ['array', 'boolean', 'integer', 'number', 'object', 'string'];
const LIST_TYPES = ['atomic', 'map', 'set'];
const UNSUPPORTED = [
  '$ref',
  'additionalItems',
  'definitions',
  'dependencies',
  'id',
  'patternProperties',
  'uniqueItems',
];

/** For a CRD of `apiextensions.k8s.io/v1`. */
export function checkCrd(crd: DataMap, root: Place): void {
  const [group, plural] = [textAt(crd, 'spec', 'group'), textAt(crd, 'spec', 'names', 'plural')];
  if (group && plural && textAt(crd, 'metadata', 'name') !== `${plural}.${group}`) {
    root.at('metadata', 'name').report('invalid-crd', "must be spec.names.plural, '.' and spec.group");
  }
  if (group && !group.includes('.'))
    root.at('spec', 'group').report('invalid-crd', 'must be a domain with a dot');
  if (fieldAt(crd, 'spec', 'preserveUnknownFields') === true) {
    const notes = ["put 'x-kubernetes-preserve-unknown-fields: true' in the schema"];
    root.at('spec', 'preserveUnknownFields').report('invalid-crd', 'cannot be true', notes);
  }
  const [versions, place] = [listAt(crd, 'spec', 'versions'), root.at('spec', 'versions')];
  if (versions.filter((version) => fieldAt(version, 'storage') === true).length !== 1) {
    place.report('invalid-crd', "must have exactly one version with 'storage: true'");
  }
  checkUnique(versions, place, 'name', (version) => textAt(version, 'name'));
  versions.forEach((version, index) => {
    const schema = fieldAt(version, 'schema', 'openAPIV3Schema');
    const schemaPlace = place.at(index, 'schema', 'openAPIV3Schema');
    if (schema == null) schemaPlace.report('missing-field', 'is required');
    else checkNode(schema, schemaPlace, new OpenApiReader());
  });
}

function checkNode(node: Data | undefined, place: Place, reader: OpenApiReader): void {
  if (!(node instanceof Map)) return;
  checkNodeType(node, place);
  if (node.get('x-kubernetes-preserve-unknown-fields') === false)
    place.at('x-kubernetes-preserve-unknown-fields').report('invalid-crd', 'must be true, or left out');
  for (const key of UNSUPPORTED)
    if (node.get(key)) place.at(key).report('invalid-crd', 'cannot be used in a CRD');
  const additional = node.get('additionalProperties');
  if (mapAt(node, 'properties').size > 0 && additional != null && additional !== true) {
    place.at('additionalProperties').report('invalid-crd', "cannot be set together with 'properties'");
  }
  const pattern = textAt(node, 'pattern');
  if (pattern && !goPattern(pattern))
    place.at('pattern').report('invalid-crd', "must be a regular expression in Go's syntax");
  checkListType(node, place);
  checkDefault(node, place, reader);
  listAt(node, 'x-kubernetes-validations').forEach((entry, index) => {
    const fault = syntaxFault(textAt(entry, 'rule'));
    if (fault)
      place
        .at('x-kubernetes-validations', index, 'rule')
        .report('unchecked-rule', `was not checked: ${fault}`);
  });
  for (const [key, field] of mapAt(node, 'properties'))
    checkNode(field ?? new Map(), place.at('properties', key), reader);
  for (const key of ['items', 'additionalProperties']) checkNode(node.get(key), place.at(key), reader);
}

function checkNodeType(node: DataMap, place: Place): void {
  const type = textAt(node, 'type');
  const needsNone =
    node.get('x-kubernetes-int-or-string') || node.get('x-kubernetes-preserve-unknown-fields');
  if (type === '' && !needsNone) place.at('type').report('invalid-crd', 'is required');
  if (type !== '' && !TYPES.includes(type)) {
    place.at('type').report('invalid-crd', `must be one of ${TYPES.join(', ')}`, suggest(type, TYPES));
  }
  if (type === 'array' && !(node.get('items') instanceof Map)) {
    place.at('items').report('invalid-crd', 'must give one schema for the items of an array');
  }
}

function checkListType(node: DataMap, place: Place): void {
  const listType = textAt(node, 'x-kubernetes-list-type');
  if (listType !== '' && !LIST_TYPES.includes(listType)) {
    place.at('x-kubernetes-list-type').report('invalid-crd', `must be one of ${LIST_TYPES.join(', ')}`);
  }
  if (listType !== 'map') return;
  const [keys, keysPlace] = [
    listAt(node, 'x-kubernetes-list-map-keys'),
    place.at('x-kubernetes-list-map-keys'),
  ];
  if (keys.length === 0) keysPlace.report('invalid-crd', "is required for a list of the type 'map'");
  keys.forEach((key, index) => {
    const field = fieldAt(node, 'items', 'properties', String(key));
    if (field && (listAt(node, 'items', 'required').includes(key) || fieldAt(field, 'default') != null))
      return;
    keysPlace
      .at(index)
      .report('invalid-crd', 'must name a field of the items that is required or has a default');
  });
}

function checkDefault(node: DataMap, place: Place, reader: OpenApiReader): void {
  const value = node.get('default');
  if (value == null) return;
  const [schema, trial] = [reader.read(node), new Place()];
  checkSchema(withDefaults(value, schema), schema, trial, {});
  for (const { path, message } of trial.problems) place.at('default', ...path).report('invalid-crd', message);
}
