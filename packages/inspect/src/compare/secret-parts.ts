import { MASK, type TextMask } from '@nx-manifests/workspace';

// For text that no render with decoys can clear. A template may have decoded, cut or recased a secret there.

/** Shorter runs of a secret's characters occur in unrelated text by chance. */
const PART_LENGTH = 8;
const BASE64 = /^[A-Za-z0-9+/]+={0,2}$/;
const UNREADABLE = /[\x00-\x08\x0e-\x1f\ufffd]/;

/** A secret, and the values that it holds in base64 or JSON. */
export function readingsOf(secret: string): string[] {
  return [secret, ...heldBy(secret.trim()).flatMap(readingsOf)];
}

function heldBy(text: string): string[] {
  if (BASE64.test(text)) {
    const decoded = Buffer.from(text, 'base64').toString();
    return decoded === '' || UNREADABLE.test(decoded) ? [] : [decoded];
  }
  if (!/^[[{]/.test(text)) return [];
  const values: string[] = [];
  try {
    JSON.parse(text, (_, value: unknown) => {
      if (typeof value === 'string' || typeof value === 'number') values.push(String(value));
    });
  } catch {
    // It only starts like JSON.
  }
  return values;
}

/** Masks every run of `PART_LENGTH` or more characters that one of the secrets has too, in any letter case. */
export function maskParts(secrets: readonly string[]): TextMask {
  const parts = new Set(
    secrets.flatMap((secret) => secret.split('\n')).flatMap((line) => partsOf(line.trim())),
  );
  if (parts.size === 0) return (text) => text;
  return (text) => {
    let masked = '';
    let end = -1;
    for (const [start, part] of partsOf(text).entries()) {
      if (!parts.has(part)) continue;
      if (start > end) masked += text.slice(Math.max(end, 0), start) + MASK;
      end = start + PART_LENGTH;
    }
    return masked + text.slice(Math.max(end, 0));
  };
}

function partsOf(text: string): string[] {
  return Array.from({ length: text.length - PART_LENGTH + 1 }, (_, start) =>
    text.slice(start, start + PART_LENGTH).toLowerCase(),
  );
}
