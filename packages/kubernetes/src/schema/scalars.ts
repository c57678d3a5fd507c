import { describeType, fingerprint, shortList, suggest, type Data } from '@nx-manifests/core';
import { isNumber } from '../basics/access';
import { goPattern } from '../basics/pattern';
import type { Place } from '../basics/problem';
import { parseQuantity } from '../basics/quantity';
import { FORMATS } from './formats';
import type { Limits, Schema } from './schema';

const LISTED_VALUES = 12;

const isText = (value: Data): boolean => typeof value === 'string';
const isInteger = (value: Data): boolean => typeof value === 'bigint' || Number.isInteger(value);

const TYPES = new Map<string | undefined, readonly [wanted: string, accepts: (value: Data) => boolean]>([
  ['array', ['a list', Array.isArray]],
  ['boolean', ['true or false', (value) => typeof value === 'boolean']],
  ['int-or-string', ['a whole number or a string', (value) => isInteger(value) || isText(value)]],
  ['integer', ['a whole number', isInteger]],
  ['number', ['a number', isNumber]],
  ['object', ['a map', (value) => value instanceof Map]],
  ['quantity', ['a quantity', (value) => isNumber(value) || isText(value)]],
  ['string', ['a string', isText]],
]);

/** Reports a value of the wrong type. Returns whether its type is right. */
export function checkType(value: Data, { type }: Schema, place: Place): boolean {
  const [wanted, accepts] = TYPES.get(type) ?? [];
  if (!accepts || accepts(value)) return true;
  const lacksQuotes = type === 'string' && typeof value !== 'object';
  const hasQuotes =
    typeof value === 'string' && /^(true|false|-?[\d.]+)$/.test(value) && !/array|object/.test(type!);
  const notes = lacksQuotes ? ['put it in quotes'] : hasQuotes ? ['write it without quotes'] : [];
  place.report('wrong-type', `must be ${wanted}, but is ${describeType(value)}`, notes);
  return false;
}

/** Checks all that a schema says of a value itself, as opposed to its items and fields. */
export function checkValue(value: Data, schema: Schema, place: Place): void {
  if (schema.enum) checkEnumeration(value, schema.enum, place);
  if (schema.limits) checkLimits(value, schema.limits, place);
  if (typeof value === 'string') checkText(value, schema, place);
  else if (schema.format === 'int32' && isNumber(value) && (value >= 2 ** 31 || value < -(2 ** 31))) {
    place.report('invalid-value', 'must fit in 32 bits');
  }
}

function checkEnumeration(value: Data, allowed: readonly Data[], place: Place): void {
  if (allowed.includes(value) || allowed.map(fingerprint).includes(fingerprint(value))) return;
  const names = allowed
    .filter((each) => each !== '')
    .map((each) => (isText(each) ? String(each) : fingerprint(each)));
  const notes = typeof value === 'string' ? suggest(value, names) : [];
  place.report('invalid-value', `must be one of ${shortList(names, LISTED_VALUES)}`, notes);
}

function checkText(text: string, { type, format = '', pattern }: Schema, place: Place): void {
  if (type === 'quantity' && parseQuantity(text.trim()) === undefined) {
    const unit = /^[\d.]+\s*([kmgt])(i?b|i)$/i.exec(text)?.[1]?.toUpperCase();
    const notes = unit ? [`did you mean the suffix '${unit}i'?`] : [];
    place.report('invalid-value', 'must be a quantity, such as 250m, 0.5 or 512Mi', notes);
  }
  const rule = FORMATS.get(format);
  if (rule && !rule.accepts(text)) place.report('invalid-value', `must be ${rule.wanted}`);
  if (pattern && goPattern(pattern)?.matcher(text).find() === false) {
    place.report('invalid-value', `must match the pattern ${pattern}`);
  }
}

function checkLimits(value: Data, limits: Limits, place: Place): void {
  const checkSize = (size: number, unit: string, least = 0, most = Infinity): void => {
    if (size < least)
      place.report('invalid-value', `must have at least ${least} ${unit}${least === 1 ? '' : 's'}`);
    if (size > most)
      place.report('invalid-value', `must have at most ${most} ${unit}${most === 1 ? '' : 's'}`);
  };
  if (typeof value === 'string')
    checkSize([...value].length, 'character', limits.minLength, limits.maxLength);
  else if (Array.isArray(value)) checkSize(value.length, 'item', limits.minItems, limits.maxItems);
  else if (value instanceof Map) checkSize(value.size, 'key', limits.minProperties, limits.maxProperties);
  else if (isNumber(value)) checkRange(Number(value), limits, place);
}

function checkRange(value: number, limits: Limits, place: Place): void {
  const { minimum = -Infinity, maximum = Infinity, exclusiveMinimum, exclusiveMaximum, multipleOf } = limits;
  if (value < minimum || (exclusiveMinimum && value === minimum)) {
    place.report('invalid-value', `must be ${exclusiveMinimum ? 'more than' : 'at least'} ${minimum}`);
  }
  if (value > maximum || (exclusiveMaximum && value === maximum)) {
    place.report('invalid-value', `must be ${exclusiveMaximum ? 'less than' : 'at most'} ${maximum}`);
  }
  if (multipleOf && Math.abs(value / multipleOf - Math.round(value / multipleOf)) > 1e-9) {
    place.report('invalid-value', `must be a multiple of ${multipleOf}`);
  }
}
