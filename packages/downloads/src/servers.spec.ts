import { readFileSync } from 'node:fs';
import { digestOf } from './digest';
import { belongsTo } from './http/client';
import { guarded, redirect, Sandbox } from './testing/sandbox';
import { API, FURTHER_SERVERS, indexOf, makeCertificates, MockRegistry, SERVERS } from './testing/servers';

let box: Sandbox;
let archive: Buffer;
beforeEach(() => {
  box = new Sandbox();
  archive = box.archive('db', '1.2.0');
});
afterEach(() => box.dispose());

async function errorFrom(repository, options?) {
  box.chart('app', [{ name: 'db', version: '^1', repository }]);
  return (await box.download({ update: true, ...options })).error;
}
const registryAt = async ({ routes }) => `oci://${(await box.serve(routes)).host}/team`;

it.each(Object.entries({ ...SERVERS, ...FURTHER_SERVERS }))('downloads despite %s', async (_, start) => {
  expect(await errorFrom(await start(box))).toBeUndefined();
  expect(readFileSync(`${box.root}/app/charts/db-1.2.0.tgz`)).toEqual(archive);
});

describe('a stale digest', () => {
  const stale = digestOf('what was published first');

  it('is refused with both digests, until that very archive is accepted', async () => {
    const { url } = await box.serve({
      '/index.yaml': indexOf({ digest: stale.slice(7) }),
      '/db.tgz': archive,
    });
    expect(await errorFrom(url, { acceptDigest: [stale, digestOf('another')] })).toMatchObject({
      code: 'digest-mismatch',
      notes: [
        `the index lists ${stale}`,
        `the archive has ${digestOf(archive)}`,
        expect.any(String),
        `if you trust this archive, run \`nx-manifests deps --accept-digest ${digestOf(archive)}\``,
      ],
    });
    expect(box.subcharts()).toEqual([]);
    expect(await errorFrom(url, { acceptDigest: [digestOf(archive)] })).toBeUndefined();
    expect(box.subcharts()).toEqual(['db-1.2.0.tgz']);
  });

  it('is refused also where the index points to a registry', async () => {
    const mock = new MockRegistry();
    mock.addChart(archive, '1.2.0');
    const urls = [`${await registryAt(mock)}/db:1.2.0`];
    const { url } = await box.serve({ '/index.yaml': indexOf({ urls, digest: stale }) });
    expect((await errorFrom(url)).notes).toContain(`the index lists ${stale}`);
  });

  it('cannot be accepted for a blob that a registry has damaged', async () => {
    const mock = new MockRegistry();
    mock.addChart(Buffer.from('what was published first'), '1.2.0');
    mock.routes[`${API}/blobs/${stale}`] = archive;
    const error = await errorFrom(await registryAt(mock), { acceptDigest: [digestOf(archive)] });
    expect(error.message).toMatch(`damaged archive: ${digestOf(archive)} in place of ${stale}`);
  });
});

describe('a registry', () => {
  it('fails if a later page of tags is missing', async () => {
    const mock = new MockRegistry();
    mock.addChart(archive, '1.2.0');
    mock.routes[`${API}/tags/list`] = (_request, response) =>
      response.writeHead(200, { link: '<gone>; rel="next"' }).end('{"tags": ["1.2.0"]}');
    expect((await errorFrom(await registryAt(mock))).message).toMatch(/breaks off: .*tags\/gone/);
  });

  it('fails if an image index lists different charts', async () => {
    const mock = new MockRegistry();
    const fork = box.archive('db', '1.2.0', { description: 'a fork' });
    mock.addIndex([mock.addChart(archive), mock.addChart(fork)], '1.2.0');
    expect((await errorFrom(await registryAt(mock))).message).toMatch('lists several different charts');
  });

  it('fails if an image index is too long', async () => {
    const mock = new MockRegistry();
    const charts = Array.from({ length: 101 }, (_, index) => mock.addChart(Buffer.from(`${index}`)));
    mock.addIndex(charts, '1.2.0');
    expect((await errorFrom(await registryAt(mock))).message).toMatch('lists more than 100 others');
  });

  it('gives a tag that starts with v where no other fits', async () => {
    const mock = new MockRegistry();
    mock.addChart(box.archive('db', 'v1.2.0'), 'v1.2.0');
    mock.routes[`${API}/tags/list`] = '{"tags": ["2.0.0", "v1.2.0"]}';
    await errorFrom(await registryAt(mock));
    expect(box.subcharts()).toEqual(['db-v1.2.0.tgz']);
  });

  it('must be named in full by an index', async () => {
    const { url } = await box.serve({ '/index.yaml': indexOf({ urls: ['oci://db'] }) });
    expect((await errorFrom(url)).message).toMatch('is not oci://HOST/PATH:TAG');
  });
});

it('says how to trust a private authority', async () => {
  const { url } = await box.serve({}, makeCertificates());
  expect((await errorFrom(url)).notes).toEqual([expect.stringMatching('name its PEM file in SSL_CERT_FILE')]);
  box.env.SSL_CERT_FILE = `${box.root}/absent.pem`;
  expect((await errorFrom(url)).notes).toEqual([
    expect.stringMatching('absent.pem, where no PEM certificate'),
  ]);
});

it('names a Git LFS pointer that a server gives for an archive', async () => {
  const { url } = await box.serve({
    '/index.yaml': indexOf({ digest: digestOf(archive) }),
    '/db.tgz': `version https://git-lfs.github.com/spec/v1\noid ${digestOf(archive)}\nsize 1\n`,
  });
  expect((await errorFrom(url)).message).toMatch('Git LFS pointer');
});

it('passes credentials on no redirect, even with --pass-credentials', async () => {
  const other = await box.serve({ '/db.tgz': guarded(`Basic ${btoa('me:pw')}`, archive) });
  const { url } = await box.serve({ '/index.yaml': indexOf({}), '/db.tgz': redirect(`${other.url}/db.tgz`) });
  box.storeRepositories({ name: 'team', url, username: 'me', password: 'pw', pass_credentials_all: true });
  expect((await errorFrom(url)).notes).toEqual([expect.stringMatching('never follow a redirect')]);
});

it.each([
  ['http://a.test', 'https://a.test/x', true],
  ['https://a.test', 'http://a.test/x', false],
  ['http://a.test', 'https://b.a.test/x', false],
  ['http://a.test', 'https://a.test:8443/x', false],
])('the credentials of %s go to %s: %s', (origin, url, expected) => {
  expect(belongsTo(new URL(url), origin)).toBe(expected);
});
