import { displayUrl } from '../../fault';
import type { StoredRepository } from '../helm-settings';
import {
  authorizationIn,
  basicAuthorization,
  requireSuccess,
  webUrl,
  type Access,
  type HttpClient,
  type RequestOptions,
} from '../../http/client';
import type { DownloadOptions } from '../../options';
import { parseIndex, type IndexEntry, type RepositoryIndex } from './repository-index';
import { chooseVersion, type Archive, type Release, type Source } from '../source';

/**
 * The `Accept` header that Helm sends. Without it, some servers, such as GitHub's API, send a description of
 * the file in place of the file.
 */
export const ARCHIVE_TYPES = 'application/gzip,application/octet-stream';

export interface RepositoryContext {
  readonly http: HttpClient;
  readonly onProgress: DownloadOptions['onProgress'];
  redirect(address: string): string;
  /** Fetches what an index lists under an `oci://` address. */
  pull(reference: string, version: string): Promise<Archive>;
}

/** An HTTP repository: an `index.yaml` that lists archives. */
export class ChartRepository implements Source {
  readonly address: string;
  private readonly access: Access;
  private index?: Promise<RepositoryIndex>;

  constructor(
    private readonly url: URL,
    private readonly stored: StoredRepository | undefined,
    private readonly context: RepositoryContext,
  ) {
    this.address = displayUrl(url).replace(/\/$/, '');
    const authorization = basicAuthorization(stored?.username, stored?.password) ?? authorizationIn(url);
    this.access = { origin: url.origin, authorization, tls: stored };
  }

  async find(name: string, range: string): Promise<Release> {
    const listed = (await (this.index ??= this.readIndex())).get(name) ?? [];
    // Helm skips index entries without a name. Named entries therefore come first, so that we choose what
    // Helm would.
    const entries = listed.some(({ isNamed }) => isNamed) ? listed.filter(({ isNamed }) => isNamed) : listed;
    const version = chooseVersion(
      entries.map((entry) => entry.version),
      range,
      this.address,
    );
    const entry = entries.find((other) => other.version === version) as IndexEntry;
    return { version, digest: entry.digest, download: () => this.readArchive(entry) };
  }

  private async readIndex(): Promise<RepositoryIndex> {
    this.context.onProgress?.({ kind: 'index', repository: this.address });
    return parseIndex(await this.fetch('index.yaml', { isText: true }), `${this.address}/index.yaml`);
  }

  private async readArchive({ url, version }: IndexEntry): Promise<Archive> {
    if (/^oci:\/\//i.test(url)) return this.context.pull(url, version);
    // A mirror's index may still list archives under their original address.
    const isElsewhere = URL.canParse(url) && !url.startsWith(`${this.address}/`);
    return {
      content: await this.fetch(isElsewhere ? this.context.redirect(url) : url, { accept: ARCHIVE_TYPES }),
    };
  }

  /** As in Helm, a relative address inherits the repository's query, which may be a signature. */
  private async fetch(reference: string, options: RequestOptions): Promise<Buffer> {
    const url = webUrl(reference, new URL(`${this.address}/`));
    if (!URL.canParse(reference) && url.origin === this.url.origin)
      url.search = this.url.search || url.search;
    const access = this.stored?.passesCredentials ? { ...this.access, origin: url.origin } : this.access;
    const answer = await this.context.http.request(url, access, options);
    const advice =
      answer.url.origin === access.origin
        ? `store credentials with \`helm repo add NAME ${this.address} --username USER\``
        : answer.url.origin === url.origin
          ? `the credentials for ${this.url.origin} go to another host only after \`helm repo add --pass-credentials\``
          : `the credentials for ${this.url.origin} never follow a redirect to another host`;
    return requireSuccess(answer, advice).body;
  }
}
