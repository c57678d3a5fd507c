import type { ChartMetadata } from '../chart/metadata';
import { remembered } from '../memo';
import { satisfies } from '../semver';
import { ChartRepository } from './chart-repository';
import { readArchiveMetadata } from './charts-folder';
import { hasDigest } from './digest';
import { fault } from './fault';
import { readStoredRepositories, type StoredRepository } from './helm-settings';
import { HttpClient } from './http-client';
import type { DownloadOptions, Environment } from './options';
import { Registry } from './registry';
import { RegistrySession } from './registry-session';
import type { Release, Source } from './source';

export interface Download {
  readonly archive: Buffer;
  readonly metadata: ChartMetadata;
}

/** The name in `@name` or `alias:name`. */
export function aliasOf(repository: string): string | undefined {
  return /^(?:@|alias:)(.*)/.exec(repository)?.[1];
}

/** All repositories, for one run: whatever many charts need is fetched once. */
export class Remote {
  private readonly env: Environment;
  private readonly http: HttpClient;
  private readonly sources = new Map<string, Source>();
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
    const url = parseRepository(repository);
    return remembered(this.sources, identityOf(url), () => {
      if (url.protocol === 'oci:') {
        return new Registry(
          url,
          remembered(this.sessions, url.host, () => new RegistrySession(url.host, this.http, this.env)),
        );
      }
      const matching = this.storedRepositories().filter(
        (entry) => URL.canParse(entry.url) && identityOf(new URL(entry.url)) === identityOf(url),
      );
      const stored = matching.find(({ username, certFile }) => username || certFile) ?? matching[0];
      return new ChartRepository(url, stored, this.http, this.options);
    });
  }

  /** Checked against the release's digest, name and version. */
  download({ address }: Source, name: string, release: Release): Promise<Download> {
    const { version, digest } = release;
    return remembered(this.downloads, [address, name, version, digest].join(' '), async () => {
      this.options.onProgress?.({ kind: 'download', repository: address, name, version });
      const archive = await release.download();
      const subject = `the archive of version ${version} from ${address}`;
      if (digest && !hasDigest(archive, digest)) {
        throw fault('digest-mismatch', `${subject} does not match the digest that the repository lists`);
      }
      const metadata = readArchiveMetadata(archive, `${address}/${name}-${version}.tgz`);
      if (metadata.name !== name || !satisfies(metadata.version, version)) {
        throw fault(
          'invalid-archive',
          `${subject} holds another chart: ${metadata.name} ${metadata.version}`,
        );
      }
      return { archive, metadata };
    });
  }

  close(): Promise<void> {
    return this.http.close();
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
  const scheme = /^(https?|oci):\/\/(?!\/)/i;
  if (scheme.test(repository) && URL.canParse(repository.replace(scheme, 'https://')))
    return new URL(repository);
  const message =
    'its repository must be an https://, http://, oci:// or file:// URL, or an alias such as @stable';
  throw fault('unknown-repository', message);
}

function identityOf(url: URL): string {
  return url.href.replace(/\/+(?=$|\?)/, '');
}
