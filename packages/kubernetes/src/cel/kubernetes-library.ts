// The functions that Kubernetes adds to CEL: quantities, URLs, addresses, versions and name formats.
import { DNS_LABEL, DNS_SUBDOMAIN, LABEL_VALUE, QUALIFIED_NAME, type NameRule } from '../basics/names';
import { parseQuantity } from '../basics/quantity';
import { FORMATS } from '../schema/formats';
import type { Library } from './standard-library';
import { compare, fail, NONE, optional, Typed } from './values';

/** `name(text)` converts, and `test(text)` says whether it can. */
function parser(name: string, test: string, parse: (text: string) => unknown): Library {
  return {
    [`${name}(string)`]: (text: string) =>
      new Typed(name, parse(text) ?? fail(`a text is not a valid ${name}`)),
    [`${test}(string)`]: (text: string) => parse(text) !== undefined,
  };
}

function ordered(type: string, order: (a: never, b: never) => number): Library {
  return {
    [`compareTo(${type},${type})`]: (a: never, b: never) => BigInt(order(a, b)),
    [`isLessThan(${type},${type})`]: (a: never, b: never) => order(a, b) < 0,
    [`isGreaterThan(${type},${type})`]: (a: never, b: never) => order(a, b) > 0,
  };
}

type Quantity = Typed<number>;

const QUANTITIES: Library = {
  ...parser('quantity', 'isQuantity', parseQuantity),
  ...ordered('quantity', compare),
  'isInteger(quantity)': ({ value }: Quantity) => Number.isInteger(value),
  'asInteger(quantity)': ({ value }: Quantity) =>
    Number.isInteger(value) ? BigInt(value) : fail('a quantity is not whole'),
  'asApproximateFloat(quantity)': ({ value }: Quantity) => value,
  'sign(quantity)': ({ value }: Quantity) => BigInt(Math.sign(value)),
  'add(quantity,*)': (a: Quantity, b: Quantity | bigint) => sum(a, b, 1),
  'sub(quantity,*)': (a: Quantity, b: Quantity | bigint) => sum(a, b, -1),
};

function sum({ value }: Quantity, other: Quantity | bigint, sign: number): Quantity {
  // A quantity has nine decimal places.
  return new Typed(
    'quantity',
    Number((value + sign * Number(other instanceof Typed ? other.value : other)).toFixed(9)),
  );
}

