import { DiagnosticError } from '@nx-manifests/core';
import type { IncomingHttpHeaders } from 'node:http';
import { unescape } from 'node:querystring';
import { authorityAdvice } from './authorities';
import { Connections, type TlsSettings } from './connections';
import { displayUrl, fault } from '../fault';
import type { DownloadOptions } from '../options';

const MAX_PARALLEL_REQUESTS = 8;
const MAX_RETRIES = 3;
const MAX_REDIRECTS = 10;
const MAX_BODY_MIB = 128;
const MAX_RETRY_AFTER_MS = 30_000;
/**
 * A whole response may take this many times the timeout. That stops a server that sends a few bytes at a time
 * for ever.
 */
const DEADLINE_FACTOR = 20;

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const PASSING_STATUSES = new Set([408, 429, 500, 502, 503, 504]);
const PASSING_ERRORS = /^(ECONN|ETIMEDOUT|EPIPE|EAI_AGAIN|UND_ERR_(SOCKET|RES_CONTENT_LENGTH|\w+_TIMEOUT))/;
const UNKNOWN_AUTHORITY = /SELF_SIGNED_CERT|UNABLE_TO_(GET_ISSUER_CERT|VERIFY_LEAF)/;

/** Credentials, and the one origin that they may be sent to. */
export interface Access {
  readonly origin: string;
  readonly authorization?: string;
  readonly tls?: TlsSettings;
}

export interface RequestOptions {
  readonly accept?: string;
  /**
   * Lets the server compress the response. Archives are never decompressed here, because some servers label a
   * `.tgz` as a compressed response.
   */
  readonly isText?: boolean;
  /** Makes the request a POST with this body. The body holds secrets, so redirects are not followed. */
  readonly form?: URLSearchParams;
}

export interface Answer {
  /** The URL that answered, after any redirects. */
  readonly url: URL;
  readonly status: number;
  readonly headers: IncomingHttpHeaders;
  readonly body: Buffer;
}

export function basicAuthorization(username = '', password = ''): string | undefined {
  return username || password
    ? `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`
    : undefined;
}

/** The `Authorization` header for a URL that contains `user:password@`. */
export function authorizationIn({ username, password }: URL): string | undefined {
  return basicAuthorization(unescape(username), unescape(password));
}

/** Whether the URL has this origin, or is on the same host after the usual redirect from HTTP to HTTPS. */
export function belongsTo(url: URL, origin: string): boolean {
  return url.origin === origin || (!url.port && url.origin === origin.replace(/^http:/, 'https:'));
}

/** `loginAdvice` is shown if access was denied. */
export function requireSuccess(answer: Answer, loginAdvice: string): Answer {
  if (answer.status === 200) return answer;
  const message = `${displayUrl(answer.url)} answered with status ${answer.status}`;
  const isDenied = answer.status === 401 || answer.status === 403;
  throw isDenied ? fault('access-denied', message, loginAdvice) : fault('download-failed', message);
}

export class HttpClient {
  private readonly timeoutMs: number;
  private readonly connections: Connections;
  private readonly waiting: (() => void)[] = [];
  private running = 0;

  constructor(private readonly options: DownloadOptions) {
    this.timeoutMs = options.timeoutMs ?? 30_000;
    this.connections = new Connections(options.env ?? process.env, this.timeoutMs);
  }

