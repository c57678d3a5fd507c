import { remembered } from '@nx-manifests/core';
import { refuseLfsPointer, satisfies, type ChartMetadata } from '@nx-manifests/helm';
import { ARCHIVE_TYPES, ChartRepository } from '../sources/repository/chart-repository';
import { readArchiveMetadata } from './charts-folder';
import { digestOf, fullDigest, hasDigest } from '../digest';
import { displayUrl, fault } from '../fault';
import { readStoredRepositories, type StoredRepository } from '../sources/helm-settings';
import { authorizationIn, basicAuthorization, HttpClient, requireSuccess } from '../http/client';
import type { DownloadOptions, Environment } from '../options';
import { Registry } from '../sources/registry/registry';
import { RegistrySession } from '../sources/registry/session';
import type { Archive, Release, Source } from '../sources/source';

/** `oci://host/path/name`, with a tag, a digest, both or neither. */
const REGISTRY_REFERENCE =
  /^(oci:\/\/[^?#]+)\/(\w[\w.-]*)(?::(\w[\w.+-]*))?(?:@(sha(?:256|512):[0-9a-f]+))?$/i;

export interface Download {
  readonly archive: Buffer;
  readonly metadata: ChartMetadata;
}

/** The name in `@name` or `alias:name`. */
export function aliasOf(repository: string): string | undefined {
  return /^(?:@|alias:)(.*)/.exec(repository)?.[1];
}

/**
 * Gives access to all repositories during one run. An index or archive that several charts need is fetched
 * once.
 */
export class Remote {
  private readonly env: Environment;
  private readonly http: HttpClient;
  private readonly repositories = new Map<string, ChartRepository>();
  private readonly registries = new Map<string, Registry>();
  private readonly sessions = new Map<string, RegistrySession>();
  private readonly downloads = new Map<string, Promise<Download>>();
  private stored?: StoredRepository[];

  constructor(private readonly options: DownloadOptions) {
    this.env = options.env ?? process.env;
    this.http = new HttpClient(options);
  }

  /** The URL behind an alias. Anything else, an unknown alias included, is returned as it is. */
  expandAlias(repository: string): string {
    const alias = aliasOf(repository);
    if (alias === undefined) return repository;
    return this.storedRepositories().find(({ name }) => name === alias)?.url ?? repository;
  }

  source(repository: string): Source {
    const url = parseRepository(this.redirect(repository));
    return url.protocol === 'oci:' ? this.registry(url) : this.chartRepository(url);
  }

  /** Downloads an archive, and checks it against the release's digest, name and version. */
  download({ address }: Source, name: string, release: Release): Promise<Download> {
    const { version, digest } = release;
    return remembered(this.downloads, [address, name, version, digest].join(' '), async () => {
      this.options.onProgress?.({ kind: 'download', repository: address, name, version });
      const fetched = await release.download();
      const archive = fetched.content;
      const path = `${address}/${name}-${version}.tgz`;
      const subject = `the archive of version ${version} from ${address}`;
      refuseLfsPointer(archive, path);
      if (digest) this.checkDigest(fetched, digest, subject);
      const metadata = readArchiveMetadata(archive, path);
      const isVersion = version === fetched.manifestDigest || satisfies(metadata.version, version);
      if (metadata.name !== name || !isVersion) {
        throw fault(
          'invalid-archive',
          `${subject} holds another chart: ${metadata.name} ${metadata.version}`,
        );
      }
      return { archive, metadata };
    });
  }

  /** Downloads an archive by its own address. */
  async downloadFrom(address: string, name: string): Promise<Download> {
    const url = parseRepository(this.redirect(address));
    const path = displayUrl(url);
    this.options.onProgress?.({ kind: 'download', repository: url.origin, name, version: 'archive' });
    // Helm's credentials for a repository also hold for the archives below it.
    const stored = this.storedRepositories().find((entry) => path.startsWith(entry.url.replace(/\/*$/, '/')));
    const authorization = authorizationIn(url) ?? basicAuthorization(stored?.username, stored?.password);
    const access = { origin: url.origin, authorization, tls: stored };
    const answer = await this.http.request(url, access, { accept: ARCHIVE_TYPES });
    const archive = requireSuccess(
      answer,
      'store credentials with `helm repo add NAME URL --username USER`',
    ).body;
    return { archive, metadata: readArchiveMetadata(archive, path) };
  }

  close(): Promise<void> {
    return this.http.close();
  }

  private redirect(address: string): string {
    return this.options.redirect?.(address) ?? address;
  }

  private registry(url: URL): Registry {
    const { host } = url;
    const session = remembered(this.sessions, host, () => new RegistrySession(host, this.http, this.env));
    return remembered(this.registries, identityOf(url), () => new Registry(url, session));
  }

  private chartRepository(url: URL): ChartRepository {
    return remembered(this.repositories, identityOf(url), () => {
      const matching = this.storedRepositories().filter(
        (entry) => URL.canParse(entry.url) && identityOf(new URL(entry.url)) === identityOf(url),
      );
      const stored = matching.find(({ username, certFile }) => username || certFile) ?? matching[0];
      return new ChartRepository(url, stored, {
        http: this.http,
        onProgress: this.options.onProgress,
        redirect: (address) => this.redirect(address),
        pull: (reference, version) => this.pull(reference, version),
      });
    });
  }

  private async pull(reference: string, version: string): Promise<Archive> {
    const [, repository = '', name = '', tag, digest] = REGISTRY_REFERENCE.exec(reference) ?? [];
    if (!isRepositoryUrl(repository)) {
      const message = `the index lists version ${version} under an address that is not oci://HOST/PATH:TAG`;
      throw fault('download-failed', message);
    }
    const release = await this.registry(parseRepository(this.redirect(repository))).release(
      name,
      digest ?? tag ?? version,
    );
    return release.download();
  }

  /** For a chart in a registry, an index may list the digest of the archive or that of its manifest. */
  private checkDigest({ content, manifestDigest }: Archive, listed: string, subject: string): void {
    const allowed = [listed, ...(this.options.acceptDigest ?? [])];
    if (fullDigest(listed) === manifestDigest || allowed.some((digest) => hasDigest(content, digest))) return;
    const actual = digestOf(content);
    throw fault(
      'digest-mismatch',
      `${subject} does not match the digest that the repository lists`,
      `the index lists ${fullDigest(listed)}`,
      `the archive has ${actual}`,
      'the chart was published again without a new index, or it was tampered with',
      `if you trust this archive, run \`nx-manifests deps --accept-digest ${actual}\``,
    );
  }

  private storedRepositories(): StoredRepository[] {
    return (this.stored ??= readStoredRepositories(this.env));
  }
}

function parseRepository(repository: string): URL {
  const alias = aliasOf(repository);
  if (alias !== undefined) {
    const advice = `add it with \`helm repo add ${alias} URL\`, or write its URL here`;
    throw fault('unknown-repository', `Helm has no repository called '${alias}'`, advice);
  }
  if (isRepositoryUrl(repository)) return new URL(repository);
  const message =
    'its repository must be an https://, http://, oci:// or file:// URL, or an alias such as @stable';
  throw fault('unknown-repository', message);
}

function isRepositoryUrl(repository: string): boolean {
  const scheme = /^(https?|oci):\/\/(?!\/)/i;
  return scheme.test(repository) && URL.canParse(repository.replace(scheme, 'https://'));
}

function identityOf(url: URL): string {
  return url.href.replace(/\/+(?=$|\?)/, '');
}
