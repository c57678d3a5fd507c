import { memoize } from '@nx-manifests/core';
import { OPERATORS, type Bound, type Operator } from './operators';
import { IDENTIFIERS, parseVersion, type Version } from './version';

export interface Constraint {
  allows(version: Version): boolean;
}

interface Comparison {
  readonly operator: Operator;
  readonly bound: Bound;
}

const PART = String.raw`[\dxX*|]+`;
const BOUND = String.raw`v?${PART}(?:\.${PART}){0,2}(?:-${IDENTIFIERS})?(?:\+${IDENTIFIERS})?`;
const HYPHEN_RANGE = new RegExp(` ?(?<![\\dxX*|])(${BOUND}) - (${BOUND})`, 'g');
const COMPARISON = new RegExp(`([=!<>~^]*) ?(${BOUND})( ?, ?| |$)`, 'y');
const WILDCARD = /^[xX*]$/;

/** Alternatives are separated by `||`; the comparisons of each, by spaces or commas. */
export const parseConstraint = memoize((text: string): Constraint | undefined => {
  const spelledOut = text.replace(/[\t\n\f\r ]+/g, ' ').replace(HYPHEN_RANGE, '>= $1, <= $2 ');
  const alternatives = spelledOut.split('||').map(parseComparisons);
  if (!alternatives.every((comparisons) => comparisons !== undefined)) return undefined;
  return { allows: (version) => alternatives.some((comparisons) => allHold(comparisons, version)) };
});

/** False as well when either text is malformed. */
export function satisfies(versionText: string, rangeText: string): boolean {
  const version = parseVersion(versionText);
  return version !== undefined && parseConstraint(rangeText)?.allows(version) === true;
}

function allHold(comparisons: readonly Comparison[], version: Version): boolean {
  if (version.prerelease && !comparisons.some(({ bound }) => bound.version.prerelease)) return false;
  return comparisons.every(({ operator, bound }) => operator(version, bound));
}

function parseComparisons(alternative: string): Comparison[] | undefined {
  const text = alternative.replace(/ +/g, ' ').replace(/^ | $/g, '');
  const comparisons: Comparison[] = [];
  COMPARISON.lastIndex = 0;
  for (let match; (match = COMPARISON.exec(text));) {
    const [, symbol = '', boundText = '', separator] = match;
    const operator = OPERATORS[symbol];
    const bound = parseBound(boundText);
    if (!operator || !bound) return undefined;
    comparisons.push({ operator, bound });
    if (!separator) return comparisons;
  }
  return undefined;
}

function parseBound(text: string): Bound | undefined {
  const [, numbers = '', prerelease = ''] = /^v?([^-+]*)([^+]*)/.exec(text) ?? [];
  const parts = numbers.split('.');
  const wildcard = parts.findIndex((part) => WILDCARD.test(part));
  const given = wildcard < 0 ? parts : parts.slice(0, wildcard);
  const version = parseVersion((given.join('.') || '0') + prerelease);
  return version && { version, precision: given.length };
}
