import type { Dispatcher } from 'undici';
import { readIfPresent } from './disk';
import { fault } from './fault';
import type { Environment } from './options';

export interface TlsSettings {
  readonly caFile?: string;
  readonly certFile?: string;
  readonly keyFile?: string;
  readonly skipsTlsVerification?: boolean;
}

export function isLoopback({ hostname }: URL): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

/** Keeps connections open for each set of TLS settings, through the proxies that the environment names. */
export class Connections {
  private readonly dispatchers = new Map<string, Dispatcher>();

  constructor(
    private readonly env: Environment,
    private readonly timeoutMs: number,
  ) {}

  to(url: URL, tls: TlsSettings): Dispatcher {
    const isDirect = isLoopback(url);
    const key = JSON.stringify([isDirect, tls.caFile, tls.certFile, tls.keyFile, tls.skipsTlsVerification]);
    const dispatcher = this.dispatchers.get(key) ?? this.open(isDirect, tls);
    this.dispatchers.set(key, dispatcher);
    return dispatcher;
  }

  async close(): Promise<void> {
    await Promise.all([...this.dispatchers.values()].map((dispatcher) => dispatcher.destroy()));
  }

  private open(isDirect: boolean, tls: TlsSettings): Dispatcher {
    const { Agent, EnvHttpProxyAgent } = require('undici') as typeof import('undici');
    const connect = {
      ca: readTlsFile(tls.caFile),
      cert: readTlsFile(tls.certFile),
      key: readTlsFile(tls.keyFile),
      rejectUnauthorized: !tls.skipsTlsVerification,
      timeout: this.timeoutMs,
    };
    if (isDirect) return new Agent({ connect });
    return new EnvHttpProxyAgent({
      connect,
      requestTls: connect,
      // Many proxies allow tunnels only to port 443.
      proxyTunnel: false,
      httpProxy: this.proxy('HTTP_PROXY'),
      httpsProxy: this.proxy('HTTPS_PROXY'),
      noProxy: this.variable('NO_PROXY'),
    });
  }

  private proxy(name: string): string {
    const written = this.variable(name);
    const address = written && !written.includes('://') ? `http://${written}` : written;
    if (address && !URL.canParse(address)) throw fault('invalid-proxy', `${name} is not a URL`);
    return address;
  }

  private variable(name: string): string {
    return this.env[name] || this.env[name.toLowerCase()] || '';
  }
}

function readTlsFile(file: string | undefined): Buffer | undefined {
  if (!file) return undefined;
  const content = readIfPresent(file);
  if (!content)
    throw fault('missing-tls-file', `Helm's settings for the repository name ${file}, which does not exist`);
  return content;
}
