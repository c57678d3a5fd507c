import { compareNumbers, compareVersions, type Version } from './version';

/** The version in a comparison, with zeros where it had wildcards or nothing. */
export interface Bound {
  readonly version: Version;
  /** How many numbers were given: 0 for `*`, 2 for `1.2` and `1.2.x`. */
  readonly precision: number;
}

export type Operator = (candidate: Version, bound: Bound) => boolean;

const atLeast: Operator = (candidate, { version }) => compareVersions(candidate, version) >= 0;

const below: Operator = (candidate, bound) => !atLeast(candidate, bound);

/** Helm reads the `*` of `>*` and `!=*` as 0.0.0. */
function isPartial(precision: number): boolean {
  return precision === 1 || precision === 2;
}

const above: Operator = (candidate, { version, precision }) =>
  (isPartial(precision)
    ? compareNumbers(candidate, version, precision)
    : compareVersions(candidate, version)) > 0;

/** Helm reads `<=*` as `<=0.0`. */
const atMost: Operator = (candidate, { version, precision }) =>
  !above(candidate, { version, precision: precision || 2 });

const differs: Operator = (candidate, { version, precision }) => {
  if (!isPartial(precision)) return compareVersions(candidate, version) !== 0;
  if (compareNumbers(candidate, version, precision) !== 0) return true;
  return precision === 2 && candidate.prerelease !== version.prerelease;
};

/** Helm reads `~0.0.0` as `*`. */
const tilde: Operator = (candidate, bound) => {
  const { version, precision } = bound;
  const isZero = version.major + version.minor + version.patch === 0n;
  const fixed = isPartial(precision) ? precision : isZero ? 0 : 2;
  return atLeast(candidate, bound) && compareNumbers(candidate, version, fixed) === 0;
};

/** Fixes the numbers up to the first that is not zero. Helm reads `^*` as `^0.0.0`. */
const caret: Operator = (candidate, bound) => {
  const { version, precision } = bound;
  const significant = version.major > 0n ? 1 : version.minor > 0n ? 2 : 3;
  const fixed = Math.min(significant, precision || 3);
  return atLeast(candidate, bound) && compareNumbers(candidate, version, fixed) === 0;
};

const matches: Operator = (candidate, bound) =>
  bound.precision === 3 ? compareVersions(candidate, bound.version) === 0 : tilde(candidate, bound);

export const OPERATORS: Readonly<Record<string, Operator>> = {
  '': matches,
  '=': matches,
  '!=': differs,
  '>': above,
  '<': below,
  '>=': atLeast,
  '=>': atLeast,
  '<=': atMost,
  '=<': atMost,
  '~': tilde,
  '~>': tilde,
  '^': caret,
};
