import { shellPattern, toBytes, toText } from '@nx-manifests/helm';

/** Gives the text for one expression. `evaluate` applies the expression to the variable's value, if it has one. */
export type Resolver = (name: string, evaluate: (value: string | undefined) => string) => string;

export class ExpansionError extends Error {
  constructor(
    message: string,
    /** How the expression starts, to find its line by. */
    readonly start: string,
    readonly variable?: string,
  ) {
    super(message);
  }
}

/** Undefined where Flux fails. */
type Operation = (value: string, first: string, second?: string) => string | undefined;

/** Flux reads all of these as "or else", also `:+` and `:?`. */
const DEFAULTS = [':=', ':-', ':+', ':?', '='];
const HEAD = /\$\{(#?)([\p{L}\p{Nd}_]+)(:[=\-+?]?|=|[,^]{1,2}|\/[/#%]?|##?|%%?|(?=\}))/uy;
const MAX_NESTING = 100;

const OPERATIONS: Readonly<Record<string, Operation>> = {
  ',': (value) => value.replace(/^./u, lower),
  '^': (value) => value.replace(/^./u, upper),
  ',,': (value) => value.replace(/./gu, lower),
  '^^': (value) => value.replace(/./gu, upper),
  ':': substring,
  '#': (value, glob) => trimStart(value, glob, 'shortest'),
  '##': (value, glob) => trimStart(value, glob, 'longest'),
  '%': (value, glob) => trimEnd(value, glob, 'shortest'),
  '%%': (value, glob) => trimEnd(value, glob, 'longest'),
  '/': (value, old, fresh = '') => value.replace(old, () => fresh),
  '//': (value, old, fresh = '') => value.replaceAll(old, () => fresh),
  // Without a replacement, these two remove nothing.
  '/#': (value, old, fresh = old) => (value.startsWith(old) ? fresh + value.slice(old.length) : value),
  '/%': (value, old, fresh = old) =>
    value.endsWith(old) ? value.slice(0, value.length - old.length) + fresh : value,
};

/** Fills in `${name}` and its shell-like forms, as Flux does. `$$` gives `$`, and `$name` stays as it is. */
export function expandVariables(text: string, resolve: Resolver): string {
  let at = 0;

  /** Reads up to an expression, or to one of the characters in `ends`. */
  function readText(ends: string, escapes: readonly string[]): string {
    let result = '';
    while (at < text.length && !ends.includes(text[at]!) && !text.startsWith('${', at)) {
      if (escapes.includes(text.slice(at, at + 2))) at++;
      result += text[at++];
    }
    return result;
  }

  /** As `readText`, with the expressions on the way filled in. */
  function readUntil(ends: string, escapes: readonly string[], depth: number): string {
    let result = readText(ends, escapes);
    while (text.startsWith('${', at)) result += readExpression(depth + 1) + readText(ends, escapes);
    return result;
  }

  function readExpression(depth: number): string {
    const start = /^\$\{[#\w]*/.exec(text.slice(at, at + 80))![0];
    const refuse = (): never => {
      throw new ExpansionError(`Flux cannot read the expression that starts with '${start}'`, start);
    };
    const take = (character: string): boolean => text[at] === character && Boolean(++at);
    HEAD.lastIndex = at;
    const [head, length, name = '', operator = ''] = HEAD.exec(text) ?? refuse();
    if (depth > MAX_NESTING || (length && operator)) refuse();
    at += head.length;
    // Only a default can be empty, or mix text with expressions.
    const readArgument = (ends: string, escapes: readonly string[] = []): string =>
      text.startsWith('${', at) ? readExpression(depth + 1) : readText(ends, escapes) || refuse();
    let [first, second]: [string, string?] = [''];
    if (DEFAULTS.includes(operator)) first = readUntil('}', [], depth);
    else if (operator.startsWith('/')) {
      const escapes = ['$$', '\\/', '\\\\'];
      first = readArgument('/', escapes);
      if (!take('/')) refuse();
      while (take('/'));
      if (text[at] !== '}') second = readArgument('}', escapes);
    } else if (operator === ':') {
      first = readArgument(':}');
      if (text[at] === ':') {
        while (take(':'));
        second = readArgument('}');
      }
    } else if (/^[#%]/.test(operator)) first = readArgument('}');
    if (!take('}')) refuse();

    return resolve(name, (value) => {
      if (DEFAULTS.includes(operator)) return value || first;
      if (value === undefined) throw new ExpansionError(`the variable '${name}' is not set`, start, name);
      if (length) return String(toBytes(value).length);
      const operation = OPERATIONS[operator];
      return operation ? (operation(value, first, second) ?? refuse()) : value;
    });
  }

  return readUntil('', ['$$'], 0);
}

/** Go changes each letter by itself, and into one letter. */
function upper(letter: string): string {
  return letter.toUpperCase().length === letter.length ? letter.toUpperCase() : letter;
}

function lower(letter: string): string {
  return letter.toLowerCase().slice(0, letter.length);
}

/** Flux counts bytes, and leaves the value whole if a bound is no number. */
function substring(value: string, position: string, length?: string): string | undefined {
  if (![position, length ?? '0'].every((bound) => /^[+-]?\d+$/.test(bound))) return value;
  const bytes = toBytes(value);
  const start = Number(position) < 0 ? Math.max(bytes.length + Number(position), 0) : Number(position);
  const end = length === undefined ? Infinity : start + Number(length);
  return end < Math.min(start, bytes.length) ? undefined : toText(bytes.slice(start, end));
}

function trimStart(value: string, glob: string, match: 'shortest' | 'longest'): string {
  // Here a slash is a character like any other.
  const flat = (text: string): string => text.replaceAll('/', '\u0001');
  const matches = shellPattern(flat(glob));
  const lengths = Array.from({ length: value.length }, (_, index) => index + 1);
  if (match === 'longest') lengths.reverse();
  return value.slice(lengths.find((length) => matches?.(flat(value.slice(0, length)))));
}

/** Flux reverses the pattern as text, so a class such as `[0-9]` turns into one that matches nothing. */
function trimEnd(value: string, glob: string, match: 'shortest' | 'longest'): string {
  const reversed = (text: string): string => [...text].reverse().join('');
  return reversed(trimStart(reversed(value), reversed(glob), match));
}
