// What is known of the results of the random, clock and certificate functions.
import { runes, encodeRune, type ByteString, type Value } from '@nx-manifests/gotemplate';
import { Certificate } from '../../functions/crypto';
import { readsClock, withClockAhead } from '../../functions/time';
import type { UnstableCall } from '../templates/run';

/** A shorter text could stand in the output by chance. */
const MIN_SAMPLE_LENGTH = 8;
const MAX_SAMPLE_LENGTH = 16;
/** 402 days, 13 hours, 31 minutes and 31.1 seconds, so that every part of a date changes. */
const CLOCK_SHIFT = 34_781_491_111_111_111n;
const PEM_LINE = /^[A-Za-z\d+/]+=*$/gm;
const PASSWORD_HASH = /(?<=\$2a\$\d\d\$)[./A-Za-z\d]{53}$/;
const ALPHABETS = ['0123456789', 'abcdefghijklmnopqrstuvwxyz', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
const UUID_ALPHABETS = ['0123456789', 'abcdef'];

export function isClock(name: string): boolean {
  return name === 'now' || name === 'ago' || Object.hasOwn(readsClock, name);
}

/**
 * A certificate is generated only when a template reads it, so one that is still pending cannot be in the
 * output.
 */
export function isUnused(result: Value): boolean {
  return result instanceof Certificate && result.isPending;
}

/**
 * Random parts of a result that can be searched for in the output, because quoting and indenting do not
 * change them. A time or a number has none.
 */
export function samplesOf(name: string, result: Value): ByteString[] {
  if (isUnused(result)) return [];
  // Functions such as `genCAWithKey` get their key as an argument, so that key is not random.
  if (result instanceof Certificate)
    return [result.pair.Cert, ...(name.endsWith('WithKey') ? [] : [result.pair.Key])].flatMap((pem) =>
      samplesOf('genPrivateKey', pem),
    );
  if (typeof result !== 'string') return [];
  const sample = /^[\w+/.-]*/.exec(randomPartOf(name, result).slice(0, MAX_SAMPLE_LENGTH))?.[0] ?? '';
  return sample.length >= MIN_SAMPLE_LENGTH ? [sample] : [];
}

function randomPartOf(name: string, text: ByteString): ByteString {
  if (name === 'genPrivateKey')
    return (
      text
        .match(/^[A-Za-z\d+/]{64}$/gm)
        ?.at(-1)
        ?.slice(-MAX_SAMPLE_LENGTH) ?? ''
    );
  if (name === 'bcrypt' || name === 'htpasswd') return PASSWORD_HASH.exec(text)?.[0] ?? '';
  return /^(rand|uuid|encrypt)/.test(name) ? text : '';
}

/** The sample, and how it looks inside Base64 text at each of the three alignments. */
export function tracesOf(sample: ByteString): ByteString[] {
  const bytes = Buffer.from(sample, 'latin1');
  const encoded = [0, 1, 2].map((start) =>
    bytes.toString('base64', start, bytes.length - ((bytes.length - start) % 3)),
  );
  return [sample, ...encoded];
}

/**
 * Another result that the call could have given. It differs from the real one in every part, and is made
 * without generating a key.
 */
export function otherResult({ name, args }: UnstableCall, result: Value, compute: () => Value): Value {
  if (isClock(name)) return withClockAhead(CLOCK_SHIFT, compute);
  if (result instanceof Certificate) {
    const keepsKey = name.endsWith('WithKey');
    return new Certificate(() => {
      const { Cert, Key } = result.pair;
      return { Cert: otherPem(Cert), Key: keepsKey ? Key : otherPem(Key) };
    });
  }
  if (typeof result === 'bigint')
    return otherInteger(result, BigInt(args[0] as number), BigInt(args[1] as number));
  const text = result as ByteString;
  switch (name) {
    case 'encryptAES':
      return compute();
    case 'genPrivateKey':
      return otherPem(text);
    case 'bcrypt':
    case 'htpasswd':
      return text.replace(PASSWORD_HASH, (hash) => scrambled(hash));
    case 'shuffle':
      return rotated(runes(text)).map(encodeRune).join('');
    case 'uuidv4':
      return scrambled(text, UUID_ALPHABETS);
    default:
      return scrambled(text);
  }
}

/** Moves each character halfway round its alphabet. */
function scrambled(text: ByteString, alphabets = ALPHABETS): ByteString {
  return text.replace(/[A-Za-z\d]/g, (character) => {
    const alphabet = alphabets.find((each) => each.includes(character)) ?? character;
    return alphabet.charAt((alphabet.indexOf(character) + alphabet.length / 2) % alphabet.length);
  });
}

function otherPem(text: ByteString): ByteString {
  return text.replace(PEM_LINE, (line) => scrambled(line));
}

function rotated<Item>(items: readonly Item[]): Item[] {
  return [...items.slice(1), ...items.slice(0, 1)];
}

/**
 * Moves the value far across its range, and by an odd step, so that comparisons and remainders change too.
 */
function otherInteger(value: bigint, min: bigint, max: bigint): bigint {
  const span = max - min;
  return min + ((value - min + ((span / 2n) | 1n)) % span);
}
