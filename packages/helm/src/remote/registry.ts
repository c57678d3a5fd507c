// Pulling a chart takes three kinds of GET, which share the proxies, retries and limits of `HttpClient`.
import { remembered } from '../memo';
import { hasDigest } from './digest';
import { displayUrl, fault } from './fault';
import { listMember, parseJson, textMember } from './json';
import type { RegistrySession } from './registry-session';
import { chooseVersion, type Release, type Source } from './source';

const MANIFEST_TYPE = 'application/vnd.oci.image.manifest.v1+json';
const CHART_LAYER_TYPES = ['application/vnd.cncf.helm.chart.content.v1.tar+gzip', 'application/tar+gzip'];
const FULL_VERSION = /^v?\d+\.\d+\.\d+(?:[-+][\w.+-]+)?$/;
const MAX_TAG_PAGES = 1000;

/** An `oci://` repository. Each chart's versions are its tags, with `_` for `+`. */
export class Registry implements Source {
  readonly address: string;
  private readonly versions = new Map<string, Promise<string[]>>();
  private readonly releases = new Map<string, Promise<Release>>();

  constructor(
    private readonly url: URL,
    private readonly session: RegistrySession,
  ) {
    this.address = displayUrl(url).replace(/\/$/, '');
  }

  async find(name: string, range: string): Promise<Release> {
    const repository = [...this.url.pathname.split('/').filter(Boolean), name].join('/');
    const version = FULL_VERSION.test(range) ? range : await this.choose(repository, range);
    return remembered(this.releases, `${name}:${version}`, () => this.readManifest(repository, version));
  }

  /** Tags such as `2` or `20240101` would parse as versions, but are not meant as such. */
  private async choose(repository: string, range: string): Promise<string> {
    const tags = await remembered(this.versions, repository, () => this.listTags(repository));
    const versions = tags
      .map((tag) => tag.replaceAll('_', '+'))
      .filter((tag) => tag === range || FULL_VERSION.test(tag));
    return chooseVersion(versions, range, this.address);
  }

  private async listTags(repository: string): Promise<string[]> {
    const pages: unknown[][] = [];
    for (let path: string | undefined = 'tags/list'; path;) {
      if (pages.length === MAX_TAG_PAGES)
        throw fault('download-failed', `${this.address} lists tags without end`);
      const answer = await this.session.get(repository, path);
      if (!answer) break;
      pages.push(listMember(parseJson(answer.body, `the list of tags in ${this.address}`), 'tags'));
      path = /<([^>]+)>\s*;\s*rel="?next/
        .exec(String(answer.headers.link))?.[1]
        ?.replace(/^\?/, 'tags/list?');
    }
    return pages.flat().map(String);
  }

  private async readManifest(repository: string, version: string): Promise<Release> {
    const answer = await this.session.get(
      repository,
      `manifests/${version.replaceAll('+', '_')}`,
      MANIFEST_TYPE,
    );
    if (!answer) throw fault('version-not-found', `${this.address} has no version ${version} of that chart`);
    const subject = `the manifest of version ${version} in ${this.address}`;
    const announced = answer.headers['docker-content-digest'];
    if (announced && !hasDigest(answer.body, String(announced))) {
      throw fault('digest-mismatch', `${subject} does not match its digest`);
    }
    const layers = listMember(parseJson(answer.body, subject), 'layers');
    const digest = textMember(
      layers.find((layer) => CHART_LAYER_TYPES.includes(textMember(layer, 'mediaType'))),
      'digest',
    );
    if (!/^sha(256|512):[0-9a-f]+$/.test(digest))
      throw fault('invalid-archive', `${subject} is not that of a Helm chart`);
    return { version, digest, download: () => this.readBlob(repository, digest) };
  }

  private async readBlob(repository: string, digest: string): Promise<Buffer> {
    const answer = await this.session.get(repository, `blobs/${digest}`);
    if (!answer)
      throw fault('download-failed', `${this.address} lists the archive ${digest}, but does not have it`);
    return answer.body;
  }
}
