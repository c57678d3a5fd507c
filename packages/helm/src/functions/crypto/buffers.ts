import { FunctionError, type ByteString } from '@nx-manifests/gotemplate';

export function bufferOf(bytes: ByteString): Buffer {
  return Buffer.from(bytes, 'latin1');
}

/** `Buffer` skips every character that is not Base64. Go skips only line breaks, and fails on the rest. */
export function decodeStrictBase64(text: ByteString, what: string): Buffer {
  const compact = text.replace(/[\r\n]/g, '');
  if (compact.length % 4 !== 0 || !/^[A-Za-z0-9+/]*={0,2}$/.test(compact)) {
    throw new FunctionError(`${what} is not valid base64`);
  }
  return Buffer.from(compact, 'base64');
}
