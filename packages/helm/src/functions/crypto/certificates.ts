import type { KeyObject, X509Certificate } from 'node:crypto';
import {
  FunctionError,
  goFunction,
  GoObject,
  type ByteString,
  type Dict,
  type GoFunction,
  type NamedType,
  type Value,
} from '@nx-manifests/gotemplate';
import { parseAddress, parseDnsName } from './alternative-names';
import { decodeStrictBase64 } from './buffers';
import { decodePem } from './der';
import { encodeKey, generateRsaKey, parseKey } from './keys';
import { nodeCrypto } from './libraries';
import { createCertificate, issuerOf, type Issuer, type Subject } from './x509';

interface PemPair {
  readonly Cert: ByteString;
  readonly Key: ByteString;
}

/**
 * The certificate is generated on first use. Making an RSA key takes longer than a whole render, and many
 * charts ask for a certificate that they never use.
 */
export class Certificate extends GoObject {
  readonly typeName = 'sprig.certificate';
  readonly kind = 'struct';

  constructor(private source: PemPair | (() => PemPair)) {
    super();
  }

  get isPending(): boolean {
    return typeof this.source === 'function';
  }

  get pair(): PemPair {
    if (typeof this.source === 'function') this.source = this.source();
    return this.source;
  }

  override fields(): Dict {
    return new Map(Object.entries(this.pair));
  }
}

const CERTIFICATE: NamedType<Certificate> = {
  typeName: 'sprig.certificate',
  accepts: (value) => value instanceof Certificate,
};

function authority(commonName: ByteString, days: number): Subject {
  return { commonName, days, dnsNames: [], addresses: [], isAuthority: true };
}

function leaf(commonName: ByteString, addresses: Value[], dnsNames: Value[], days: number): Subject {
  return {
    commonName,
    days,
    addresses: addresses.map(parseAddress),
    dnsNames: dnsNames.map(parseDnsName),
    isAuthority: false,
  };
}

function issue(subject: Subject, key: KeyObject, issuer?: Issuer): PemPair {
  return { Cert: createCertificate(subject, key, issuer), Key: encodeKey(key) };
}

function withNewKey(subject: Subject, ca?: Certificate): Certificate {
  // An authority that has not been generated yet is one of ours. It is valid, so it needs no check now.
  const checked = ca && !ca.isPending ? asIssuer(ca) : undefined;
  return new Certificate(() => issue(subject, generateRsaKey(2048), checked ?? (ca && asIssuer(ca))));
}

function withKey(subject: Subject, key: ByteString, ca?: Certificate): Certificate {
  return new Certificate(issue(subject, parseKey(key), ca && asIssuer(ca)));
}

function asIssuer({ pair }: Certificate): Issuer {
  const [certificate, key] = [parseCertificate(pair.Cert), parseKey(pair.Key)];
  if (!certificate.checkPrivateKey(key)) {
    throw new FunctionError("the authority's private key does not belong to its certificate");
  }
  return issuerOf(certificate.raw, key);
}

function parseCertificate(pem: ByteString): X509Certificate {
  const block = decodePem(pem);
  if (!block) throw new FunctionError('the certificate is not in PEM form');
  try {
    return new (nodeCrypto().X509Certificate)(block.der);
  } catch {
    throw new FunctionError('the certificate is damaged');
  }
}

function buildCustomCert(encodedCertificate: ByteString, encodedKey: ByteString): Certificate {
  const Cert = decodeStrictBase64(encodedCertificate, 'the certificate').toString('latin1');
  const Key = decodeStrictBase64(encodedKey, 'the private key').toString('latin1');
  parseCertificate(Cert);
  parseKey(Key);
  return new Certificate({ Cert, Key });
}

const LEAF = ['string', 'list', 'list', 'int'] as const;

export const certificateGenerators: Record<string, GoFunction> = {
  genCA: goFunction(['string', 'int'], (name, days) => withNewKey(authority(name, days))),
  genCAWithKey: goFunction(['string', 'int', 'string'], (name, days, key) =>
    withKey(authority(name, days), key),
  ),
  genSelfSignedCert: goFunction(LEAF, (...subject) => withNewKey(leaf(...subject))),
  genSelfSignedCertWithKey: goFunction([...LEAF, 'string'], (name, addresses, dnsNames, days, key) =>
    withKey(leaf(name, addresses, dnsNames, days), key),
  ),
  genSignedCert: goFunction([...LEAF, CERTIFICATE], (name, addresses, dnsNames, days, ca) =>
    withNewKey(leaf(name, addresses, dnsNames, days), ca),
  ),
  genSignedCertWithKey: goFunction(
    [...LEAF, CERTIFICATE, 'string'],
    (name, addresses, dnsNames, days, ca, key) => withKey(leaf(name, addresses, dnsNames, days), key, ca),
  ),
};

export const customCertificate = goFunction(['string', 'string'], buildCustomCert);
