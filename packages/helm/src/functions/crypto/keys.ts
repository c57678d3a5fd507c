import type { KeyObject } from 'node:crypto';
import { FunctionError, type ByteString } from '@nx-manifests/gotemplate';
import { bytesOf, decode, decodePem, encodePem, membersOf, sequence, type Node } from './der';
import { nodeCrypto } from './libraries';

const KEY_LABELS = ['PRIVATE KEY', 'RSA PRIVATE KEY', 'EC PRIVATE KEY', 'DSA PRIVATE KEY'];

export function generateRsaKey(modulusLength: number): KeyObject {
  return nodeCrypto().generateKeyPairSync('rsa', { modulusLength }).privateKey;
}

export function genPrivateKey(type: ByteString): ByteString {
  const { generateKeyPairSync } = nodeCrypto();
  switch (type) {
    case '':
    case 'rsa':
      return encodeKey(generateRsaKey(4096));
    case 'dsa':
      return encodeKey(generateKeyPairSync('dsa', { modulusLength: 2048, divisorLength: 256 }).privateKey);
    case 'ecdsa':
      return encodeKey(generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey);
    case 'ed25519':
      return encodeKey(generateKeyPairSync('ed25519').privateKey);
    default:
      return `Unknown type ${type}`;
  }
}

/** Each kind of key in its traditional form, as Helm writes it. */
export function encodeKey(key: KeyObject): ByteString {
  if (key.asymmetricKeyType === 'dsa') return encodePem('DSA PRIVATE KEY', traditionalDsaKey(key));
  const type = key.asymmetricKeyType === 'rsa' ? 'pkcs1' : key.asymmetricKeyType === 'ec' ? 'sec1' : 'pkcs8';
  return key.export({ type, format: 'pem' }).toString();
}

export function parseKey(pem: ByteString): KeyObject {
  const block = decodePem(pem);
  if (!block) throw new FunctionError('the private key is not in PEM form, or is encrypted');
  if (!KEY_LABELS.includes(block.label)) {
    throw new FunctionError(`expected a private key, found a PEM block of type "${block.label}"`);
  }
  try {
    return nodeCrypto().createPrivateKey(encodePem(block.label, decode(block.der)));
  } catch {
    throw new FunctionError('the private key is damaged');
  }
}

export function publicKeyInfo(key: KeyObject): Node {
  return decode(nodeCrypto().createPublicKey(key).export({ type: 'spki', format: 'der' }));
}

/** The content of the bit string, less the byte that counts its unused bits. */
export function publicKeyBytes(key: KeyObject): ByteString {
  return bytesOf(membersOf(publicKeyInfo(key))[1]).slice(1);
}

/** Version, p, q, g, public and private number. Node exports DSA keys only as PKCS #8. */
function traditionalDsaKey(key: KeyObject): Node {
  const [version, algorithm, secret] = membersOf(decode(key.export({ type: 'pkcs8', format: 'der' })));
  const parameters = membersOf(membersOf(algorithm)[1]);
  return sequence(version, ...parameters, decode(publicKeyBytes(key)), decode(bytesOf(secret)));
}
