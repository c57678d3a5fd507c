import { toBytes, toText } from '@nx-manifests/helm';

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

type Operation = (value: string, first: string, second?: string) => string;

/** Flux reads all of these as "or else", also `:+` and `:?`. */
const DEFAULTS = [':=', ':-', ':+', ':?', '='];
const HEAD = /\$\{(#?)([\p{L}\p{Nd}_]+)(:[=\-+?]?|=|[,^]{1,2}|\/[/#%]?|##?|%%?|(?=\}))/uy;
const MAX_NESTING = 100;

const OPERATIONS: Readonly<Record<string, Operation>> = {
  ',': (value) => value.replace(/^./u, (letter) => letter.toLowerCase()),
  '^': (value) => value.replace(/^./u, (letter) => letter.toUpperCase()),
  ',,': (value) => value.toLowerCase(),
  '^^': (value) => value.toUpperCase(),
  ':': substring,
  '#': (value, glob) => trim(value, glob, 'start', 'shortest'),
  '##': (value, glob) => trim(value, glob, 'start', 'longest'),
  '%': (value, glob) => trim(value, glob, 'end', 'shortest'),
  '%%': (value, glob) => trim(value, glob, 'end', 'longest'),
  '/': (value, old, fresh = '') => value.replace(old, () => fresh),
  '//': (value, old, fresh = '') => value.replaceAll(old, () => fresh),
  '/#': (value, old, fresh) => (fresh && value.startsWith(old) ? fresh + value.slice(old.length) : value),
  '/%': (value, old, fresh) => (fresh && value.endsWith(old) ? value.slice(0, -old.length) + fresh : value),
};

/** Fills in `${name}` and its shell-like forms, as Flux does. `$$` gives `$`, and `$name` stays as it is. */
export function expandVariables(text: string, resolve: Resolver): string {
  let at = 0;

  /** Reads up to one of the characters in `ends`, with the expressions on the way filled in. */
  function readUntil(ends: string, escapes: readonly string[], depth: number): string {
    let result = '';
    while (at < text.length && !ends.includes(text[at]!)) {
      const pair = text.slice(at, at + 2);
      if (pair === '${') result += readExpression(depth + 1);
      else {
        if (escapes.includes(pair)) at++;
        result += text[at++];
      }
    }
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
    let [first, second]: [string, string?] = [''];
    if (operator.startsWith('/')) {
      const escapes = ['$$', '\\/', '\\\\'];
      first = readUntil('/', escapes, depth);
      if (!take('/')) refuse();
      while (take('/'));
      second = readUntil('}', escapes, depth);
    } else if (operator === ':') {
      first = readUntil(':}', [], depth);
      if (take(':')) second = readUntil('}', [], depth);
    } else if (/^[:=#%]/.test(operator)) first = readUntil('}', [], depth);
    if (!take('}')) refuse();

    return resolve(name, (value) => {
      if (DEFAULTS.includes(operator)) return value || first;
      if (value === undefined) throw new ExpansionError(`the variable '${name}' is not set`, start, name);
      return length ? String(toBytes(value).length) : (OPERATIONS[operator]?.(value, first, second) ?? value);
    });
  }

  return readUntil('', ['$$'], 0);
}

/** Flux counts bytes, and leaves the value whole if a bound is no number. */
function substring(value: string, position: string, length?: string): string {
  if (![position, length ?? '0'].every((bound) => /^[+-]?\d+$/.test(bound))) return value;
  const rest = toBytes(value).slice(Number(position));
  return toText(length === undefined ? rest : rest.slice(0, Number(length)));
}

function trim(value: string, glob: string, side: 'start' | 'end', match: 'shortest' | 'longest'): string {
  const picomatch = require('picomatch') as typeof import('picomatch');
  // Here a slash is a character like any other.
  const flat = (text: string): string => text.replaceAll('/', '\u0001');
  const options = { dot: true, nobrace: true, noextglob: true, nonegate: true };
  const matches = glob === '' ? () => false : picomatch(`x${flat(glob).replace(/[()|+]/g, '\\$&')}`, options);
  const lengths = Array.from({ length: value.length }, (_, index) => index + 1);
  const cut = (match === 'shortest' ? lengths : lengths.reverse()).find((length) =>
    matches(`x${flat(side === 'start' ? value.slice(0, length) : value.slice(-length))}`),
  );
  if (cut === undefined) return value;
  return side === 'start' ? value.slice(cut) : value.slice(0, -cut);
}
