export const MASK = '***';

/** Masking every `1` and `on` would garble messages, and would itself give such a value away. */
export const MIN_SECRET_LENGTH = 4;

export type TextMask = (text: string) => string;

const BASE64_RUN = /[A-Za-z0-9+/]{6,}={0,2}/g;

export function linesOf(secrets: readonly string[]): string[] {
  return secrets.flatMap((secret) => secret.split('\n').map((line) => line.trim()));
}

/** Masks the secrets of `minLength` or more within a text, also escaped, or inside anything in base64. */
export function maskWithin(secrets: readonly string[], minLength: number): TextMask {
  const long = [...new Set(secrets)].filter(({ length }) => length >= minLength);
  if (long.length === 0) return (text) => text;
  const spellings = long.flatMap((secret) => [
    secret,
    JSON.stringify(secret).slice(1, -1),
    new URLSearchParams({ '': secret }).toString().slice(1),
  ]);
  const longestFirst = [...new Set(spellings)].sort((a, b) => b.length - a.length);
  const holdsSecret = (text: string): boolean => long.some((secret) => text.includes(secret));
  return (text) =>
    longestFirst.reduce(
      (masked, secret) => masked.replaceAll(secret, MASK),
      text.replace(BASE64_RUN, (run) => (holdsSecret(decoded(run)) ? MASK : run)),
    );
}

/** Masks secrets of any length where they are a whole word, plain or in base64. */
export function maskWords(secrets: readonly string[]): TextMask {
  const words = new Set(secrets.flatMap((secret) => [secret, Buffer.from(secret).toString('base64')]));
  return (text) =>
    text !== '' && words.has(text)
      ? MASK
      : text.replace(/[\p{L}\p{N}]+/gu, (word) => (words.has(word) ? MASK : word));
}

export function decoded(base64: string): string {
  return Buffer.from(base64, 'base64').toString();
}
