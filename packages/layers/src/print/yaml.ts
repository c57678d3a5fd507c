import type { Data, DataMap } from '@nx-manifests/core';

// This is our own printer, because a general YAML library takes longer to print a resource than layers take
// to build it.

export interface StringifyOptions {
  readonly sortKeys?: boolean;
}

/** Text that starts like a word, a path or a flag, and contains no YAML syntax. */
const WORDLIKE = /^(?:[A-Za-z_/]|--?[A-Za-z])[\w./@:+=,()$*?&%~ -]*$/;
const QUANTITY = /^\d+(?:\.\d+)?(?:[mkMGTsh%]|ms|[KMGT]i)$/;
const MISREAD = /^(?:y|n|yes|no|on|off|true|false|null|-?e[-+]?\d+|_[\d_.]*)$|: |[: ]$/i;

/** Control characters, characters that YAML 1.1 treats as line breaks, and characters that it forbids. */
const UNPRINTABLE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff\p{Surrogate}]/u;
const LEFT_BY_JSON = /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;

/** A longer key must be written in YAML's explicit form, `? key`. */
const MAX_SIMPLE_KEY = 1000;

/** Block-style YAML that readers of YAML 1.1 and 1.2 both read back as the same data. */
export function stringifyResource(data: Data, { sortKeys = false }: StringifyOptions = {}): string {
  return isFilled(data) ? block(data, '', '', sortKeys) : `${inline(data)}\n`;
}

function isFilled(data: Data): data is Data[] | DataMap {
  return data instanceof Map ? data.size > 0 : Array.isArray(data) && data.length > 0;
}

/** The first line starts with `lead` instead of `indent`, so that it can follow a list item's dash. */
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

/**
 * Text with white space at its start, at its end or at the end of a line is quoted instead, since a `|` block
 * easily loses that white space.
 */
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
