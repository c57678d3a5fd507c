import { FunctionError, toBytes } from '@nx-manifests/gotemplate';
import { compareSync } from 'bcryptjs';
import { createPrivateKey, createPublicKey, sign, verify, X509Certificate } from 'node:crypto';
import { cryptoFunctions, UNSTABLE_FUNCTIONS } from './index';

const call = (name, ...args) => cryptoFunctions[name].call(...args);

function open(pair) {
  const { Cert, Key } = Object.fromEntries(pair.fields());
  return { certificate: new X509Certificate(Cert), key: createPrivateKey(Key), Cert, Key };
}

describe('certificates', () => {
  const ca = call('genCA', 'root', 365);

  it('makes a self-signed authority with a 2048-bit key', () => {
    const { certificate, key } = open(ca);
    expect(certificate).toMatchObject({ ca: true, subject: 'CN=root', issuer: 'CN=root' });
    expect(certificate.verify(certificate.publicKey)).toBe(true);
    expect(certificate.checkPrivateKey(key)).toBe(true);
    expect(key.asymmetricKeyDetails.modulusLength).toBe(2048);
    expect(Date.parse(certificate.validTo) - Date.parse(certificate.validFrom)).toBe(365 * 86_400_000);
  });

  it('signs a certificate for servers and clients with all its names', () => {
    const addresses = ['10.0.0.1', '2001:db8::1', '::ffff:1.2.3.4'];
    const { certificate, key } = open(
      call('genSignedCert', toBytes('wéb'), addresses, ['*.a.b'], 20_000, ca),
    );
    expect(certificate).toMatchObject({
      ca: false,
      subject: 'CN=wéb',
      subjectAltName: 'DNS:*.a.b, IP Address:10.0.0.1, IP Address:2001:DB8:0:0:0:0:0:1, IP Address:1.2.3.4',
      keyUsage: ['1.3.6.1.5.5.7.3.1', '1.3.6.1.5.5.7.3.2'],
    });
    expect(certificate.checkIssued(open(ca).certificate)).toBe(true);
    expect(certificate.verify(open(ca).certificate.publicKey)).toBe(true);
    expect(certificate.checkPrivateKey(key)).toBe(true);
    expect(Date.parse(certificate.validTo) - Date.parse(certificate.validFrom)).toBe(20_000 * 86_400_000);
  });

  it.each(['ecdsa', 'ed25519'])('signs with an imported authority whose key is %s', (type) => {
    const own = open(call('genCAWithKey', 'own', 1, call('genPrivateKey', type)));
    const imported = call('buildCustomCert', btoa(own.Cert), btoa(own.Key));
    const { certificate } = open(call('genSignedCertWithKey', 'web', [], [], 1, imported, open(ca).Key));
    expect(certificate.checkIssued(own.certificate)).toBe(true);
    expect(certificate.verify(own.certificate.publicKey)).toBe(true);
  });
});

it.each([
  ['rsa', 'RSA PRIVATE KEY', { modulusLength: 4096 }],
  ['dsa', 'DSA PRIVATE KEY', { modulusLength: 2048, divisorLength: 256 }],
  ['ecdsa', 'EC PRIVATE KEY', { namedCurve: 'prime256v1' }],
])('genPrivateKey %j gives a working %s', (type, label, details) => {
  const pem = call('genPrivateKey', type);
  const message = Buffer.from('message');
  expect(pem).toMatch(new RegExp(`^-----BEGIN ${label}-----\n(.{1,64}\n)+-----END ${label}-----\n$`));
  expect(createPrivateKey(pem).asymmetricKeyDetails).toMatchObject(details);
  expect(verify('sha256', message, createPublicKey(pem), sign('sha256', message, pem))).toBe(true);
});

it('hashes the bytes of a password that is not ASCII', () => {
  expect(compareSync('pässword', call('bcrypt', toBytes('pässword')))).toBe(true);
});

it.each([
  ['randAlphaNum', [40]],
  ['randBytes', [20]],
  ['randInt', [0, 2 ** 62]],
  ['shuffle', ['abcdefghijklmnopqrstuvwxyz']],
  ['encryptAES', ['key', 'text']],
  ['genPrivateKey', ['ed25519']],
])('%s varies, and is known to', (name, args) => {
  expect(call(name, ...args)).not.toBe(call(name, ...args));
  expect(UNSTABLE_FUNCTIONS.has(name)).toBe(true);
});

it.each(['randAscii', 'randBytes'])('%s refuses a huge length', (name) => {
  expect(() => call(name, 2 ** 40)).toThrow(FunctionError);
});
