import { FunctionError, type ByteString } from '@nx-manifests/gotemplate';

/** The bytes that Go escapes in each part of a URL. */
const ESCAPED = {
  host: /[^\w.~!$&'()*+,;=:[\]<>"-]/g,
  userinfo: /[^\w.~$&+,;=-]/g,
  path: /[^\w.~$&+,/:;=@-]/g,
  fragment: /[^\w.~$&+,/:;=?@!()*-]/g,
};

export function escape(text: ByteString, part: keyof typeof ESCAPED): ByteString {
  return text.replace(
    ESCAPED[part],
    (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );
}

export function unescape(text: ByteString): ByteString {
  return text.replace(/%([0-9a-f]{2})?/gi, (_, hex?: string) =>
    hex ? String.fromCharCode(parseInt(hex, 16)) : refuseUrl('invalid URL escape'),
  );
}

/** The URL itself is left out, since it may hold a password. */
export function refuseUrl(reason: string): never {
  throw new FunctionError(`unable to parse url: ${reason}`);
}
