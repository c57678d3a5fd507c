import type { ByteString } from '../bytes';
import { formatActionValue } from '../format/operand';
import { sprint } from '../format/print';
import { decodeRune, isPrintable } from '../runes';
import { GoObject, type Value } from '../value';

const HTML_ENTITIES = new Map(
  Object.entries({
    '\0': '\xef\xbf\xbd',
    '"': '&#34;',
    "'": '&#39;',
    '&': '&amp;',
    '<': '&lt;',
    '>': '&gt;',
  }),
);

/** `html`, `js` and `urlquery` print nil and pointers as `{{ . }}` does, not as `print` does. */
function textOf(args: Value[]): ByteString {
  const isIndirect = (value: Value): boolean =>
    value == null || (value instanceof GoObject && value.kind === 'ptr');
  return sprint(args.map((value) => (isIndirect(value) ? formatActionValue(value) : value)));
}

function upperHex(code: number, digits: number): string {
  return code.toString(16).toUpperCase().padStart(digits, '0');
}

export function escapeHtml(...args: Value[]): ByteString {
  return textOf(args).replace(/[\0"'&<>]/g, (character) => HTML_ENTITIES.get(character)!);
}

function escapeUnprintable(run: ByteString): ByteString {
  let result = '';
  for (let offset = 0; offset < run.length;) {
    const { rune, size } = decodeRune(run, offset);
    result +=
      rune >= 0x80 && isPrintable(rune) ? run.slice(offset, offset + size) : `\\u${upperHex(rune, 4)}`;
    offset += size;
  }
  return result;
}

export function escapeJavaScript(...args: Value[]): ByteString {
  return textOf(args)
    .replace(/[\\'"]/g, '\\$&')
    .replace(/[\0-\x1f<>&=\x80-\xff]+/g, escapeUnprintable);
}

export function escapeQuery(...args: Value[]): ByteString {
  return textOf(args).replace(/[^\w.~-]/g, (byte) =>
    byte === ' ' ? '+' : `%${upperHex(byte.charCodeAt(0), 2)}`,
  );
}
