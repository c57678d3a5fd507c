import type { ByteString } from '@nx-manifests/gotemplate';
import { checkStringSize } from '../../limits';

export function encodeBase64(bytes: ByteString): ByteString {
  checkStringSize((bytes.length * 4) / 3);
  return Buffer.from(bytes, 'latin1').toString('base64');
}

/** Sprig returns Go's error message as the result, so the offset in it reaches the manifest. */
export function decodeBase64(text: ByteString): ByteString {
  const fault = faultOffset(text);
  if (fault !== undefined) return `illegal base64 data at input byte ${fault}`;
  return Buffer.from(text, 'base64').toString('latin1');
}

/** Line breaks may stand anywhere; padding is required, and nothing may follow it. */
function faultOffset(text: ByteString): number | undefined {
  const end = text.search(/[^A-Za-z0-9+/\r\n]/);
  const loose = (end < 0 ? text : text.slice(0, end)).replace(/[\r\n]/g, '').length % 4;
  if (end < 0) return loose === 0 ? undefined : text.length - loose;
  if (text[end] !== '=' || loose < 2) return end;

  let next = skipLineBreaks(text, end + 1);
  if (loose === 2) {
    if (next === text.length) return next;
    if (text[next] !== '=') return next - 1;
    next = skipLineBreaks(text, next + 1);
  }
  return next < text.length ? next : undefined;
}

function skipLineBreaks(text: ByteString, start: number): number {
  let index = start;
  while (text[index] === '\n' || text[index] === '\r') index++;
  return index;
}
