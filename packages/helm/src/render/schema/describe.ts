import type { OutputUnit } from '@cfworker/json-schema';
import { PATTERN_FORMAT } from './compile';

/** Keywords that fail only because a schema within them did. */
const WRAPPERS = new Set(
  `$ref $recursiveRef allOf if dependentSchemas propertyNames properties patternProperties additionalProperties
  unevaluatedProperties items prefixItems additionalItems unevaluatedItems`.split(/\s+/),
);

/** One line for each fault. `prefix` is the JSON pointer to the chart's values within the root's. */
export function describeFailures(errors: readonly OutputUnit[], prefix: string): string[] {
  return [...new Set(causesOf(errors).map((error) => describe(error, prefix)))];
}

/**
 * Picks the failures worth reporting. The library lists each failed schema, and then the failures within it.
 * The inner ones are the causes, except under alternatives such as `anyOf`. The library also reports a
 * declared key that failed as an additional key, which is dropped here.
 */
function causesOf(errors: readonly OutputUnit[]): OutputUnit[] {
  const isAlternatives = ({ keyword }: OutputUnit): boolean => keyword === 'anyOf' || keyword === 'oneOf';
  const choices = errors.filter(isAlternatives).map(({ keywordLocation }) => `${keywordLocation}/`);
  const causes = errors.filter(
    (error) =>
      !WRAPPERS.has(error.keyword) && !choices.some((choice) => error.keywordLocation.startsWith(choice)),
  );
  const explained = causes
    .filter(({ keyword }) => keyword !== 'false')
    .map(({ instanceLocation }) => `${instanceLocation}/`);
  const isEcho = (error: OutputUnit): boolean =>
    error.keyword === 'false' &&
    [...explained, ...causes.map((cause) => cause.instanceLocation)].some((at) =>
      at.startsWith(`${error.instanceLocation}/`),
    );
  const real = causes.filter((error) => !isEcho(error));
  return real.length > 0 ? real : errors.slice(0, 1);
}

/** The library's messages about numbers quote the value, which may be secret. */
function describe({ keyword, error, instanceLocation }: OutputUnit, prefix: string): string {
  const steps = (prefix + instanceLocation.slice(1)).split('/').slice(1);
  const path = steps.map((step) => decodeURI(step).replaceAll('~1', '/').replaceAll('~0', '~')).join('.');
  const quoted = [...error.matchAll(/"([^"]*)"/g)].map(([, text]) => text);
  const limit = /(\S+?)\)?\.$/.exec(error)?.[1];
  const complaints: Record<string, string> = {
    false: 'is not allowed',
    type: `must be of type ${quoted.slice(1).join(' or ')}, not ${quoted[0]}`,
    required: `lacks the required key '${quoted[0]}'`,
    enum: error.replace(/^.*? any of (.*)\.$/s, 'must be one of $1'),
    const: error.replace(/^.*? match (.*)\.$/s, 'must be $1'),
    anyOf: 'fits none of the allowed forms',
    oneOf: 'must fit exactly one of the allowed forms',
    minimum: `is below the minimum of ${limit}`,
    maximum: `is above the maximum of ${limit}`,
    exclusiveMinimum: `must be more than ${limit}`,
    exclusiveMaximum: `must be less than ${limit}`,
    multipleOf: `must be a multiple of ${limit}`,
    minLength: `must have at least ${limit} characters`,
    maxLength: `must have at most ${limit} characters`,
    format: error.replace(/^.*? format "(.*)"\.$/s, (_, name: string) =>
      name.startsWith(PATTERN_FORMAT) ? `must match the ${name}` : `must have the format ${name}`,
    ),
  };
  return `${path ? `'${path}'` : 'the top level'} ${complaints[keyword] ?? `breaks the rule '${keyword}': ${error}`}`;
}
