import {
  FunctionError,
  goFunction,
  kindOf,
  type ByteString,
  type Dict,
  type GoFunction,
} from '@nx-manifests/gotemplate';
import { escape } from './escaping';
import { hostnameOf, parseUrl, type UrlParts } from './parse-url';

function urlParse(text: ByteString): Dict {
  const parts = parseUrl(text);
  return new Map(Object.entries({ ...parts, hostname: hostnameOf(parts.host) }));
}

function urlJoin(dict: Dict): ByteString {
  const part = (key: keyof UrlParts): ByteString => {
    const value = dict.has(key) ? dict.get(key) : '';
    if (typeof value === 'string') return value;
    throw new FunctionError(`unable to parse ${key} key, must be of type string, but ${kindOf(value)} found`);
  };
  const [scheme, query, fragment] = [part('scheme'), part('query'), part('fragment')];
  const location = joinLocation(scheme, userPrefix(part('userinfo')), part('host'), part('path'));
  const ending = (query && `?${query}`) + (fragment && `#${escape(fragment, 'fragment')}`);
  return (scheme && `${scheme}:`) + (part('opaque') || location) + ending;
}

/**
 * Helm parses this text as the start of a URL. If it has an unescaped `/`, `?` or `#`, most of it is lost.
 */
function userPrefix(text: ByteString): ByteString {
  if (!text) return '';
  const { userinfo } = parseUrl(`scheme://${text}@host`);
  return userinfo || text.startsWith('@') ? `${userinfo}@` : '';
}

function joinLocation(scheme: ByteString, user: ByteString, host: ByteString, path: ByteString): ByteString {
  const escapedPath = path === '*' ? path : escape(path, 'path');
  if (!scheme && !user && !host) return /^[^/]*:/.test(escapedPath) ? `./${escapedPath}` : escapedPath;
  if (!user && !host && !path) return '';
  const slash = host && path && !path.startsWith('/') ? '/' : '';
  return `//${user}${escape(host, 'host')}${slash}${escapedPath}`;
}

export const urlFunctions: Record<string, GoFunction> = {
  urlParse: goFunction(['string'], urlParse),
  urlJoin: goFunction(['dict'], urlJoin),
};
