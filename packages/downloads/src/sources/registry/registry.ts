// Pulling a chart needs only three kinds of GET request. They go through `HttpClient`, to share its proxies,
// retries and limits.
import { remembered } from '@nx-manifests/core';
import { digestOf, hasDigest } from '../../digest';
import { displayUrl, fault } from '../../fault';
import { listMember, member, parseJson, textMember } from '../json';
import type { RegistrySession } from './session';
import { listTags } from './tags';
import { chooseVersion, isWanted, type Archive, type Release, type Source } from '../source';

const MANIFEST_TYPES = [
  'application/vnd.oci.image.manifest.v1+json',
  'application/vnd.oci.image.index.v1+json',
  'application/vnd.docker.distribution.manifest.v2+json',
  'application/vnd.docker.distribution.manifest.list.v2+json',
].join(', ');
const CHART_CONFIG_TYPE = 'application/vnd.cncf.helm.config.v1+json';
const CHART_LAYER_TYPES = ['application/vnd.cncf.helm.chart.content.v1.tar+gzip', 'application/tar+gzip'];
const FULL_VERSION = /^v?\d+\.\d+\.\d+(?:[-+][\w.+-]+)?$/;
const DIGEST = /^sha(256|512):[0-9a-f]+$/;
/** The most manifests that are read for one tag. */
const MAX_MANIFESTS = 100;

interface Manifest {
  readonly digest: string;
  readonly content: unknown;
}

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
    const isExact = FULL_VERSION.test(range) || DIGEST.test(range);
    const version = isExact ? range : await this.choose(this.repositoryOf(name), range);
    return this.release(name, version);
  }

  /** `version` is a tag or a manifest's digest. */
  release(name: string, version: string): Promise<Release> {
    return remembered(this.releases, `${name}:${version}`, () =>
      this.readRelease(this.repositoryOf(name), version),
    );
  }

  private repositoryOf(name: string): string {
    return [...this.url.pathname.split('/').filter(Boolean), name].join('/');
  }

  /**
   * Tags such as `2` or `20240101` can be parsed as versions. They are ignored, because they are not meant as
   * versions.
   */
  private async choose(repository: string, range: string): Promise<string> {
    const tags = await remembered(this.versions, repository, () =>
      listTags(this.session, repository, this.address),
    );
    const versions = tags
      .map((tag) => tag.replaceAll('_', '+'))
      .filter((tag) => tag === range || FULL_VERSION.test(tag));
    // Helm never matches a range to a tag such as `v1.2.0`. Tags without the `v` therefore come first, so
    // that we choose what Helm would.
    const plain = versions.filter((tag) => tag === range || (!tag.startsWith('v') && isWanted(tag, range)));
    return chooseVersion(plain.length > 0 ? plain : versions, range, this.address);
  }

  private async readRelease(repository: string, version: string): Promise<Release> {
    const subject = `the manifest of version ${version} in ${this.address}`;
    const top = await this.readManifest(repository, version.replaceAll('+', '_'), subject);
    if (!top) throw fault('version-not-found', `${this.address} has no version ${version} of that chart`);
    const [digest, ...others] = await this.findChartLayers(repository, top, subject);
    if (!digest) throw fault('invalid-archive', `${subject} is not that of a Helm chart`);
    if (others.length > 0) throw fault('invalid-archive', `${subject} lists several different charts`);
    const download = async (): Promise<Archive> => ({
      content: await this.readBlob(repository, digest),
      manifestDigest: top.digest,
    });
    return { version, digest, download };
  }

  /**
   * An image index lists further manifests. The chart's manifest may be among those of images and signatures.
   */
  private async findChartLayers(repository: string, top: Manifest, subject: string): Promise<string[]> {
    const manifests = new Map([[top.digest, top.content]]);
    for (const content of manifests.values()) {
      for (const digest of digestsOf(listMember(content, 'manifests'))) {
        if (manifests.has(digest)) continue;
        if (manifests.size > MAX_MANIFESTS)
          throw fault('invalid-archive', `${subject} lists more than ${MAX_MANIFESTS} others`);
        manifests.set(digest, (await this.readManifest(repository, digest, subject))?.content);
      }
    }
    const all = [...manifests.values()];
    const charts = all.filter(
      (item) => textMember(member(item, 'config'), 'mediaType') === CHART_CONFIG_TYPE,
    );
    const layers = (charts.length > 0 ? charts : all).flatMap((content) =>
      listMember(content, 'layers').filter((layer) =>
        CHART_LAYER_TYPES.includes(textMember(layer, 'mediaType')),
      ),
    );
    return [...new Set(digestsOf(layers))];
  }

  private async readManifest(
    repository: string,
    reference: string,
    subject: string,
  ): Promise<Manifest | undefined> {
    const options = { accept: MANIFEST_TYPES, isText: true };
    const answer = await this.session.get(repository, `manifests/${reference}`, options);
    if (!answer) return undefined;
    const expected = DIGEST.test(reference) ? reference : answer.headers['docker-content-digest'];
    if (expected && !hasDigest(answer.body, String(expected))) {
      throw fault('digest-mismatch', `${subject} does not match its digest`);
    }
    return { digest: digestOf(answer.body), content: parseJson(answer.body, subject) };
  }

  private async readBlob(repository: string, digest: string): Promise<Buffer> {
    const answer = await this.session.get(repository, `blobs/${digest}`);
    if (!answer)
      throw fault('download-failed', `${this.address} lists the archive ${digest}, but does not have it`);
    if (hasDigest(answer.body, digest)) return answer.body;
    const message = `${this.address} holds a damaged archive: ${digestOf(answer.body)} in place of ${digest}`;
    throw fault('digest-mismatch', message);
  }
}

function digestsOf(descriptors: readonly unknown[]): string[] {
  return descriptors.map((item) => textMember(item, 'digest')).filter((digest) => DIGEST.test(digest));
}
