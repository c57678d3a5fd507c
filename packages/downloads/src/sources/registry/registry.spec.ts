import { text } from 'node:stream/consumers';
import { digestOf } from '../../digest';
import { fillStore } from '../../store/fill-store';
import { guarded, redirect, Sandbox } from '../../testing/sandbox';

const API = '/v2/team/db';
const AUTH = btoa('me:s3:cret');
const CHART_LAYER = 'application/vnd.cncf.helm.chart.content.v1.tar+gzip';

let box: Sandbox;
let registry;
let blob;
const dependOn = (version) =>
  box.chart('app', [{ name: 'db', version, repository: `oci://${registry.host}/team` }]);

function protect(authorization, challenge?) {
  for (const [path, body] of Object.entries(registry.routes)) {
    registry.routes[path] = guarded(authorization, body, challenge);
  }
}

async function expectDownload() {
  expect((await box.download()).error).toBeUndefined();
  expect(box.subcharts()).toEqual(['db-1.2.0+b.tgz']);
}

beforeEach(async () => {
  box = new Sandbox();
  const archive = box.archive('db', '1.2.0+b');
  blob = `${API}/blobs/${digestOf(archive)}`;
  registry = await box.serve({
    [`${API}/tags/list`]: JSON.stringify({ tags: ['1.2.0_b'] }),
    [`${API}/manifests/1.2.0_b`]: JSON.stringify({
      layers: [{ mediaType: CHART_LAYER, digest: digestOf(archive) }],
    }),
    [blob]: archive,
  });
  dependOn('>=1');
});
afterEach(() => box.dispose());

it('reads every page of tags and skips those that are not versions', async () => {
  registry.routes[`${API}/tags/list`] = (request, response) =>
    request.url.includes('last')
      ? response.end('{"tags": ["1.2.0_b", "20240101", "latest"]}')
      : response
          .writeHead(200, { link: `<${API}/tags/list?last=1.0.0>; rel="next"` })
          .end('{"tags": ["1.0.0"]}');
  await expectDownload();
});

it('gives up on tags that are listed without end', async () => {
  registry.routes[`${API}/tags/list`] = (_request, response) =>
    response.writeHead(200, { link: `<${API}/tags/list?last=1>; rel="next"` }).end('{}');
  expect((await box.download()).error.message).toMatch('lists tags without end');
});

it("takes a manifest's digest for a version", async () => {
  const manifest = registry.routes[`${API}/manifests/1.2.0_b`];
  const version = digestOf(Buffer.from(manifest));
  registry.routes[`${API}/manifests/${version}`] = manifest;
  const chart = { repository: `oci://${registry.host}/team`, name: 'db', version };
  const [{ error, written }] = await fillStore(box.root, [chart], { env: {} });
  expect(error).toBeUndefined();
  expect(written.join()).toContain(blob.split(':')[1]);
});

it('needs no list of tags for an exact version', async () => {
  delete registry.routes[`${API}/tags/list`];
  dependOn('1.2.0+b');
  await expectDownload();
});

it.each([
  ['chart-not-found', () => ({ [`${API}/tags/list`]: undefined })],
  ['version-not-found', () => ({ [`${API}/manifests/1.2.0_b`]: undefined })],
  ['invalid-archive', () => ({ [`${API}/manifests/1.2.0_b`]: '{"layers": [{"mediaType": "image"}]}' })],
  ['invalid-json', () => ({ [`${API}/manifests/1.2.0_b`]: '<html>' })],
  ['digest-mismatch', () => ({ [blob]: box.archive('db', '1.2.0+b', { description: 'changed' }) })],
  [
    'digest-mismatch',
    () => ({
      [`${API}/manifests/1.2.0_b`]: (_request, response) =>
        response.writeHead(200, { 'docker-content-digest': digestOf('other') }).end('{}'),
    }),
  ],
  ['access-denied', () => ({ [blob]: guarded('Basic other', '') })],
])('reports %s (%#)', async (code, routes) => {
  Object.assign(registry.routes, routes());
  expect((await box.download()).error.code).toBe(code);
  expect(box.subcharts()).toEqual([]);
});

describe('basic login', () => {
  beforeEach(() => protect(`Basic ${AUTH}`));

  it.each([
    ['config/helm/registry/config.json', ''],
    ['.docker/config.json', 'https://'],
  ])('is read from %s', async (file, prefix) => {
    box.write(file, { auths: { [prefix + registry.host]: { auth: AUTH } } });
    await expectDownload();
  });

  it('is asked of a credential helper', async () => {
    const answer = `'{"Username": "me", "Secret": "s3:cret"}'`;
    box.write(
      'bin/docker-credential-own',
      `#!/bin/sh\nread host\n[ $host = ${registry.host} ] && echo ${answer}`,
      0o755,
    );
    box.env.PATH = `${box.root}/bin`;
    box.write('.docker/config.json', { credsStore: 'absent' });
    expect((await box.download()).error.message).toMatch('docker-credential-absent is not installed');
    box.write('.docker/config.json', { credsStore: 'absent', credHelpers: { [registry.host]: 'own' } });
    await expectDownload();
  });
});

describe('token login', () => {
  let tokens;
  beforeEach(async () => {
    tokens = await box.serve({ '/token': guarded(`Basic ${AUTH}`, '{"token": "t0ken"}') });
    protect('Bearer t0ken', `Bearer realm="${tokens.url}/token",service="own"`);
    box.write('.docker/config.json', { auths: { [registry.host]: { auth: AUTH } } });
  });

  it('asks once, for the right to pull', async () => {
    await expectDownload();
    expect(tokens.requests.map(({ url }) => decodeURIComponent(url))).toEqual([
      '/token?service=own&scope=repository:team/db:pull',
    ]);
  });

  it('exchanges an identity token', async () => {
    box.write('.docker/config.json', { auths: { [registry.host]: { identitytoken: 'long-lived' } } });
    tokens.routes['/token'] = async (request, response) => {
      const isKnown = new URLSearchParams(await text(request)).get('refresh_token') === 'long-lived';
      response.end(JSON.stringify({ access_token: isKnown ? 't0ken' : '' }));
    };
    await expectDownload();
  });

  it('follows no redirect with an identity token', async () => {
    const other = await box.serve({ '/token': '{"token": "t0ken"}' });
    box.write('.docker/config.json', { auths: { [registry.host]: { identitytoken: 'long-lived' } } });
    tokens.routes['/token'] = redirect(`${other.url}/token`);
    expect((await box.download()).error?.message).toMatch('answered with status 302');
    expect(other.requests).toEqual([]);
  });

  it('neither shows the token to the host of a blob nor logs in where that host asks', async () => {
    const storage = await box.serve();
    storage.routes['/blob'] = guarded('none', '', `Bearer realm="${storage.url}/token"`);
    registry.routes[blob] = redirect(`${storage.url}/blob`);
    expect((await box.download()).error.code).toBe('access-denied');
    expect(storage.requests.map(({ url, headers }) => [url, headers.authorization])).toEqual([
      ['/blob', undefined],
    ]);
  });

  it('sends no password over plain HTTP beyond loopback', async () => {
    const proxy = await box.serve();
    box.env.HTTP_PROXY = proxy.url;
    registry.routes[`${API}/tags/list`] = guarded('none', '', 'Bearer realm="http://login.invalid/token"');
    expect((await box.download()).error.message).toMatch('not encrypted');
    expect(proxy.requests).toEqual([]);
  });
});
