import type { ByteString } from '@nx-manifests/helm';

/** YAML reads CRLF as LF, so no resource changes. A CR before a CRLF is a line break of its own, and stays. */
export function withUnixLineEnds(text: ByteString): ByteString {
  return text.includes('\r') ? text.replace(/(?<!\r)\r\n/g, '\n') : text;
}
