// The parts from which the rules of the built-in types are put together.
import { fieldAt, isEmpty, shortList, suggest, type Data, type DataMap } from '@nx-manifests/core';
import { listAt, numberAt, textAt } from '../basics/access';
import { DATA_KEY, PORT_NAME, type NameRule } from '../basics/names';
import type { Place } from '../basics/problem';
import { checkUnique } from '../schema/walk';
import { checkKeys, checkLabels, checkName } from './metadata';

export type TypeRule = (value: DataMap, place: Place) => void;

/** By the name of a built-in type. */
export type TypeRules = Readonly<Record<string, readonly TypeRule[]>>;

const MAX_PORT = 65_535;

/** Whether a field has a value. As for a pointer in Go, an empty map is one. */
export function isSet(owner: Data | undefined, key: string): boolean {
  return (fieldAt(owner, key) ?? '') !== '';
}

function unknownKeysAt(place: Place): unknown[] {
  return place.problems
    .filter(({ code, path }) => code === 'unknown-field' && String(path.slice(0, -1)) === String(place.path))
    .map(({ path }) => path.at(-1));
}

/** A misspelt key is one fault, not two. */
export function reportMissing(place: Place, key: string | undefined, message: string): void {
  if (unknownKeysAt(place).length > 0) return;
  const target = key === undefined ? place : place.at(key);
  const isReported = place.problems.some(({ path }) => String(path) === String(target.path));
  if (!isReported) target.report('missing-field', message);
}

/** Runs the rules where a field has one of these values. An absent field counts as the empty string. */
export function where(key: string, values: readonly string[], ...rules: TypeRule[]): TypeRule {
  return (value, place) => {
    if (values.includes(textAt(value, key))) for (const rule of rules) rule(value, place);
  };
}

/** Runs the rules on a field's map, or on each map in its list. */
export function inside(key: string, ...rules: TypeRule[]): TypeRule {
  return (value, place) => {
    const inner = value.get(key);
    const run = (item: Data | undefined, ...steps: number[]): void => {
      if (item instanceof Map) for (const rule of rules) rule(item, place.at(key, ...steps));
    };
    if (Array.isArray(inner)) inner.forEach((item, index) => run(item, index));
    else run(inner);
  };
}

/** `reason` completes "is required". */
export function required(key: string, reason = ''): TypeRule {
  return (value, place) => {
    if (isSet(value, key) && !(Array.isArray(value.get(key)) && isEmpty(value.get(key)))) return;
    reportMissing(place, key, `is required${reason ? ` ${reason}` : value.has(key) ? ', but is empty' : ''}`);
  };
}

/** `reason` completes "cannot be set". */
export function forbidden(key: string, reason: string): TypeRule {
  return (value, place) => {
    if (isSet(value, key) && !(Array.isArray(value.get(key)) && isEmpty(value.get(key))))
      place.at(key).report('invalid-value', `cannot be set ${reason}`);
  };
}

/** For a field that is a pointer in Go, where an empty string is not the same as none. */
export function notBlank(...keys: string[]): TypeRule {
  return (value, place) => {
    for (const key of keys.filter((each) => value.get(each) === ''))
      place.at(key).report('invalid-value', 'must not be an empty string', ['leave it out instead']);
  };
}

/** At most one of the fields may be set. Without a list, that holds for all but `name`. */
export function exclusive(...listed: string[]): TypeRule {
  return (value, place) => {
    const candidates = [...value.keys()].filter(
      (key) => (listed.length > 0 ? listed.includes(key) : key !== 'name') && isSet(value, key),
    );
    if (candidates.length < 2) return;
    const [first, second] = candidates.filter((key) => !unknownKeysAt(place).includes(key));
    if (second) place.at(second).report('invalid-value', `cannot be set together with '${first}'`);
  };
}

export function anyOf(...keys: string[]): TypeRule {
  return (value, place) => {
    if (!keys.some((key) => isSet(value, key)))
      reportMissing(place, undefined, `needs one of ${shortList(keys, keys.length)}`);
  };
}

