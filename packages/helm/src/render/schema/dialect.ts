/** Drafts by their number, or by their year from 2019 on. */
export type Draft = 4 | 6 | 7 | 2019 | 2020;

export type SchemaObject = Record<string, unknown>;

/** What a keyword takes, and the drafts that know it. Other drafts ignore it. */
interface Keyword {
  readonly takes: 'schema' | 'list' | 'map' | ((value: unknown, draft: Draft) => boolean);
  readonly from?: Draft;
  readonly until?: Draft;
}

const TYPES = new Set<unknown>(['array', 'boolean', 'integer', 'null', 'number', 'object', 'string']);

export function isObject(value: unknown): value is SchemaObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const isText = (value: unknown): boolean => typeof value === 'string';
const isFlag = (value: unknown): boolean => typeof value === 'boolean';
const isNumber = (value: unknown): boolean => typeof value === 'number';
const isCount = (value: unknown): boolean => Number.isInteger(value) && Number(value) >= 0;
const isBound = (value: unknown, draft: Draft): boolean => (draft === 4 ? isFlag(value) : isNumber(value));

function isSetOf(value: unknown, isMember: (item: unknown) => boolean): value is unknown[] {
  return Array.isArray(value) && value.every(isMember) && new Set(value).size === value.length;
}

function isTypes(value: unknown): boolean {
  return TYPES.has(value) || (isSetOf(value, (item) => TYPES.has(item)) && value.length > 0);
}

function isChoices(value: unknown, draft: Draft): boolean {
  return draft >= 2019 ? Array.isArray(value) : isSetOf(value, () => true) && value.length > 0;
}

function each(names: string, keyword: Keyword): [string, Keyword][] {
  return names.split(' ').map((name) => [name, keyword]);
}

export const KEYWORDS: ReadonlyMap<string, Keyword> = new Map([
  ...each('not additionalProperties items', { takes: 'schema' }),
  ...each('additionalItems', { takes: 'schema', until: 2019 }),
  ...each('contains propertyNames', { takes: 'schema', from: 6 }),
  ...each('if then else', { takes: 'schema', from: 7 }),
  ...each('unevaluatedItems unevaluatedProperties', { takes: 'schema', from: 2019 }),
  ...each('allOf anyOf oneOf', { takes: 'list' }),
  ...each('prefixItems', { takes: 'list', from: 2020 }),
  ...each('properties patternProperties definitions $defs dependencies', { takes: 'map' }),
  ...each('dependentSchemas', { takes: 'map', from: 2019 }),
  ...each('dependentRequired', { takes: isObject, from: 2019 }),
  ...each('type', { takes: isTypes }),
  ...each('required', { takes: (value, draft) => isSetOf(value, isText) && (draft > 4 || value.length > 0) }),
  ...each('enum', { takes: isChoices }),
  ...each('const', { takes: () => true, from: 6 }),
  ...each('examples', { takes: Array.isArray, from: 6 }),
  ...each('title description pattern format $ref $schema', { takes: isText }),
  ...each('id', { takes: isText, until: 4 }),
  ...each('$id', { takes: (id, draft) => isText(id) && (draft < 2019 || !/#./.test(String(id))), from: 6 }),
  ...each('uniqueItems', { takes: isFlag }),
  ...each('deprecated', { takes: isFlag, from: 2019 }),
  ...each('minimum maximum', { takes: isNumber }),
  ...each('exclusiveMinimum exclusiveMaximum', { takes: isBound }),
  ...each('multipleOf', { takes: (value) => isNumber(value) && Number(value) > 0 }),
  ...each('minLength maxLength minItems maxItems minProperties maxProperties', { takes: isCount }),
  ...each('minContains maxContains', { takes: isCount, from: 2019 }),
]);

/** The newest draft unless `$schema` names another. `undefined` for an address that is no draft's. */
export function draftOf(schema: unknown): Draft | undefined {
  const address = isObject(schema) ? schema['$schema'] : undefined;
  if (typeof address !== 'string') return 2020;
  const match =
    /^https?:\/\/json-schema\.org\/(?:draft-0([467])\/|draft\/(2019)-09\/|draft\/2020-12\/)?schema#?$/.exec(
      address,
    );
  return match ? (Number(match[1] ?? match[2] ?? 2020) as Draft) : undefined;
}

/** The message for a keyword with an invalid value. The first two cases are the most common mistakes. */
export function expectationOf(keyword: string): string {
  if (keyword === 'type') return `must be one or several of ${[...TYPES].join(', ')}`;
  return keyword === 'required'
    ? 'must be a list of different keys'
    : 'has a value that its draft does not allow';
}
