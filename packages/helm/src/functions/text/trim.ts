import { isAscii, type ByteString } from '@nx-manifests/gotemplate';
import { characters, decodeText } from './unicode';

const WIDE_SPACE =
  /^(?:\xc2[\x85\xa0]|\xe1\x9a\x80|\xe2\x80[\x80-\x8a\xa8\xa9\xaf]|\xe2\x81\x9f|\xe3\x80\x80)$/;

function isAsciiSpace(code: number): boolean {
  return code === 0x20 || (code >= 0x09 && code <= 0x0d);
}

/** The length of the white-space character that starts (`direction` 1) or ends (-1) at `edge`, or 0. */
function spaceWidth(text: ByteString, edge: number, direction: 1 | -1): number {
  const code = text.charCodeAt(direction > 0 ? edge : edge - 1);
  if (code < 0x80) return isAsciiSpace(code) ? 1 : 0;
  return [2, 3].find((width) => WIDE_SPACE.test(text.substring(edge, edge + width * direction))) ?? 0;
}

/** Go's `strings.TrimSpace`. JavaScript's `trim` would cut the byte 0xA0 off characters such as `à`. */
export function trimSpace(text: ByteString): ByteString {
  let start = 0;
  let end = text.length;
  let width;
  while (start < end && (width = spaceWidth(text, start, 1)) > 0) start += width;
  while (start < end && (width = spaceWidth(text, end, -1)) > 0) end -= width;
  return text.slice(start, end);
}

export function trimCharacters(cutset: ByteString, text: ByteString): ByteString {
  const units = isAscii(cutset) ? text : characters(text);
  const unwanted = decodeText(cutset);
  const isCut = (unit = ''): boolean =>
    typeof units === 'string' ? cutset.includes(unit) : unwanted.includes(decodeText(unit));
  let start = 0;
  let end = units.length;
  while (start < end && isCut(units[start])) start++;
  while (start < end && isCut(units[end - 1])) end--;
  const kept = units.slice(start, end);
  return typeof kept === 'string' ? kept : kept.join('');
}
