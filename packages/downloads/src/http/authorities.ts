import { readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Environment } from '../options';

/** Where Linux distributions keep the authorities that the system trusts. */
const SYSTEM_FILES = [
  '/etc/ssl/certs/ca-certificates.crt',
  '/etc/pki/tls/certs/ca-bundle.crt',
  '/etc/ssl/ca-bundle.pem',
  '/etc/ssl/cert.pem',
];
const SYSTEM_DIRECTORIES = ['/etc/ssl/certs', '/etc/pki/tls/certs'];
const CERTIFICATE = /-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g;

/** The certificate authorities that Node trusts and those that Helm trusts, as PEM. */
export function trustedAuthorities(env: Environment): string[] {
  const tls = require('node:tls') as typeof import('node:tls') & {
    /** Since Node 22.15. It reads the stores of macOS and Windows. */
    getCACertificates?(store: string): string[];
  };
  const directories = env.SSL_CERT_DIR ? env.SSL_CERT_DIR.split(delimiter) : SYSTEM_DIRECTORIES;
  const files = [
    ...(env.NODE_EXTRA_CA_CERTS ? [env.NODE_EXTRA_CA_CERTS] : []),
    ...(env.SSL_CERT_FILE ? [env.SSL_CERT_FILE] : SYSTEM_FILES),
    ...directories.flatMap((directory) =>
      ifReadable(() => readdirSync(directory)).map((name) => join(directory, name)),
    ),
  ];
  const stored = process.platform === 'linux' ? [] : (tls.getCACertificates?.('system') ?? []);
  return [...new Set([...tls.rootCertificates, ...stored, ...files.flatMap(certificatesIn)])];
}

/** What to do about a certificate that no trusted authority signed. */
export function authorityAdvice({ SSL_CERT_FILE: file }: Environment): string {
  return file && certificatesIn(file).length === 0
    ? `SSL_CERT_FILE names ${file}, where no PEM certificate can be read`
    : 'to trust a private authority, name its PEM file in SSL_CERT_FILE';
}

function certificatesIn(file: string): string[] {
  return ifReadable(() => readFileSync(file, 'latin1').match(CERTIFICATE) ?? []);
}

/** Like Helm, ignores certificate files that cannot be read. Most servers are trusted without them. */
function ifReadable(read: () => string[]): string[] {
  try {
    return read();
  } catch {
    return [];
  }
}
