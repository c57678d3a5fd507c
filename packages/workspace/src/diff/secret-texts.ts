import type { Data } from '@nx-manifests/layers';
import { unlessFaulty } from '../error';
import { toDataMap } from '../render/data';
import { MASK } from '../render/secrets';
import type { Workspace } from '../workspace';
import type { TextMask } from './tree';

const BASE64_RUN = /[A-Za-z0-9+/]{6,}={0,2}/g;

export function textsIn(data: Data | undefined): string[] {
  if (data instanceof Map) return [...data.values()].flatMap(textsIn);
  if (Array.isArray(data)) return data.flatMap(textsIn);
  return data == null || typeof data === 'boolean' ? [] : [String(data)];
}

/** The values of secrets files. */
export function secretsInFiles(workspace: Workspace, files: readonly string[]): string[] {
  return files.flatMap((file) => textsIn(unlessFaulty(() => toDataMap(workspace.values.read(file)))));
}

/** The fields of a Secret that hold its values. */
export function secretFieldsOf(data: Data): readonly string[] {
  return data instanceof Map && data.get('kind') === 'Secret' ? ['data', 'stringData'] : [];
}

/** The values of a resource, plain and encoded, if it is a Secret. */
export function secretsInResource(data: Data): string[] {
  if (!(data instanceof Map) || secretFieldsOf(data).length === 0) return [];
  const encoded = textsIn(data.get('data'));
  return [...encoded, ...encoded.map(decoded), ...textsIn(data.get('stringData'))];
}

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

function decoded(base64: string): string {
  return Buffer.from(base64, 'base64').toString();
}
