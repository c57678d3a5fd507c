import { FunctionError, goFunction, type ByteString, type GoFunction } from '@nx-manifests/gotemplate';
import { checkStringSize } from '../../limits';
import { bufferOf, decodeStrictBase64 } from './buffers';
import { nodeCrypto } from './libraries';

const CIPHER = 'aes-256-cbc';
const KEY_SIZE = 32;
const BLOCK_SIZE = 16;

/** Helm uses the password itself as the key, truncated or padded with zeros. */
function keyOf(password: ByteString): Buffer {
  return bufferOf(password.slice(0, KEY_SIZE).padEnd(KEY_SIZE, '\0'));
}

function encrypt(password: ByteString, plain: ByteString): ByteString {
  if (!plain) return '';
  checkStringSize((plain.length * 4) / 3);
  const iv = nodeCrypto().randomBytes(BLOCK_SIZE);
  const cipher = nodeCrypto().createCipheriv(CIPHER, keyOf(password), iv);
  return Buffer.concat([iv, cipher.update(plain, 'latin1'), cipher.final()]).toString('base64');
}

function decrypt(password: ByteString, encoded: ByteString): ByteString {
  if (!encoded) return '';
  const data = decodeStrictBase64(encoded, 'the encrypted text');
  if (data.length <= BLOCK_SIZE || data.length % BLOCK_SIZE !== 0) {
    throw new FunctionError('the encrypted text is not a whole number of AES blocks');
  }
  const decipher = nodeCrypto().createDecipheriv(CIPHER, keyOf(password), data.subarray(0, BLOCK_SIZE));
  // Helm looks only at the padding's last byte, so a wrong password can give garbage and no error.
  const padded = decipher.setAutoPadding(false).update(data.subarray(BLOCK_SIZE));
  const length = padded.length - padded.readUInt8(padded.length - 1);
  if (length < 0) throw new FunctionError('the password is wrong or the encrypted text is damaged');
  return padded.toString('latin1', 0, length);
}

export const aesFunctions: Record<string, GoFunction> = {
  encryptAES: goFunction(['string', 'string'], encrypt),
  decryptAES: goFunction(['string', 'string'], decrypt),
};
