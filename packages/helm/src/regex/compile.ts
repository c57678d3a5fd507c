import { memoize } from '@nx-manifests/core';
import { FunctionError, isAscii, toBytes, toText, type ByteString } from '@nx-manifests/gotemplate';
import type { RE2JS } from 're2js';
import { withDeadline } from '../deadline';
import { checkListSize, MAX_LIST_ITEMS } from '../limits';
import { withCanonicalClassNames } from './class-names';
import { toNativePattern, type NativePattern } from './native';

/** The start and end offsets of the match and then of each group; -1 for a group that took no part. */
export type Match = readonly number[];

/**
 * A search whose text size times program size is below this runs without a deadline. Setting one up would
 * cost more than the search.
 */
const QUICK_SEARCH = 100_000;

/** Compiling takes some hundred times a pattern's size in memory. */
const MAX_PATTERN_BYTES = 100_000;

/** Go refuses the pattern too. */
export class InvalidPattern extends FunctionError {}

export const compileRegex = memoize((pattern) => new GoRegex(pattern));

/** A regular expression with Go's syntax and results, which never takes exponential time. */
export class GoRegex {
  private readonly native: NativePattern | undefined;
  private compiled: RE2JS | undefined;

  constructor(private readonly pattern: ByteString) {
    this.native = toNativePattern(pattern);
    if (!this.native) this.compiled = compileWithRe2(pattern);
  }

  test(text: ByteString): boolean {
    const native = this.nativeFor(text);
    return native
      ? text.search(native) >= 0
      : this.search(text, (re2) => re2.test(Buffer.from(text, 'latin1')));
  }

  /** The first `count` matches, or all if it is negative. */
  findAll(text: ByteString, count = -1): Match[] {
    const limit = count < 0 ? MAX_LIST_ITEMS + 1 : Math.min(count, MAX_LIST_ITEMS + 1);
    const native = this.nativeFor(text);
    const matches = native
      ? findNatively(native, text, limit)
      : this.search(text, (re2) => findWithRe2(re2, text, limit));
    checkListSize(matches.length);
    return matches;
  }

  groupNumber(name: string): number | undefined {
    if (this.native) return undefined;
    const groups = this.re2().namedGroups();
    return Object.hasOwn(groups, name) ? groups[name] : undefined;
  }

  private nativeFor(text: ByteString): RegExp | undefined {
    const { native } = this;
    return native && text.length <= native.maxLength && isAscii(text) ? native.regExp : undefined;
  }

  private search<Result>(text: ByteString, work: (re2: RE2JS) => Result): Result {
    const re2 = this.re2();
    if (text.length * re2.programSize() < QUICK_SEARCH) return work(re2);
    // An interrupted search leaves the matcher in a broken state. So the matcher is stored again only after
    // the search has finished.
    this.compiled = undefined;
    const result = withDeadline(() => work(re2));
    this.compiled = re2;
    return result;
  }

  private re2(): RE2JS {
    return (this.compiled ??= compileWithRe2(this.pattern));
  }
}

function compileWithRe2(pattern: ByteString): RE2JS {
  if (pattern.length > MAX_PATTERN_BYTES) {
    throw new FunctionError(`the pattern is longer than the limit of ${MAX_PATTERN_BYTES} bytes`);
  }
  const text = toText(pattern);
  if (toBytes(text) !== pattern) throw new InvalidPattern('error parsing regexp: invalid UTF-8');
  const { RE2JS, RE2JSException } = require('re2js') as typeof import('re2js');
  try {
    return RE2JS.compile(withCanonicalClassNames(text));
  } catch (error) {
    throw error instanceof RE2JSException ? new InvalidPattern(error.message) : error;
  }
}

function findWithRe2(compiled: RE2JS, text: ByteString, limit: number): Match[] {
  return compiled.re2().findAllUTF8SubmatchIndex(Buffer.from(text, 'latin1'), limit) ?? [];
}

function findNatively(regExp: RegExp, text: ByteString, limit: number): Match[] {
  const matches: Match[] = [];
  let previousEnd = -1;
  regExp.lastIndex = 0;
  for (let found; matches.length < limit && (found = regExp.exec(text));) {
    const end = regExp.lastIndex;
    // Go drops an empty match that touches the match before it.
    if (end !== previousEnd) matches.push(found.indices?.flatMap((span) => span ?? [-1, -1]) ?? []);
    previousEnd = end;
    if (found.index === end) regExp.lastIndex++;
  }
  return matches;
}
