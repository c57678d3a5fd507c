/** The digest in the form that registries and locks use: `sha256:` and hex digits. */
export function digestOf(content: Buffer | string, algorithm = 'sha256'): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return `${algorithm}:${createHash(algorithm).update(content).digest('hex')}`;
}

/** Adds the `sha256:` prefix, which repository indexes leave out. */
export function fullDigest(digest: string): string {
  return (digest.includes(':') ? digest : `sha256:${digest}`).toLowerCase();
}

export function hasDigest(content: Buffer, digest: string): boolean {
  const expected = fullDigest(digest);
  return digestOf(content, expected.startsWith('sha512:') ? 'sha512' : 'sha256') === expected;
}
