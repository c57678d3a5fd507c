import { fieldAt, fingerprint, nearest, type Data, type DataMap } from '@nx-manifests/core';
import { Place } from '../basics/problem';
import { checkType, checkValue } from './scalars';
import { schemaOfField, type Schema } from './schema';

const RESOURCE_FIELDS = ['apiVersion', 'kind', 'metadata'];

export interface Walk {
  /** Built-in kinds are read into Go's structs, where `null` and an empty string are the same as no value. */
  readonly hasZeroValues?: boolean;
  /** The branches of `anyOf` and its like describe only some fields. */
  readonly allowsUnknownFields?: boolean;
  /** Runs further checks on a value of the right type. `isSound` says that none of its parts has a wrong shape. */
  readonly visit?: (value: Data, schema: Schema, place: Place, isSound: boolean) => void;
}

/** Checks a value and all its parts against a schema. */
export function checkSchema(value: Data, schema: Schema, place: Place, walk: Walk): void {
  if (value === null && (walk.hasZeroValues || schema.nullable)) return;
  if (value === '' && walk.hasZeroValues && schema.enum) return;
  if (!checkType(value, schema, place)) return;
  const before = place.problems.length;
  checkValue(value, schema, place);
  if (value instanceof Map) checkFields(value, schema, place, walk);
  else if (Array.isArray(value)) checkItems(value, schema, place, walk);
  if (schema.allOf ?? schema.anyOf ?? schema.oneOf ?? schema.not) checkBranches(value, schema, place);
  const isSound =
    place.problems.length === before ||
    !place.problems.slice(before).some(({ code }) => /^(wrong-type|missing-field|invalid-value)$/.test(code));
  walk.visit?.(value, schema, place, isSound);
}

function checkFields(map: DataMap, schema: Schema, place: Place, walk: Walk): void {
  const isOpen = walk.allowsUnknownFields || schema.preservesUnknownFields || !schema.type;
  const meant: string[] = [];
  for (const [key, value] of map) {
    // The server checks a resource's metadata by its own rules, whatever fields the schema lists.
    const isImplied = schema.isResource && RESOURCE_FIELDS.includes(key);
    const field = schemaOfField(schema, key);
    if (field)
      checkSchema(value, field, place.at(key), isImplied ? { ...walk, allowsUnknownFields: true } : walk);
    else if (!isOpen && !isImplied) meant.push(reportUnknown(key, map, schema, place));
  }
  for (const key of schema.required ?? []) {
    const value = map.get(key);
    const isZero = value === null || (value === '' && schema.properties?.get(key)?.type === 'string');
    // A misspelt key is one fault, not two.
    if ((value === undefined || (isZero && walk.hasZeroValues)) && !meant.includes(key)) {
      place
        .at(key)
        .report('missing-field', value === undefined ? 'is required' : 'is required, but is empty');
    }
  }
}

/** Returns the field that was probably meant, or an empty string. */
function reportUnknown(key: string, map: DataMap, { name, properties }: Schema, place: Place): string {
  const fields = [...(properties ?? [])];
  const guess = nearest(
    key,
    fields.map(([field]) => field).filter((field) => !map.has(field)),
  );
  const holder = fields.find(
    ([field, inner]) => field !== 'status' && (inner.items ?? inner).properties?.has(key),
  );
  const notes = guess
    ? [`did you mean '${guess}'?`]
    : holder
      ? [`'${holder[0]}' has such a field: check the indentation`]
      : [];
  place
    .at(key)
    .report('unknown-field', `is not a field${name ? ` of ${name}` : ' that its schema has'}`, notes);
  return guess ?? '';
}

function checkItems(list: readonly Data[], schema: Schema, place: Place, walk: Walk): void {
  const { items, listType, listKeys = [] } = schema;
  // A `null` in a list does not go away: it is an item with no fields.
  const zero = walk.hasZeroValues && items?.type === 'object' ? new Map() : null;
  if (items) list.forEach((item, index) => checkSchema(item ?? zero, items, place.at(index), walk));
  if (listType === 'set') checkUnique(list, place, 'value', fingerprint);
  if (listType === 'map') {
    checkUnique(list, place, listKeys.join(' and '), (item) =>
      fingerprint(listKeys.map((key) => fieldAt(item, key) ?? null)),
    );
  }
}

/** Reports each item whose key an earlier item has. Items with an empty key are passed over. */
export function checkUnique(
  list: readonly Data[],
  place: Place,
  what: string,
  keyOf: (item: Data) => string,
): void {
  if (list.length < 2) return;
  const firsts = new Map<string, number>();
  list.forEach((item, index) => {
    const key = keyOf(item);
    if (firsts.has(key))
      place.at(index).report('duplicate-entry', `has the same ${what} as item ${firsts.get(key)}`);
    else if (key !== '') firsts.set(key, index);
  });
}

function checkBranches(value: Data, { allOf = [], anyOf, oneOf, not }: Schema, place: Place): void {
  const walk = { allowsUnknownFields: true };
  const fits = (branch: Schema): boolean => {
    const trial = new Place();
    checkSchema(value, branch, trial, walk);
    return trial.problems.length === 0;
  };
  const report = (message: string, branches: readonly Schema[]): void => {
    const fields = branches.map(({ required = [] }) => required.join(' and ')).filter(Boolean);
    place.report('invalid-value', message, fields.length > 0 ? [`they require: ${fields.join('; ')}`] : []);
  };
  for (const branch of allOf) checkSchema(value, branch, place, walk);
  if (anyOf?.length && !anyOf.some(fits)) report("must fit one of the forms in its schema's anyOf", anyOf);
  if (oneOf?.length && oneOf.filter(fits).length !== 1) {
    report("must fit exactly one of the forms in its schema's oneOf", oneOf);
  }
  if (not && fits(not)) report("must not fit the form in its schema's 'not'", []);
}
