// The Master Password algorithm, version 3.
import { remembered } from '@nx-manifests/core';
import { goFunction, type ByteString } from '@nx-manifests/gotemplate';
import { bufferOf } from './buffers';
import { nodeCrypto } from './libraries';

const SCOPE = 'com.lyndir.masterpassword';
const SCRYPT = { N: 32_768, r: 8, p: 2, maxmem: 64 * 1024 * 1024 };

const LETTERS = 'AEIOUaeiouBCDFGHJKLMNPQRSTVWXYZbcdfghjklmnpqrstvwxyz';
const CHARACTER_CLASSES: Readonly<Record<string, string>> = {
  C: 'BCDFGHJKLMNPQRSTVWXYZ',
  c: 'bcdfghjklmnpqrstvwxyz',
  v: 'aeiou',
  a: LETTERS,
  n: '0123456789',
  o: "@&%?,=[]_:-+*$#!'^~;()/.",
  x: `${LETTERS}0123456789!@#$%^&*()`,
};

/** Three syllables, each ending in a vowel or a consonant, with `no` after one of them. */
const LONG_PATTERNS = ['vvv', 'cvv', 'vcv', 'vvc', 'ccv', 'vcc', 'cvc'].flatMap((endings) =>
  [0, 1, 2].map((marked) =>
    [...endings].map((ending, index) => `Cvc${ending}${index === marked ? 'no' : ''}`).join(''),
  ),
);

const PATTERNS = new Map([
  ['maximum', ['anoxxxxxxxxxxxxxxxxx', 'axxxxxxxxxxxxxxxxxno']],
  ['long', LONG_PATTERNS],
  ['medium', ['CvcnoCvc', 'CvcCvcno']],
  ['short', ['Cvcn']],
  ['basic', ['aaanaaan', 'aannaaan', 'aaannaaa']],
  ['pin', ['nnnn']],
]);

function uint32(value: number): Buffer {
  const buffer = Buffer.alloc(4);
  buffer.writeUInt32BE(value);
  return buffer;
}

function scoped(name: ByteString): Buffer {
  return Buffer.concat([bufferOf(SCOPE), uint32(name.length), bufferOf(name)]);
}

function pick(choices: ArrayLike<string> = '', byte: number): string {
  return choices[byte % choices.length] ?? '';
}

/** Scrypt is slow by design, and a repository may derive hundreds of passwords from one key. */
const masterKeys = new Map<string, Buffer>();

export const derivePassword = goFunction(
  ['uint32', 'string', 'string', 'string', 'string'],
  (counter, type, password, user, site) => {
    const patterns = PATTERNS.get(type);
    if (!patterns) return `cannot find password template ${type}`;
    const key = remembered(masterKeys, JSON.stringify([password, user]), () =>
      nodeCrypto().scryptSync(bufferOf(password), scoped(user), 64, SCRYPT),
    );
    const seed = nodeCrypto().createHmac('sha256', key).update(scoped(site)).update(uint32(counter)).digest();
    const pattern = pick(patterns, seed.readUInt8(0));
    return [...pattern]
      .map((symbol, index) => pick(CHARACTER_CLASSES[symbol], seed.readUInt8(index + 1)))
      .join('');
  },
);