/** Go's syntax for an absolute URL or path. JavaScript's `URL` would rewrite hosts and drop default ports. */
const URL_PARTS =
  /^(?=[a-z][a-z\d+.-]*:|\/)(?:(?<scheme>[a-z][a-z\d+.-]*):)?(?:\/\/(?:[^/?#]*@)?(?<host>(?<name>\[[^\]]*\]|[^/?#:\s]*)(?::(?<port>\d*))?)(?=[/?#]|$)|(?!\/\/))(?<path>[^?#]*)(?:\?(?<query>[^#]*))?/i;

function urlPart({ value }: Typed<string>, part: string): string {
  return URL_PARTS.exec(value)?.groups?.[part] ?? '';
}

const URLS: Library = {
  ...parser('url', 'isURL', (text) => (URL_PARTS.test(text) ? text : undefined)),
  'getScheme(url)': (url: Typed<string>) => urlPart(url, 'scheme').toLowerCase(),
  'getHost(url)': (url: Typed<string>) => urlPart(url, 'host'),
  'getHostname(url)': (url: Typed<string>) => urlPart(url, 'name').replace(/^\[|\]$/g, ''),
  'getPort(url)': (url: Typed<string>) => urlPart(url, 'port'),
  'getEscapedPath(url)': (url: Typed<string>) => urlPart(url, 'path').replace(/[^!-~]+/g, encodeURIComponent),
  'getQuery(url)': (url: Typed<string>) => {
    const query = new URLSearchParams(urlPart(url, 'query'));
    return new Map([...query.keys()].map((key) => [key, query.getAll(key)]));
  },
};

/** An address is the string of its 32 or 128 bits. A network is an address and the length of its prefix. */
type Address = Typed<string>;
type Network = Typed<[bits: string, length: number]>;

function parseAddress(text: string): string | undefined {
  const { isIP } = require('node:net') as typeof import('node:net');
  const binary = (parts: string[], radix: number, width: number): string =>
    parts.map((part) => parseInt(part, radix).toString(2).padStart(width, '0')).join('');
  if (isIP(text) === 4) return binary(text.split('.'), 10, 8);
  // Kubernetes refuses zones, and IPv4 addresses that are written as IPv6.
  if (isIP(text) !== 6 || /[%.]/.test(text)) return undefined;
  const [head = '', tail = ''] = text
    .split('::')
    .map((half) => binary(half.split(':').filter(Boolean), 16, 16));
  return head.padEnd(128 - tail.length, '0') + tail;
}

function parseNetwork(text: string): Network['value'] | undefined {
  const [, address = '', length] = /^(.*)\/(0|[1-9]\d*)$/.exec(text) ?? [];
  const bits = parseAddress(address);
  return bits && Number(length) <= bits.length ? [bits, Number(length)] : undefined;
}

function holds({ value: [bits, length] }: Network, other: string, otherLength = other.length): boolean {
  return bits.length === other.length && otherLength >= length && other.startsWith(bits.slice(0, length));
}

function within(...networks: string[]): (address: Address) => boolean {
  return ({ value }) => networks.some((text) => holds(new Typed('cidr', parseNetwork(text)!), value));
}

const ADDRESSES: Library = {
  ...parser('ip', 'isIP', parseAddress),
  ...parser('cidr', 'isCIDR', parseNetwork),
  'family(ip)': ({ value }: Address) => (value.length === 32 ? 4n : 6n),
  'isUnspecified(ip)': within('0.0.0.0/32', '::/128'),
  'isLoopback(ip)': within('127.0.0.0/8', '::1/128'),
  'isLinkLocalUnicast(ip)': within('169.254.0.0/16', 'fe80::/10'),
  'ip(cidr)': ({ value: [bits] }: Network) => new Typed('ip', bits),
  'prefixLength(cidr)': ({ value: [, length] }: Network) => BigInt(length),
  'masked(cidr)': ({ value: [bits, length] }: Network) =>
    new Typed('cidr', [bits.slice(0, length).padEnd(bits.length, '0'), length]),
  'containsIP(cidr,ip)': (network: Network, { value }: Address) => holds(network, value),
  'containsIP(cidr,string)': (network: Network, text: string) =>
    holds(network, parseAddress(text) ?? fail('a text is not a valid ip')),
  'containsCIDR(cidr,cidr)': (network: Network, { value }: Network) => holds(network, ...value),
  'containsCIDR(cidr,string)': (network: Network, text: string) =>
    holds(network, ...(parseNetwork(text) ?? fail('a text is not a valid cidr'))),
};

/** Major, minor and patch, then the parts of a pre-release. */
type Version = Typed<(bigint | string)[]>;

function parseVersion(text: string): Version['value'] | undefined {
  const [, release, early] =
    /^((?:(?:0|[1-9]\d*)\.){2}(?:0|[1-9]\d*))(?:-([\da-z.-]+))?(?:\+[\da-z.-]+)?$/i.exec(text) ?? [];
  const parts = release?.split('.').concat(early?.split('.') ?? []);
  return parts?.map((part) => (/^\d+$/.test(part) ? BigInt(part) : part));
}

function compareVersions({ value: a }: Version, { value: b }: Version): number {
  for (const [index, part] of a.slice(0, b.length).entries()) {
    const order =
      typeof part === typeof b[index] ? compare(part, b[index]) : typeof part === 'string' ? 1 : -1;
    if (order !== 0) return order;
  }
  // A pre-release comes before its release.
  return Math.sign(a.length - b.length) * (Math.min(a.length, b.length) === 3 ? -1 : 1);
}

const VERSIONS: Library = {
  ...parser('semver', 'isSemver', parseVersion),
  ...ordered('semver', compareVersions),
  'major(semver)': ({ value }: Version) => value[0],
  'minor(semver)': ({ value }: Version) => value[1],
  'patch(semver)': ({ value }: Version) => value[2],
};

const NAME_FORMATS: Readonly<Record<string, NameRule>> = {
  dns1035Label: { ...DNS_LABEL, accepts: (name) => /^[a-z]/.test(name) && DNS_LABEL.accepts(name) },
  dns1123Label: DNS_LABEL,
  dns1123Subdomain: DNS_SUBDOMAIN,
  labelValue: LABEL_VALUE,
  qualifiedName: QUALIFIED_NAME,
  ...Object.fromEntries(
    ['byte', 'date', 'datetime', 'uri', 'uuid'].map((name) => [name, FORMATS.get(name)!]),
  ),
};

const NAMES: Library = {
  ...Object.fromEntries(
    Object.entries(NAME_FORMATS).map(([name, rule]) => [`format.${name}()`, () => new Typed('format', rule)]),
  ),
  'validate(format,string)': ({ value }: Typed<NameRule>, text: string) =>
    value.accepts(text) ? NONE : optional([`must be ${value.wanted}`]),
};

export const KUBERNETES_LIBRARY: Library = { ...QUANTITIES, ...URLS, ...ADDRESSES, ...VERSIONS, ...NAMES };
