import {
  encodeRune,
  FunctionError,
  goFunction,
  runes,
  type ByteString,
  type GoFunction,
} from '@nx-manifests/gotemplate';
import { checkListSize, checkStringSize } from '../../limits';
import { nodeCrypto } from './libraries';

const PRINTABLE = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index)).join('');

function randomText(allowed: RegExp): GoFunction {
  return goFunction(['int'], (length) => {
    checkStringSize(length);
    const alphabet = PRINTABLE.match(allowed)?.join('') ?? '';
    const { randomInt } = nodeCrypto();
    const text = Buffer.alloc(Math.max(length, 0));
    for (let index = 0; index < length; index++)
      text[index] = alphabet.charCodeAt(randomInt(alphabet.length));
    return text.toString('latin1');
  });
}

function randBytes(count: number): ByteString {
  if (count < 0) throw new FunctionError('the number of bytes cannot be negative');
  checkStringSize((count * 4) / 3);
  return nodeCrypto().randomBytes(count).toString('base64');
}

/** From `min` up to, but not including, `max`. */
function randInt(min: number, max: number): bigint {
  const span = BigInt(max) - BigInt(min);
  if (BigInt.asIntN(64, span - 1n) < 0n)
    throw new FunctionError(`there is no number from ${min} to below ${max}`);
  // `randomInt` supports only 48 bits. Taking the remainder of 128 random bits has a bias too small to
  // observe.
  return BigInt(min) + (BigInt(`0x${nodeCrypto().randomBytes(16).toString('hex')}`) % span);
}

function shuffle(text: ByteString): ByteString {
  checkListSize(text.length);
  const { randomInt } = nodeCrypto();
  const shuffled: ByteString[] = [];
  for (const [index, rune] of runes(text).entries()) {
    const place = randomInt(index + 1);
    shuffled.push(shuffled[place] ?? '');
    shuffled[place] = encodeRune(rune);
  }
  return shuffled.join('');
}

export const randomFunctions: Record<string, GoFunction> = {
  randAlphaNum: randomText(/[a-z\d]/gi),
  randAlpha: randomText(/[a-z]/gi),
  randNumeric: randomText(/\d/g),
  randAscii: randomText(/./g),
  randBytes: goFunction(['int'], randBytes),
  randInt: goFunction(['int', 'int'], randInt),
  shuffle: goFunction(['string'], shuffle),
  uuidv4: goFunction([], () => nodeCrypto().randomUUID()),
};
