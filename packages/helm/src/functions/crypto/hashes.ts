import { goFunction, type ByteString, type GoFunction } from '@nx-manifests/gotemplate';
import { nodeCrypto } from './libraries';

const ADLER_MODULUS = 65_521;

function hexDigest(algorithm: string): GoFunction {
  return goFunction(['string'], (bytes) =>
    nodeCrypto().createHash(algorithm).update(bytes, 'latin1').digest('hex'),
  );
}

function adler32(bytes: ByteString): ByteString {
  let [low, high] = [1, 0];
  for (let index = 0; index < bytes.length; index++) {
    low = (low + bytes.charCodeAt(index)) % ADLER_MODULUS;
    high = (high + low) % ADLER_MODULUS;
  }
  return String(high * 0x10000 + low);
}

export const hashFunctions: Record<string, GoFunction> = {
  sha1sum: hexDigest('sha1'),
  sha256sum: hexDigest('sha256'),
  sha512sum: hexDigest('sha512'),
  adler32sum: goFunction(['string'], adler32),
};
