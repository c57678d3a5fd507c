import { NotSimple, parseSimplePattern, type CharacterSet, type Term } from './simple-syntax';

/**
 * A JavaScript regular expression that gives the same matches and groups as a Go pattern, for any ASCII text
 * up to `maxLength`.
 */
export interface NativePattern {
  readonly regExp: RegExp;
  /** Up to this length, even the worst text takes about `MAX_STEPS` steps of backtracking. */
  readonly maxLength: number;
}

const MAX_STEPS = 10_000_000;
const MAX_PATTERN_LENGTH = 500;
/** Go refuses counted repeats that make more copies than this, nested ones multiplied. */
const MAX_COPIES = 1000;
/** In a set of the characters that can come next, this member means that the pattern can end here. */
const END: CharacterSet = 1n << 128n;

/**
 * Translates a simple pattern to JavaScript, so that most runs need not load the full engine. Returns
 * `undefined` if the two engines might give different results.
 */
export function toNativePattern(pattern: string): NativePattern | undefined {
  if (pattern.length > MAX_PATTERN_LENGTH) return undefined;
  try {
    const root = parseSimplePattern(pattern);
    const cost: Cost = { paths: 1, ambiguousLoops: 0, hasLoop: false };
    measure(root, END, { isInLoop: false, copies: 1 }, cost);
    const degree = cost.ambiguousLoops + Number(cost.hasLoop) + Number(!isAnchored(root));
    const maxLength = (MAX_STEPS / cost.paths) ** (1 / Math.max(degree, 1)) - 1;
    return { regExp: new RegExp(sourceOf(root), 'dg'), maxLength };
  } catch (error) {
    if (error instanceof NotSimple) return undefined;
    throw error;
  }
}

/**
 * How much backtracking a pattern can cause. A choice causes backtracking only if the next character does not
 * decide it.
 */
interface Cost {
  /** The number of paths through such choices, without counting loops. */
  paths: number;
  /**
   * The number of loops in which the next character does not decide whether to stop. Each multiplies the
   * paths by the length of the text.
   */
  ambiguousLoops: number;
  hasLoop: boolean;
}

interface Surroundings {
  readonly isInLoop: boolean;
  readonly copies: number;
}

function measure(term: Term, next: CharacterSet, around: Surroundings, cost: Cost): void {
  if (term.type === 'repeat') return measureRepeat(term, next, around, cost);
  if (term.type !== 'group') return;

  let seen = 0n;
  let isAmbiguous = false;
  for (const branch of term.branches) {
    const first = branch.reduceRight((after, part) => {
      // JavaScript forgets the groups inside a loop at each round; Go keeps them.
      if (around.isInLoop && isCapture(part)) throw new NotSimple();
      measure(part, after, around, cost);
      return firstOf(part, after);
    }, next);
    isAmbiguous ||= (seen & first) !== 0n;
    seen |= first;
  }
  if (isAmbiguous && around.isInLoop) throw new NotSimple();
  if (isAmbiguous) cost.paths *= term.branches.length;
}

function measureRepeat(
  { body, min, max, source }: Extract<Term, { type: 'repeat' }>,
  next: CharacterSet,
  around: Surroundings,
  cost: Cost,
): void {
  const first = firstOf(body, END);
  const copies = around.copies * (source.startsWith('{') ? Math.max(max === Infinity ? min : max, 1) : 1);
  // The two engines treat a round that matches nothing differently.
  if ((first & END) !== 0n || copies > MAX_COPIES) throw new NotSimple();

  const isLoop = max > 1;
  cost.hasLoop ||= isLoop;
  if (min < max && (first & next) !== 0n) {
    // An undecided choice in every round of a loop is what takes exponential time.
    if (around.isInLoop) throw new NotSimple();
    if (max === Infinity) cost.ambiguousLoops++;
    else cost.paths *= max - min + 1;
  }
  measure(body, isLoop ? first | next : next, { isInLoop: around.isInLoop || isLoop, copies }, cost);
}

/** The characters that can come first when `term` is followed by one of `next`. */
function firstOf(term: Term, next: CharacterSet): CharacterSet {
  switch (term.type) {
    case 'character':
      return term.set;
    case 'assertion':
      return next;
    case 'repeat':
      return firstOf(term.body, next) | (term.min === 0 ? next : 0n);
    case 'group':
      return term.branches.reduce(
        (set, branch) => set | branch.reduceRight((after, part) => firstOf(part, after), next),
        0n,
      );
  }
}

function isCapture(term: Term): boolean {
  return term.type === 'repeat' ? isCapture(term.body) : term.type === 'group' && term.captures;
}

function isAnchored(term: Term | undefined): boolean {
  if (term?.type === 'group') return term.branches.every(([first]) => isAnchored(first));
  return term?.type === 'assertion' && term.source === '^';
}

function sourceOf(term: Term): string {
  switch (term.type) {
    case 'character':
      return classSource(term.set);
    case 'assertion':
      return term.source;
    case 'repeat':
      return sourceOf(term.body) + term.source;
    case 'group': {
      const branches = term.branches.map((branch) => branch.map(sourceOf).join(''));
      return `(${term.captures ? '' : '?:'}${branches.join('|')})`;
    }
  }
}

/** Spelt out as ranges, because `.` and `\s` mean other characters in JavaScript. */
function classSource(set: CharacterSet): string {
  const bits = set.toString(2);
  const escape = (index: number): string => `\\x${(bits.length - 1 - index).toString(16).padStart(2, '0')}`;
  const ranges = Array.from(
    bits.matchAll(/1+/g),
    ({ 0: run, index }) => `${escape(index + run.length - 1)}-${escape(index)}`,
  );
  return `[${ranges.join('')}]`;
}
