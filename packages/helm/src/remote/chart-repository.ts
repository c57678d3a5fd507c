import { unescape } from 'node:querystring';
import { Field } from '../chart/field';
import { HelmError } from '../error';
import { displayUrl, fault } from './fault';
import type { StoredRepository } from './helm-settings';
import { basicAuthorization, requireSuccess, webUrl, type Access, type HttpClient } from './http-client';
import type { DownloadOptions } from './options';
import { chooseVersion, type Release, type Source } from './source';

/** An HTTP repository: an `index.yaml` that lists archives. */
export class ChartRepository implements Source {
  readonly address: string;
  private readonly access: Access;
  private entries?: Promise<Field>;

  constructor(
    private readonly url: URL,
    stored: StoredRepository | undefined,
    private readonly http: HttpClient,
    private readonly options: DownloadOptions,
  ) {
    this.address = displayUrl(url).replace(/\/$/, '');
    const authorization =
      basicAuthorization(stored?.username, stored?.password) ??
      basicAuthorization(unescape(url.username), unescape(url.password));
    this.access = { origin: url.origin, authorization, tls: stored };
  }

  async find(name: string, range: string): Promise<Release> {
    const entries = await (this.entries ??= this.readIndex());
    const releases = entries
      .get(name)
      .items()
      .flatMap((entry) => this.releaseOf(entry) ?? []);
    const version = chooseVersion(
      releases.map((release) => release.version),
      range,
      this.address,
    );
    return releases.find((release) => release.version === version) as Release;
  }

  private releaseOf(entry: Field): Release | undefined {
    const reference = entry.get('urls').items()[0]?.text();
    if (!reference) return undefined;
    const digest = entry.get('digest').text() || undefined;
    return { version: entry.get('version').text(), digest, download: () => this.fetch(reference) };
  }

  private async readIndex(): Promise<Field> {
    this.options.onProgress?.({ kind: 'index', repository: this.address });
    const file = `${this.address}/index.yaml`;
    const content = await this.fetch('index.yaml');
    try {
      const index = Field.parse(content, file);
      if (index.get('apiVersion').text()) return index.get('entries');
      throw index.get('apiVersion').error('is required');
    } catch (error) {
      if (!(error instanceof HelmError)) throw error;
      const cause = `line ${error.diagnostic.location?.line}: ${error.message}`;
      throw fault('invalid-index', `${file} is not the index of a chart repository`, cause);
    }
  }

  /** As in Helm, a relative address inherits the repository's query, which may be a signature. */
  private async fetch(reference: string): Promise<Buffer> {
    const url = webUrl(reference, new URL(`${this.address}/`));
    if (!URL.canParse(reference) && url.origin === this.url.origin)
      url.search = this.url.search || url.search;
    const answer = await this.http.request(url, this.access);
    const advice =
      answer.url.origin === this.url.origin
        ? `store credentials with \`helm repo add NAME ${this.address} --username USER\``
        : `the credentials for ${this.url.origin} are never sent to another host`;
    return requireSuccess(answer, advice).body;
  }
}
