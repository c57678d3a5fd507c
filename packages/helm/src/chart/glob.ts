// Helm has two glob dialects, and no npm library implements either. Both match dot files, have their own ways
// to negate a class, and give `**` no special meaning between slashes.
import { toBytes } from '@nx-manifests/gotemplate';
import { compileRegex } from '../regex/compile';

const SHELL_TOKEN = /\*+|\?|\[(\^?)((?:\\.|[^\\\]])+)\]|\\(.)|(.)/gsu;
const CLASS_RANGE = /(\\.|[^\\-])(?:-(\\.|[^\\-]))?|./gsu;
const FILES_TOKEN = /\*+|\?|\[(!?)(?:(.)-(.)|((?!.-)(?:\\.|[^\\\]])+))\]|\\(.?)|(.)/gsu;
const ONE_DOUBLE_STAR = /^([^*?[{\\]+)\*\*([^*?[{\\]+)$/;

/** With more stars and choices than this, JavaScript's backtracking can take hours on one long name. */
const MAX_NATIVE_CHOICES = 3;
const ANY_CHARACTER = String.raw`\u{0}-\u{10ffff}`;

export type Matcher = (path: string) => boolean;

function literal(text: string): string {
  return [...text].map((character) => `\\u{${character.codePointAt(0)?.toString(16)}}`).join('');
}

function unescape(text: string): string {
  return text.replace(/\\(.)/gsu, '$1');
}

function matcherOf(source: string): Matcher {
  if (source.split(/[*|]/).length > MAX_NATIVE_CHOICES + 1) {
    const linear = compileRegex(`(?s)^(?:${source.replaceAll('\\u{', '\\x{')})$`);
    return (path) => linear.test(toBytes(path));
  }
  const expression = new RegExp(`^(?:${source})$`, 'su');
  return (path) => expression.test(path);
}

function shellClass(negation: string, members: string): string | undefined {
  let source = '';
  for (const [, low, high = low] of members.matchAll(CLASS_RANGE)) {
    if (low === undefined || high === undefined) return undefined;
    const [first, last] = [unescape(low), unescape(high)];
    if (first <= last) source += `${literal(first)}-${literal(last)}`;
  }
  // Go's syntax has no empty class.
  return source ? `[${negation}${source}]` : `[${negation ? '' : '^'}${ANY_CHARACTER}]`;
}

/** A pattern of `.helmignore` or `--show-only`; `undefined` if it is malformed. */
export function shellPattern(pattern: string): Matcher | undefined {
  let source = '';
  for (const [token, negation = '', members, escaped, plain] of pattern.matchAll(SHELL_TOKEN)) {
    if (plain === '[' || plain === '\\') return undefined;
    const character = escaped ?? plain;
    let part: string | undefined = token === '?' ? '[^/]' : '[^/]*';
    if (members !== undefined) part = shellClass(negation, members);
    else if (character !== undefined) part = literal(character);
    if (part === undefined) return undefined;
    source += part;
  }
  return matcherOf(source);
}

/** A pattern of `.Files.Glob`; `undefined` if it is malformed. A class is one range or one list. */
export function filesPattern(pattern: string): Matcher | undefined {
  // Helm lets the text before and after `**` overlap here, so `a/**/b` matches `a/b`.
  const [, prefix, suffix] = ONE_DOUBLE_STAR.exec(pattern) ?? [];
  if (prefix && suffix) return (path) => path.startsWith(prefix) && path.endsWith(suffix);

  let source = '';
  let depth = 0;
  for (const [token, negation, low, high, list, escaped, plain] of pattern.matchAll(FILES_TOKEN)) {
    const open = negation ? '[^' : '[';
    if (plain === '[' || (low && high && low > high)) return undefined;
    if (low && high) source += `${open}${literal(low)}-${literal(high)}]`;
    else if (list) source += `${open}${literal(unescape(list))}]`;
    else if (token === '?') source += '[^/]';
    else if (token.startsWith('*')) source += token === '*' ? '[^/]*' : '.*';
    else if (plain === '{' || (plain === '}' && depth > 0)) {
      source += plain === '{' ? '(?:' : ')';
      depth += plain === '{' ? 1 : -1;
    } else source += plain === ',' && depth > 0 ? '|' : literal(escaped ?? token);
  }
  return matcherOf(source + ')'.repeat(depth));
}
