import type { Data, DataMap } from '@nx-manifests/core';

// A general YAML library takes longer to print a resource than layers take to make it.

export interface StringifyOptions {
  readonly sortKeys?: boolean;
}

/** Text that starts like a word, a path or a flag, and holds nothing that YAML gives a meaning. */
const WORDLIKE = /^(?:[A-Za-z_/]|--?[A-Za-z])[\w./@:+=,()$*?&%~ -]*$/;
const QUANTITY = /^\d+(?:\.\d+)?(?:[mkMGTsh%]|ms|[KMGT]i)$/;
const MISREAD = /^(?:y|n|yes|no|on|off|true|false|null|-?e[-+]?\d+|_[\d_.]*)$|: |[: ]$/i;

/** Control characters, what YAML 1.1 takes for line breaks, and what it may not hold. */
const UNPRINTABLE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff\p{Surrogate}]/u;
const LEFT_BY_JSON = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** YAML reads a longer key only after a `?`. */
const MAX_SIMPLE_KEY = 1000;

/** Block-style YAML that readers of YAML 1.1 and 1.2 both read back as the same data. */
export function stringifyResource(data: Data, { sortKeys = false }: StringifyOptions = {}): string {
  return isFilled(data) ? block(data, '', '', sortKeys) : `${inline(data)}\n`;
}

function isFilled(data: Data): data is Data[] | DataMap {
  return data instanceof Map ? data.size > 0 : Array.isArray(data) && data.length > 0;
}

/** `lead` stands before the first line in place of the indent, so that a list's dash can share it. */
function block(data: Data[] | DataMap, lead: string, indent: string, sortKeys: boolean): string {
  const deeper = `${indent}  `;
  let text = '';
  if (Array.isArray(data)) {
    for (const item of data) {
      text += isFilled(item) ? block(item, `${lead}- `, deeper, sortKeys) : `${lead}- ${leaf(item, deeper)}`;
      lead = indent;
    }
    return text;
  }
  for (const [key, value] of sortKeys ? [...data].sort(([a], [b]) => (a < b ? -1 : 1)) : data) {
    const name = inline(key);
    text += name.length > MAX_SIMPLE_KEY ? `${lead}? ${name}\n${indent}:` : `${lead}${name}:`;
    const inner = Array.isArray(value) ? indent : deeper;
    text += isFilled(value) ? `\n${block(value, inner, inner, sortKeys)}` : ` ${leaf(value, deeper)}`;
    lead = indent;
  }
  return text;
}

function leaf(data: Data, indent: string): string {
  if (typeof data !== 'string' || !fitsLiteralBlock(data)) return `${inline(data)}\n`;
  const isClosed = data.endsWith('\n');
  const lines = (isClosed ? data.slice(0, -1) : data).split('\n');
  return `${isClosed ? '|' : '|-'}\n${lines.map((line) => (line ? `${indent}${line}\n` : '\n')).join('')}`;
}

/** White space at the start or the end of a block, or of its lines, is too easily lost. */
function fitsLiteralBlock(text: string): boolean {
  return text.includes('\n') && !/^\s|[ \t](?:\n|$)|\n\n$/.test(text) && !UNPRINTABLE.test(text);
}

function inline(data: Data): string {
  if (typeof data === 'string') {
    return (WORDLIKE.test(data) && !MISREAD.test(data)) || QUANTITY.test(data) ? data : quoted(data);
  }
  if (typeof data === 'number') return numberText(data);
  if (data instanceof Map) return '{}';
  return Array.isArray(data) ? '[]' : String(data);
}

function quoted(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(LEFT_BY_JSON, escape);
}

function numberText(value: number): string {
  if (Number.isNaN(value)) return '.nan';
  if (!Number.isFinite(value)) return value > 0 ? '.inf' : '-.inf';
  // YAML 1.1 wants a point before an exponent.
  return String(value).replace(/^(-?\d+)e/, '$1.0e');
}
