import { parseYaml } from '@nx-manifests/helm';
import type { Scalar } from '../compare/tree';

export type Quote = '"' | "'" | '';

/** A scalar as YAML on one line, in the given quotes where they can hold it. */
export function scalarYaml(value: Scalar, quote: Quote = ''): string {
  if (typeof value !== 'string') return String(value);
  if (quote === '' && isPlain(value)) return value;
  if (quote === "'" && !/[\p{Cc}\p{Cs}\u2028\u2029\ufeff\ufffe\uffff]/u.test(value))
    return `'${value.replaceAll("'", "''")}'`;
  // YAML takes these for line breaks or refuses them, though JSON leaves them as they are.
  return JSON.stringify(value).replace(
    /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Safe without quotes in block and in flow style, for Helm and for readers of YAML 1.2. */
function isPlain(text: string): boolean {
  const looksLikeNumber =
    /^[\d._:+-]+$|^0[xob]|^[\d._]+e[\d+-]+$|^\d{4}-\d\d?-\d\d?T/i.test(text) &&
    !/^\d+(\.\d+){2,}$/.test(text);
  return /^[\w/](?:[\w./@+=:-]*[\w./@+=-])?$/.test(text) && !looksLikeNumber && parseYaml(text) === text;
}
