// Go's reading of a URL. The `URL` class differs too much: it refuses relative URLs, and it
// normalises hosts, ports and paths.
import type { ByteString } from '@nx-manifests/gotemplate';
import { escape, refuseUrl, unescape } from './escaping';

/** `userinfo`, `query` and `opaque` are escaped; the rest is not. */
export type UrlParts = Record<
  'scheme' | 'opaque' | 'userinfo' | 'host' | 'path' | 'query' | 'fragment',
  ByteString
>;

export function parseUrl(text: ByteString): UrlParts {
  const [address, fragment = ''] = cut(text, '#');
  if (/[\x00-\x1f\x7f]/.test(address)) refuseUrl('invalid control character in URL');
  if (address.startsWith(':')) refuseUrl('missing protocol scheme');
  const scheme = /^[a-z][a-z\d+.-]*(?=:)/i.exec(address)?.[0].toLowerCase() ?? '';
  const [rest, query = ''] = cut(scheme ? address.slice(scheme.length + 1) : address, '?');
  const parts = { scheme, opaque: '', userinfo: '', host: '', path: '', query, fragment: unescape(fragment) };
  if (scheme && !rest.startsWith('/')) return { ...parts, opaque: rest };
  if (/^[^/]*:/.test(rest)) refuseUrl('first path segment in URL cannot contain colon');
  if (!rest.startsWith('//') || (!scheme && rest.startsWith('///')))
    return { ...parts, path: unescape(rest) };
  const [authority] = cut(rest.slice(2), '/');
  const at = authority.lastIndexOf('@');
  return {
    ...parts,
    userinfo: at < 0 ? '' : parseUserinfo(authority.slice(0, at)),
    host: parseHost(authority.slice(at + 1)),
    path: unescape(rest.slice(2 + authority.length)),
  };
}

/** Without port and brackets. */
export function hostnameOf(host: ByteString): ByteString {
  return host.replace(/:\d*$/, '').replace(/^\[(.*)\]$/s, '$1');
}

function parseUserinfo(text: ByteString): ByteString {
  if (/[^\w.:~!$&'()*+,;=%@-]/.test(text)) refuseUrl('invalid userinfo');
  return cut(text, ':')
    .map((part = '') => escape(unescape(part), 'userinfo'))
    .join(':');
}

function parseHost(text: ByteString): ByteString {
  if (!text.includes('[')) {
    if (text.includes(':') && !/:\d*$/.test(text)) refuseUrl('invalid port after host');
    return unescapeHost(text);
  }
  const [, literal = '', port = ''] = /^\[([^[]*)\](:\d*)?$/.exec(text) ?? [];
  const [address, zone] = cut(literal, '%25');
  const { isIPv6 } = require('node:net') as typeof import('node:net');
  if (!isIPv6(address) || address.includes('%') || zone === '') refuseUrl('invalid IPv6 host');
  return `[${address}${zone === undefined ? '' : `%${unescapeZone(zone)}`}]${port}`;
}

/** Only `%` and bytes beyond ASCII may be escaped in a host. */
function unescapeHost(text: ByteString): ByteString {
  if (/%(?!25)[0-7]/.test(text)) refuseUrl('invalid URL escape');
  if (needsEscape(text.replace(/[%\x80-\xff]/g, ''))) refuseUrl('invalid character in host name');
  return unescape(text);
}

function unescapeZone(text: ByteString): ByteString {
  const zone = unescape(text.replace(/[\x80-\xff]/g, ''));
  if (text.includes(' ') || needsEscape(zone.replace(/[% ]/g, '')))
    refuseUrl('invalid character in host name');
  return unescape(text);
}

function needsEscape(host: ByteString): boolean {
  return escape(host, 'host') !== host;
}

function cut(text: ByteString, separator: string): [ByteString, ByteString?] {
  const index = text.indexOf(separator);
  return index < 0 ? [text] : [text.slice(0, index), text.slice(index + separator.length)];
}
