// undici can read the proxy variables too. We do not use that, because it does not support address ranges in
// NO_PROXY, and it uses HTTP_PROXY for HTTPS.
import { fault } from '../fault';
import type { Environment } from '../options';

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** The proxy that Helm would use for an address, if any. */
export function proxyFor(url: URL, env: Environment): string | undefined {
  const variable = (name: string): string => env[name] || env[name.toLowerCase()] || '';
  const name = url.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY';
  const written = variable(name);
  const exemptions =
    variable('NO_PROXY')
      .toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  if (!written || isLoopback(url) || exemptions.some((exemption) => covers(exemption, url))) return undefined;
  const address = written.includes('://') ? written : `http://${written}`;
  if (!URL.canParse(address)) throw fault('invalid-proxy', `${name} is not a URL`);
  return address;
}

function covers(exemption: string, url: URL): boolean {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  if (exemption === '*' || exemption === host) return true;
  if (exemption.includes('/')) return isInRange(host, exemption);
  const [, name = '', port] = /^\[?(.*?)\]?(?::(\d+))?$/.exec(exemption) ?? [];
  if (port && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  return host === name || host.endsWith(`.${name.replace(/^\*?\./, '')}`);
}

function isInRange(host: string, range: string): boolean {
  const { BlockList, isIP } = require('node:net') as typeof import('node:net');
  const [, network = '', bits = ''] = /^(.*)\/(\d+)$/.exec(range) ?? [];
  const version = isIP(network);
  if (version === 0 || version !== isIP(host) || Number(bits) > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const addresses = new BlockList();
  addresses.addSubnet(network, Number(bits), family);
  return addresses.check(host, family);
}
