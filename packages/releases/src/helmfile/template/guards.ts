// Keeps a placeholder from being taken for the value that it stands for.
import { goFunction, type GoFunction } from '@nx-manifests/gotemplate';
import { UnstableCallError, type ByteString, type Value } from '@nx-manifests/helm';
import { known, placeholderIn } from '../context/unknown';
import { unknownResult, type Run } from './outside-functions';

const STRING = /"(?:[^"\\\n]|\\.)*"|`[^`]*`|'(?:[^'\\\n]|\\.)*'/.source;
const ACTION = new RegExp(`(\\{\\{(?:-\\s)?)(/\\*[^]*?\\*/|(?:${STRING}|[^"\`'])*?)((?:\\s-)?\\}\\})`, 'g');
const BRANCH = /^\s*(else\s+)?(if|with|range)\b/;
const VALUES = new RegExp(
  `${STRING}|(?<![\\w).])(\\$?(?:\\.Environment)?\\.(?:State)?Values\\b(?:\\.\\w+)*)`,
  'g',
);

/** These keep a placeholder whole, and the YAML around it in shape. */
const KEEPS_PLACEHOLDER = new Set([
  'indent',
  'nindent',
  'dict',
  'list',
  'set',
  'setValueAtPath',
  'mustBeKnown',
]);
/** These look at the items of a list. */
const COMPARES_ITEMS = /^(must)?(has|uniq|without|compact|sortAlpha|deepEqual)$/i;

export const guardFunctions: Record<string, GoFunction> = { mustBeKnown: goFunction(['any'], known) };

/**
 * Makes each branch of a template stop at a placeholder. With `unknownValues`, that placeholder takes the place of all
 * that is read from `.Values`. No line moves.
 */
export function guardTemplate(text: ByteString, unknownValues?: string): ByteString {
  return text.replace(ACTION, (_, open: string, written: string, close: string) => {
    const body = unknownValues
      ? written.replace(VALUES, (whole, path?: string) => (path ? `"${unknownValues}"` : whole))
      : written;
    return `${open}${body}${BRANCH.test(body) ? ' | mustBeKnown' : ''}${close}`;
  });
}

/** What is worked out from a placeholder, from chance or from the clock is a placeholder. */
export function guardFunction(name: string, plain: GoFunction): GoFunction {
  if (plain.stopsAt !== undefined || KEEPS_PLACEHOLDER.has(name)) return plain;
  const looksInside = COMPARES_ITEMS.test(name);
  const call = (run: Run, ...args: Value[]): Value => {
    const placeholder =
      run.inputs.placeholder && (looksInside ? args.flat() : args).map(placeholderIn).find(Boolean);
    if (placeholder) return placeholder;
    try {
      return plain.call(...((plain.usesContext ? [run, ...args] : args) as never[]));
    } catch (error) {
      if (!(error instanceof UnstableCallError)) throw error;
      return unknownResult(run, name, 'gives another result each time');
    }
  };
  return { ...plain, usesContext: true, call };
}
