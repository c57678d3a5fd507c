import { readIfPresent, remembered } from '@nx-manifests/core';
import type { SecureContext } from 'node:tls';
import type { Dispatcher } from 'undici';
import { trustedAuthorities } from './authorities';
import { fault } from '../fault';
import type { Environment } from '../options';
import { proxyFor } from './proxies';

/** Node's default of 16 KiB is too little for some signed addresses and cookies. */
const MAX_HEADER_BYTES = 2 ** 20;

export interface TlsSettings {
  readonly caFile?: string;
  readonly certFile?: string;
  readonly keyFile?: string;
  readonly skipsTlsVerification?: boolean;
}

/** Keeps connections open for each set of TLS settings, through the proxies that the environment names. */
export class Connections {
  private readonly dispatchers = new Map<string, Dispatcher>();
  private readonly contexts = new Map<string, SecureContext>();

  constructor(
    private readonly env: Environment,
    private readonly timeoutMs: number,
  ) {}

  to(url: URL, settings: TlsSettings): Dispatcher {
    const proxy = proxyFor(url, this.env);
    const tls = url.protocol === 'https:' ? settings : undefined;
    const key = JSON.stringify([proxy, tls && filesOf(tls), tls?.skipsTlsVerification]);
    return remembered(this.dispatchers, key, () => this.open(proxy, tls));
  }

  async close(): Promise<void> {
    await Promise.all([...this.dispatchers.values()].map((dispatcher) => dispatcher.destroy()));
  }

  private open(proxy: string | undefined, tls: TlsSettings | undefined): Dispatcher {
    const { Agent, ProxyAgent } = require('undici') as typeof import('undici');
    const connect = {
      secureContext: tls && this.contextOf(tls),
      rejectUnauthorized: !tls?.skipsTlsVerification,
      timeout: this.timeoutMs,
    };
    if (!proxy) return new Agent({ connect, maxHeaderSize: MAX_HEADER_BYTES });
    return new ProxyAgent({
      uri: proxy,
      connect,
      requestTls: connect,
      proxyTls: /^https:/i.test(proxy) ? { secureContext: this.contextOf({}) } : undefined,
      // Many proxies allow tunnels only to port 443.
      proxyTunnel: false,
      maxHeaderSize: MAX_HEADER_BYTES,
    });
  }

  /** Connections share a context, because creating one parses hundreds of certificates. */
  private contextOf(tls: TlsSettings): SecureContext {
    const { createSecureContext } = require('node:tls') as typeof import('node:tls');
    return remembered(this.contexts, JSON.stringify(filesOf(tls)), () =>
      createSecureContext({
        ca: readTlsFile(tls.caFile) ?? trustedAuthorities(this.env),
        cert: readTlsFile(tls.certFile),
        key: readTlsFile(tls.keyFile),
        // As in Helm, a trusted certificate need not be a root.
        allowPartialTrustChain: true,
      }),
    );
  }
}

function filesOf({ caFile = '', certFile = '', keyFile = '' }: TlsSettings): string[] {
  return [caFile, certFile, keyFile];
}

function readTlsFile(file: string | undefined): Buffer | undefined {
  if (!file) return undefined;
  const content = readIfPresent(file);
  if (!content)
    throw fault('missing-tls-file', `Helm's settings for the repository name ${file}, which does not exist`);
  return content;
}