export function oneOf(...keys: string[]): TypeRule[] {
  return [anyOf(...keys), exclusive(...keys)];
}

/** An enumeration that depends on where the type is used. */
export function among(key: string, ...allowed: string[]): TypeRule {
  return (value, place) => {
    const given = textAt(value, key);
    if (given === '' || allowed.includes(given)) return;
    const names = `${allowed.length > 1 ? 'one of ' : ''}${allowed.join(', ')}`;
    place.at(key).report('invalid-value', `must be ${names}`, suggest(given, allowed));
  };
}

export function named(key: string, rule: NameRule): TypeRule {
  return (value, place) => checkName(value, key, rule, place);
}

/** For a list of names. */
export function eachNamed(key: string, rule: NameRule): TypeRule {
  return (value, place) =>
    listAt(value, key).forEach((item, index) => {
      const name = item ?? '';
      if (typeof name === 'string' && !rule.accepts(name))
        place.at(key, index).report('invalid-name', `must be ${rule.wanted}`);
    });
}

/** For a text that is no name, or a list of such texts. */
export function shaped(key: string, { accepts, wanted }: NameRule): TypeRule {
  return (value, place) => {
    const check = (text: Data | undefined, ...steps: number[]): void => {
      if (typeof text === 'string' && !accepts(text))
        place.at(key, ...steps).report('invalid-value', `must be ${wanted}`);
    };
    listAt(value, key).forEach((item, index) => check(item ?? '', index));
    if (isSet(value, key)) check(value.get(key));
  };
}

export function uniqueNames(key: string): TypeRule {
  return (value, place) =>
    checkUnique(listAt(value, key), place.at(key), 'name', (item) => textAt(item, 'name'));
}

export function keyed(field: string): TypeRule {
  return (value, place) => checkKeys(value, field, DATA_KEY, place);
}

export function labelled(field: string): TypeRule {
  return (value, place) => checkLabels(value, field, place);
}

export function between(key: string, lowest: number, highest = Infinity, wanted?: string): TypeRule {
  const range = wanted ?? (highest === Infinity ? `at least ${lowest}` : `from ${lowest} to ${highest}`);
  return (value, place) => {
    const number = numberAt(value, key) ?? lowest;
    if (number < lowest || number > highest) place.at(key).report('invalid-value', `must be ${range}`);
  };
}

export function notNegative(...keys: string[]): TypeRule {
  return (value, place) => {
    for (const key of keys.filter((each) => (numberAt(value, each) ?? 0) < 0))
      place.at(key).report('invalid-value', 'must not be negative');
  };
}

export function userId(key: string): TypeRule {
  return between(key, 0, 2 ** 31 - 1);
}

/** `lowest` is 0 where that means "not set". */
export function port(key: string, lowest = 1): TypeRule {
  return between(key, lowest, MAX_PORT, `a port number from 1 to ${MAX_PORT}`);
}

export function portOrName(key: string, lowest = 1): TypeRule {
  const checkNumber = port(key, lowest);
  return (value, place) => {
    if (/^\d+$/.test(textAt(value, key))) {
      const message = "is a number in quotes, which counts as a port's name";
      place.at(key).report('invalid-name', message, ['write it without quotes']);
    } else checkName(value, key, PORT_NAME, place);
    checkNumber(value, place);
  };
}

export function countOrPercentage(key: string, highest = Infinity): TypeRule {
  const checkCount = notNegative(key);
  return (value, place) => {
    const text = value.get(key);
    if (typeof text !== 'string') checkCount(value, place);
    else if (!/^\d+%$/.test(text)) {
      const notes = /^\d+$/.test(text) ? ['write it without quotes'] : [];
      place.at(key).report('invalid-value', 'must be a whole number, or a percentage such as 25%', notes);
    } else if (parseInt(text) > highest) place.at(key).report('invalid-value', `must be at most ${highest}%`);
  };
}
