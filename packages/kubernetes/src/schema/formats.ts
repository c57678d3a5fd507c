import type { NameRule } from '../basics/names';

const net = (): typeof import('node:net') => require('node:net') as typeof import('node:net');

export function matching(pattern: RegExp, wanted: string): NameRule {
  return { accepts: (text) => pattern.test(text), wanted };
}

function isBase64(text: string): boolean {
  const joined = text.replace(/[\r\n]/g, '');
  return joined.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(joined);
}

const DATE = String.raw`\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])`;
const TIME = String.raw`([01]\d|2[0-3]):[0-5]\d:[0-5]\d([.,]\d+)?(Z|[+-]\d\d:\d\d)`;
const DATE_TIME = matching(new RegExp(`^${DATE}T${TIME}$`, 'i'), 'a time such as 2025-01-31T12:00:00Z');

const isIpv4 = (text: string): boolean => net().isIPv4(text.replace(/\b0+(?=\d)/g, ''));

export const IP_ADDRESS: NameRule = {
  accepts: (text) => isIpv4(text) || net().isIPv6(text),
  wanted: 'an IP address',
};
export const CIDR = matching(/^[\da-f.:]+\/\d{1,3}$/i, 'a network such as 10.0.0.0/8');

/** The formats of strings that are checked. Kubernetes, too, ignores a format that it does not know. */
export const FORMATS: ReadonlyMap<string, NameRule> = new Map([
  ['byte', { accepts: isBase64, wanted: 'base64' }],
  ['cidr', CIDR],
  ['date', matching(new RegExp(`^${DATE}$`), 'a date such as 2025-01-31')],
  ['date-time', DATE_TIME],
  ['datetime', DATE_TIME],
  ['duration', matching(/^[+-]?0$|\d\.?\s*[a-zµμ]/i, 'a duration such as 1h30m')],
  ['email', matching(/.@./, 'an e-mail address')],
  ['hostname', matching(/^[\p{L}\p{S}\d][\p{L}\p{S}\d.-]{0,254}$/u, 'a host name')],
  ['ipv4', { accepts: isIpv4, wanted: 'an IPv4 address' }],
  ['ipv6', { accepts: (text) => net().isIPv6(text), wanted: 'an IPv6 address' }],
  ['mac', matching(/^[\da-f]{2,4}([-:.][\da-f]{2,4}){2,}$/i, 'a MAC address')],
  ['uri', matching(/^(\/|\*$|[a-z][a-z\d+.-]*:)/i, 'a URI')],
  ['uuid', matching(/^[\da-f]{8}(-?[\da-f]{4}){3}-?[\da-f]{12}$/i, 'a UUID')],
]);
