// We decode Base32 ourselves, because a template can see the offset in Go's error message, and no library
// reports that offset.
import type { ByteString } from '@nx-manifests/gotemplate';
import { checkStringSize } from '../../limits';

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';
const BLOCK = 8;

export function encodeBase32(bytes: ByteString): ByteString {
  const length = Math.ceil(bytes.length / 5) * BLOCK;
  checkStringSize(length);
  // The added zero byte completes the last digit.
  const digits = regroup(Buffer.from(`${bytes}\0`, 'latin1'), 8, 5, Math.ceil((bytes.length * 8) / 5));
  return Buffer.from(digits.map((digit) => ALPHABET.charCodeAt(digit)))
    .toString('latin1')
    .padEnd(length, '=');
}

/** Sprig returns Go's error message as the result. Its offset does not count line breaks. */
export function decodeBase32(input: ByteString): ByteString {
  const text = input.replace(/[\r\n]/g, '');
  const end = `${text}=`.search(/[^A-Z2-7]/);
  const fault = faultOffset(text, end);
  if (fault !== undefined) return `illegal base32 data at input byte ${fault}`;
  const digits = Buffer.from(text.slice(0, end), 'latin1').map((code) =>
    ALPHABET.indexOf(String.fromCharCode(code)),
  );
  return Buffer.from(regroup(digits, 5, 8, Math.floor((end * 5) / 8))).toString('latin1');
}

function faultOffset(text: ByteString, end: number): number | undefined {
  const loose = end % BLOCK;
  if (end === text.length) return loose === 0 ? undefined : end - loose;
  if (text[end] !== '=' || loose < 2 || text.length - end > BLOCK) return end;

  const padding = text.slice(end, end + BLOCK - loose);
  if (padding.length < BLOCK - loose) return text.length;
  const stray = padding.search(/[^=]/);
  if (stray >= 0) return end + stray - 1;
  return loose === 3 || loose === 6 ? end : undefined;
}

/** Reads groups of `from` bits as one stream, and returns its first `count` groups of `to` bits. */
function regroup(groups: Uint8Array, from: number, to: number, count: number): Uint8Array {
  const result = new Uint8Array(count);
  let [pending, bits, written] = [0, 0, 0];
  for (const group of groups) {
    pending = (pending << from) | group;
    for (bits += from; bits >= to && written < count; bits -= to) {
      result[written++] = (pending >> (bits - to)) & ((1 << to) - 1);
    }
  }
  return result;
}
