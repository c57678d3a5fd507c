import { listIfPresent } from '@nx-manifests/core';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import { createServer as createTlsServer, type ServerOptions } from 'node:https';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { create } from 'tar';
import { digestOf } from '../digest';
import { downloadDependencies } from '../dependencies/download';
import type { DownloadOptions, DownloadOutcome } from '../options';

export interface MockServer {
  readonly url: string;
  readonly host: string;
  readonly requests: IncomingMessage[];
  /** By path. What is absent is a 404. */
  readonly routes: Record<string, Buffer | string | RequestListener>;
}

/** A temporary folder that is also the home folder, and servers on loopback. */
export class Sandbox {
  readonly root = mkdtempSync(join(tmpdir(), 'remote-'));
  readonly env: Record<string, string> = { HOME: this.root, XDG_CONFIG_HOME: join(this.root, 'config') };
  private readonly servers: Server[] = [];

  write(path: string, content: string | Buffer | object, mode?: number): string {
    const file = join(this.root, path);
    mkdirSync(dirname(file), { recursive: true });
    const isData = typeof content === 'object' && !Buffer.isBuffer(content);
    writeFileSync(file, isData ? JSON.stringify(content, null, 2) : content, { mode });
    return file;
  }

  /** Writes a chart that is named after its folder. */
  chart(path: string, dependencies: object[] = [], fields: object = {}): string {
    const metadata = {
      apiVersion: 'v2',
      name: path.split('/').at(-1),
      version: '1.0.0',
      dependencies,
      ...fields,
    };
    return dirname(this.write(`${path}/Chart.yaml`, metadata));
  }

  archive(name: string, version: string, fields: object = {}): Buffer {
    const cwd = dirname(this.chart(`packaging/${name}`, [], { version, ...fields }));
    return create({ cwd, sync: true, gzip: true, portable: true, noMtime: true }, [name]).read() as Buffer;
  }

  subcharts(chart = 'app'): string[] {
    return listIfPresent(join(this.root, chart, 'charts'));
  }

  storeRepositories(...repositories: object[]): void {
    this.write('config/helm/repositories.yaml', { repositories });
  }

  async serve(routes: MockServer['routes'] = {}, tls?: ServerOptions): Promise<MockServer> {
    const requests: IncomingMessage[] = [];
    const listener: RequestListener = (request, response) => {
      requests.push(request);
      const route = routes[request.url?.split('?')[0] ?? ''];
      if (typeof route === 'function') route(request, response);
      else response.writeHead(route === undefined ? 404 : 200).end(route);
    };
    const server = tls ? createTlsServer(tls, listener) : createServer(listener);
    this.servers.push(server);
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
    return { url: `${tls ? 'https' : 'http'}://${host}`, host, requests, routes };
  }

  /** The routes of a chart repository with these versions of `db`. */
  repository(...versions: string[]): MockServer['routes'] {
    const routes: MockServer['routes'] = {};
    const db = versions.map((version) => {
      const archive = (routes[`/db-${version}.tgz`] = this.archive('db', version));
      return {
        name: 'db',
        version,
        urls: [`db-${version}.tgz`],
        digest: digestOf(archive).slice('sha256:'.length),
      };
    });
    return { ...routes, '/index.yaml': JSON.stringify({ apiVersion: 'v1', entries: { db } }) };
  }

  downloadAll(charts: string[], options?: DownloadOptions): Promise<DownloadOutcome[]> {
    const directories = charts.map((chart) => join(this.root, chart));
    return downloadDependencies(directories, { env: this.env, retryDelayMs: 1, ...options });
  }

  /** For the chart in `app`. */
  async download(options?: DownloadOptions): Promise<DownloadOutcome | undefined> {
    return (await this.downloadAll(['app'], options))[0];
  }

  dispose(): void {
    for (const server of this.servers) server.close().closeAllConnections();
    rmSync(this.root, { recursive: true, force: true });
  }
}

/** Answers only requests with this `Authorization` header. */
export function guarded(authorization: string, body: unknown, challenge = 'Basic'): RequestListener {
  return (request, response) => {
    if (request.headers.authorization === authorization) response.end(body);
    else response.writeHead(401, { 'www-authenticate': challenge }).end();
  };
}

export function redirect(location: string): RequestListener {
  return (_request, response) => response.writeHead(302, { location }).end();
}