  async request(start: URL, access: Access, options: RequestOptions = {}): Promise<Answer> {
    let url = start;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const answer = await this.withRetries(url, () => this.inTurn(() => this.send(url, access, options)));
      const { location } = answer.headers;
      if (!REDIRECTS.has(answer.status) || !location || options.form) return answer;
      // Node reads each byte of a header as one character, so the address has to be decoded as UTF-8.
      url = webUrl(Buffer.from(String(location), 'latin1').toString(), url);
    }
    throw fault('download-failed', `${displayUrl(start)} redirects more than ${MAX_REDIRECTS} times`);
  }

  /** The status of a single attempt, or `undefined` if there is no answer. No certificate is checked. */
  async probe(url: URL): Promise<number | undefined> {
    const access = { origin: url.origin, tls: { skipsTlsVerification: true } };
    const answer = await this.inTurn(() => this.send(url, access, {})).catch(() => undefined);
    return answer?.status;
  }

  close(): Promise<void> {
    return this.connections.close();
  }

  private async withRetries(url: URL, attempt: () => Promise<Answer>): Promise<Answer> {
    for (let retries = 0; ; retries++) {
      let pause = (this.options.retryDelayMs ?? 250) * 2 ** retries;
      let reason: string;
      try {
        const answer = await attempt();
        if (!PASSING_STATUSES.has(answer.status) || retries === MAX_RETRIES) return answer;
        reason = `status ${answer.status}`;
        pause = Math.max(
          pause,
          Math.min(Number(answer.headers['retry-after']) * 1000 || 0, MAX_RETRY_AFTER_MS),
        );
      } catch (error) {
        if (error instanceof DiagnosticError) throw error;
        const { code = '', message } = error as NodeJS.ErrnoException;
        reason = message || code;
        if (!PASSING_ERRORS.test(code) || retries === MAX_RETRIES) {
          const notes = UNKNOWN_AUTHORITY.test(code)
            ? [authorityAdvice(this.options.env ?? process.env)]
            : [];
          throw fault('download-failed', `cannot fetch ${displayUrl(url)}: ${reason}`, ...notes);
        }
      }
      this.options.onProgress?.({ kind: 'retry', url: displayUrl(url), reason });
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }

  private async inTurn<T>(work: () => Promise<T>): Promise<T> {
    if (this.running < MAX_PARALLEL_REQUESTS) this.running++;
    else await new Promise<void>((resolve) => this.waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }

  private async send(url: URL, access: Access, { accept, isText, form }: RequestOptions): Promise<Answer> {
    const isOwn = belongsTo(url, access.origin);
    const tls = isOwn ? { ...access.tls } : { ...access.tls, certFile: '', keyFile: '' };
    const { statusCode, headers, body } = await this.connections.to(url, tls).request({
      origin: url.origin,
      path: url.pathname + url.search,
      method: form ? 'POST' : 'GET',
      body: form?.toString(),
      headers: {
        'user-agent': 'nx-manifests',
        accept,
        'accept-encoding': isText ? 'gzip' : undefined,
        authorization: (isOwn ? access.authorization : undefined) ?? authorizationIn(url),
        'content-type': form && 'application/x-www-form-urlencoded',
      },
      headersTimeout: this.timeoutMs,
      bodyTimeout: this.timeoutMs,
      signal: AbortSignal.timeout(this.timeoutMs * DEADLINE_FACTOR),
    });
    const content = await readBody(body, url);
    const isCompressed = isText && statusCode === 200 && content[0] === 0x1f && content[1] === 0x8b;
    return { url, status: statusCode, headers, body: isCompressed ? await gunzip(content, url) : content };
  }
}

/** Resolves an address that a server sent, such as the target of a redirect. */
export function webUrl(reference: string, base: URL): URL {
  const url = URL.canParse(reference, base.href) ? new URL(reference, base) : undefined;
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url;
  throw fault('download-failed', `${displayUrl(base)} refers to an address that is not an HTTP URL`);
}

function gunzip(content: Buffer, url: URL): Promise<Buffer> {
  const { createGunzip } = require('node:zlib') as typeof import('node:zlib');
  return readBody(createGunzip({ chunkSize: 2 ** 18 }).end(content), url);
}

async function readBody(body: AsyncIterable<Buffer>, url: URL): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MAX_BODY_MIB * 1024 * 1024) {
      throw fault('download-failed', `${displayUrl(url)} is larger than the limit of ${MAX_BODY_MIB} MiB`);
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
