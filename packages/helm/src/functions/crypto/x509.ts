// Certificates with the fields, extensions and encodings that Go writes. node-forge's own X.509
// module signs with RSA alone and in JavaScript, so only its ASN.1 encoder is used.
import type { KeyObject } from 'node:crypto';
import { FunctionError, type ByteString } from '@nx-manifests/gotemplate';
import { bufferOf } from './buffers';
import {
  bytesOf,
  decode,
  encode,
  encodePem,
  membersOf,
  node,
  objectId,
  sequence,
  Tag,
  tagged,
  type Node,
} from './der';
import { publicKeyBytes, publicKeyInfo } from './keys';
import { nodeCrypto } from './libraries';

export interface Subject {
  readonly commonName: ByteString;
  readonly dnsNames: readonly ByteString[];
  /** Four or sixteen bytes each. */
  readonly addresses: readonly ByteString[];
  readonly days: number;
  readonly isAuthority: boolean;
}

export interface Issuer {
  readonly key: KeyObject;
  readonly name: Node;
  readonly keyId?: ByteString;
}

const Oid = {
  commonName: '2.5.4.3',
  subjectKeyId: '2.5.29.14',
  keyUsage: '2.5.29.15',
  alternativeNames: '2.5.29.17',
  basicConstraints: '2.5.29.19',
  authorityKeyId: '2.5.29.35',
  extendedKeyUsage: '2.5.29.37',
  serverAuth: '1.3.6.1.5.5.7.3.1',
  clientAuth: '1.3.6.1.5.5.7.3.2',
};

/** By curve, or else by type of key. */
const SIGNATURES: Readonly<Record<string, { oid: string; hash: string | null }>> = {
  rsa: { oid: '1.2.840.113549.1.1.11', hash: 'sha256' },
  secp224r1: { oid: '1.2.840.10045.4.3.2', hash: 'sha256' },
  prime256v1: { oid: '1.2.840.10045.4.3.2', hash: 'sha256' },
  secp384r1: { oid: '1.2.840.10045.4.3.3', hash: 'sha384' },
  secp521r1: { oid: '1.2.840.10045.4.3.4', hash: 'sha512' },
  ed25519: { oid: '1.3.101.112', hash: null },
};

// Bit strings: signing and key encipherment, and for an authority also signing of certificates.
const LEAF_USAGE = '\x05\xa0';
const AUTHORITY_USAGE = '\x02\xa4';

const NANOSECONDS_PER_DAY = 86_400n * 10n ** 9n;

/** Self-signed unless an issuer is given. */
export function createCertificate(subject: Subject, key: KeyObject, signer?: Issuer): ByteString {
  const name = distinguishedName(subject.commonName);
  const issuer = signer ?? { key, name };
  // Called only for its check: it throws if a certificate cannot hold this kind of key.
  signatureOf(key);
  const { oid, hash } = signatureOf(issuer.key);
  const algorithm = sequence(objectId(oid), issuer.key.asymmetricKeyType === 'rsa' && node(Tag.null, ''));
  const authorityKeyId = encode(issuer.name) === encode(name) ? undefined : issuer.keyId;
  const body = sequence(
    tagged(0, [node(Tag.integer, '\x02')]),
    serialNumber(),
    algorithm,
    issuer.name,
    validity(subject.days),
    name,
    publicKeyInfo(key),
    tagged(3, [extensions(subject, key, authorityKeyId)]),
  );
  const signature = nodeCrypto()
    .sign(hash, bufferOf(encode(body)), issuer.key)
    .toString('latin1');
  return encodePem('CERTIFICATE', sequence(body, algorithm, node(Tag.bitString, `\0${signature}`)));
}

/** The name is kept byte for byte, since verifiers compare its encoding. */
export function issuerOf(certificate: Buffer, key: KeyObject): Issuer {
  const fields = membersOf(membersOf(decode(certificate))[0]);
  const name = fields.filter(({ type }) => type === Tag.sequence)[3] ?? sequence();
  const keyId = membersOf(membersOf(fields.findLast(({ type }) => type === 3))[0])
    .map(membersOf)
    .find(([id]) => bytesOf(id) === bytesOf(objectId(Oid.subjectKeyId)));
  return { key, name, keyId: keyId && bytesOf(decode(bytesOf(keyId.at(-1)))) };
}

function signatureOf(key: KeyObject): { oid: string; hash: string | null } {
  const kind = key.asymmetricKeyDetails?.namedCurve ?? key.asymmetricKeyType ?? '';
  const signature = SIGNATURES[kind];
  if (!signature) throw new FunctionError(`certificates need an RSA, ECDSA or Ed25519 key, not ${kind}`);
  return signature;
}

function distinguishedName(commonName: ByteString): Node {
  if (!commonName) return sequence();
  const tag = /^[A-Za-z0-9 '()+,./:=?-]*$/.test(commonName) ? Tag.printableString : Tag.utf8String;
  return sequence(node(Tag.set, [sequence(objectId(Oid.commonName), node(tag, commonName))]));
}

function serialNumber(): Node {
  const bytes = `\0${nodeCrypto().randomBytes(16).toString('latin1')}`;
  return node(Tag.integer, bytes.replace(/^\0+(?=[\0-\x7f])/, ''));
}

/** Helm counts the span in 64 bits of nanoseconds, which wrap around after 292 years. */
function validity(days: number): Node {
  const now = Date.now();
  const span = BigInt.asIntN(64, BigInt(days) * NANOSECONDS_PER_DAY) / 1_000_000n;
  return sequence(time(new Date(now)), time(new Date(now + Number(span))));
}

function time(date: Date): Node {
  const text = date.toISOString().replace(/[-:T]|\.\d+/g, '');
  const hasShortForm = date.getUTCFullYear() >= 1950 && date.getUTCFullYear() < 2050;
  return hasShortForm ? node(Tag.utcTime, text.slice(2)) : node(Tag.generalizedTime, text);
}

function extensions(subject: Subject, key: KeyObject, authorityKeyId?: ByteString): Node {
  const { isAuthority, commonName, dnsNames, addresses } = subject;
  const names = [
    ...dnsNames.map((name) => tagged(2, name)),
    ...addresses.map((address) => tagged(7, address)),
  ];
  return sequence(
    extension(Oid.keyUsage, node(Tag.bitString, isAuthority ? AUTHORITY_USAGE : LEAF_USAGE), true),
    extension(Oid.extendedKeyUsage, sequence(objectId(Oid.serverAuth), objectId(Oid.clientAuth))),
    extension(Oid.basicConstraints, sequence(isAuthority && node(Tag.boolean, '\xff')), true),
    isAuthority && extension(Oid.subjectKeyId, node(Tag.octetString, keyIdOf(key))),
    !!authorityKeyId && extension(Oid.authorityKeyId, sequence(tagged(0, authorityKeyId))),
    names.length > 0 && extension(Oid.alternativeNames, node(Tag.sequence, names), !commonName),
  );
}

function extension(oid: string, value: Node, isCritical = false): Node {
  return sequence(
    objectId(oid),
    isCritical && node(Tag.boolean, '\xff'),
    node(Tag.octetString, encode(value)),
  );
}

/** RFC 7093, method 1. */
function keyIdOf(key: KeyObject): ByteString {
  return nodeCrypto()
    .createHash('sha256')
    .update(publicKeyBytes(key), 'latin1')
    .digest()
    .toString('latin1', 0, 20);
}
