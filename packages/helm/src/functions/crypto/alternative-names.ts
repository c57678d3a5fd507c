import {
  formatValue,
  FunctionError,
  isAscii,
  toText,
  type ByteString,
  type Value,
} from '@nx-manifests/gotemplate';

const IPV4_IN_IPV6 = `${'\0'.repeat(10)}\xff\xff`;

export function parseDnsName(value: Value): ByteString {
  if (typeof value === 'string' && isAscii(value)) return value;
  throw new FunctionError(`the DNS name ${toText(formatValue(value))} is not a string of ASCII characters`);
}

/** Four bytes for an IPv4 address, however it is written, and sixteen for the rest. */
export function parseAddress(value: Value): ByteString {
  const { isIP } = require('node:net') as typeof import('node:net');
  if (typeof value !== 'string' || !isIP(value) || value.includes('%')) {
    throw new FunctionError(`${toText(formatValue(value))} is not an IP address`);
  }
  const [head = '', tail = ''] = value.split('::').map(groupBytes);
  const bytes = isIP(value) === 4 ? head : head.padEnd(16 - tail.length, '\0') + tail;
  return bytes.startsWith(IPV4_IN_IPV6) ? bytes.slice(IPV4_IN_IPV6.length) : bytes;
}

function groupBytes(groups: string): ByteString {
  const bytes = (groups.match(/[^:]+/g) ?? []).flatMap((group) =>
    group.includes('.')
      ? group.split('.').map(Number)
      : [parseInt(group, 16) >> 8, parseInt(group, 16) & 0xff],
  );
  return String.fromCharCode(...bytes);
}
