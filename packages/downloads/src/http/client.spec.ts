import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { guarded, redirect, Sandbox } from '../testing/sandbox';
import { makeCertificates } from '../testing/servers';

const LOGIN = { username: 'me', password: 's3cret' };
const BASIC = `Basic ${btoa('me:s3cret')}`;
const ARCHIVE = '/db-1.0.0.tgz';

let box: Sandbox;
let routes;
const dependOn = (repository) => box.chart('app', [{ name: 'db', version: '1.0.0', repository }]);

async function expectDownload(options?) {
  expect((await box.download(options)).error).toBeUndefined();
  expect(box.subcharts()).toEqual(['db-1.0.0.tgz']);
}

beforeEach(() => {
  box = new Sandbox();
  routes = box.repository('1.0.0');
});
afterEach(() => box.dispose());

describe('credentials', () => {
  const serveGuarded = () =>
    box.serve(Object.fromEntries(Object.entries(routes).map(([path, body]) => [path, guarded(BASIC, body)])));

  it.each([
    ['HELM_REPOSITORY_CONFIG', 'own.yaml', 'own.yaml'],
    ['HELM_CONFIG_HOME', 'own', 'own/repositories.yaml'],
    ['XDG_CONFIG_HOME', 'own', 'own/helm/repositories.yaml'],
  ])('are found through %s', async (variable, value, file) => {
    const { url } = await serveGuarded();
    box.env[variable] = `${box.root}/${value}`;
    box.write(file, { repositories: [{ name: 'team', url: `${url}/`, ...LOGIN }] });
    dependOn(url);
    await expectDownload();
  });

  it('may stand in the URL, and then reach no message', async () => {
    const { host } = await serveGuarded();
    const dependency = `{name: db, version: 1.0.0, repository: "http://me:wrong-s3cret@${host}?sig=s3cret"}`;
    box.write('app/Chart.yaml', `name: app\nversion: 1.0.0\ndependencies:\n- ${dependency}`);
    const events = [];
    const { error } = await box.download({ onProgress: (event) => events.push(event) });
    expect(error.code).toBe('access-denied');
    expect(JSON.stringify([error, events])).not.toMatch('s3cret');
    dependOn(`http://me:s3cret@${host}`);
    await expectDownload();
  });

  it("in the URL's query go to the repository, and not to another host that the index names", async () => {
    const other = await box.serve(routes);
    const index = routes['/index.yaml'].replace(ARCHIVE.slice(1), `//${other.host}${ARCHIVE}`);
    const own = await box.serve({ '/index.yaml': index });
    dependOn(`${own.url}?sig=s3cret`);
    await expectDownload();
    expect([...own.requests, ...other.requests].map(({ url }) => url)).toEqual([
      '/index.yaml?sig=s3cret',
      ARCHIVE,
    ]);
  });

  it('are not quoted from a faulty settings file', async () => {
    box.write('config/helm/repositories.yaml', 'repositories:\n- password: [s3cret]');
    dependOn('@team');
    const { error } = await box.download();
    expect(error.location).toEqual({ file: `${box.root}/config/helm/repositories.yaml`, line: 2 });
    expect(JSON.stringify(error)).not.toMatch('s3cret');
  });

  it.each([
    ['a redirect', (url) => ({ [ARCHIVE]: redirect(url) })],
    ['the index', (url) => ({ '/index.yaml': routes['/index.yaml'].replace(ARCHIVE.slice(1), url) })],
  ])('do not go to another host that %s names', async (_, pointTo) => {
    const other = await box.serve(routes);
    const own = await box.serve({ ...routes, ...pointTo(other.url + ARCHIVE) });
    box.storeRepositories({ name: 'team', url: own.url, ...LOGIN });
    dependOn('@team');
    await expectDownload();
    expect(own.requests[0].headers.authorization).toBe(BASIC);
    expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
  });
});

describe('an unsteady server', () => {
  it.each([
    ['is busy', (response) => response.writeHead(503).end()],
    ['hangs up', (response) => response.destroy()],
    [
      'stops halfway',
      (response) => response.writeHead(200, { 'content-length': 99 }).write('a', () => response.destroy()),
    ],
  ])('is asked again if it %s', async (_, fail) => {
    let calls = 0;
    const flaky = (_request, response) => (calls++ < 2 ? fail(response) : response.end(routes[ARCHIVE]));
    dependOn((await box.serve({ ...routes, [ARCHIVE]: flaky })).url);
    await expectDownload();
  });

  it.each([
    ['answered with status 500', 4, (_request, response) => response.writeHead(500).end()],
    ['answered with status 404', 1, undefined],
    ['is larger than the limit of 128 MiB', 1, (_request, response) => response.end(Buffer.alloc(129 << 20))],
    ['redirects more than 10 times', 11, redirect('/index.yaml')],
  ])('is given up: %s', async (message, requests, route) => {
    const server = await box.serve({ '/index.yaml': route });
    dependOn(server.url);
    expect((await box.download()).error.message).toBe(`dependency 'db': ${server.url}/index.yaml ${message}`);
    expect(server.requests).toHaveLength(requests);
  });

  it('is given up if it never answers', async () => {
    dependOn((await box.serve({ '/index.yaml': () => undefined })).url);
    expect((await box.download({ timeoutMs: 20 })).error.message).toMatch(/cannot fetch .*time/i);
  });

  it('gets no more than eight requests at once', async () => {
    let [open, most] = [0, 0];
    const slow = (_request, response) => {
      most = Math.max(most, ++open);
      setTimeout(() => response.end(`${--open}`), 50);
    };
    const names = Array.from({ length: 20 }, (_, index) => `r${index}`);
    const { url, requests } = await box.serve(
      Object.fromEntries(names.map((name) => [`/${name}/index.yaml`, slow])),
    );
    box.chart(
      'app',
      names.map((name) => ({ name, repository: `${url}/${name}` })),
    );
    await box.download();
    expect(requests).toHaveLength(20);
    expect(most).toBeLessThanOrEqual(8);
  });
});

describe('TLS', () => {
  const tls = makeCertificates();

  it('refuses an unknown authority, unless Helm was told not to check', async () => {
    const { url } = await box.serve(routes, tls);
    dependOn(url);
    expect((await box.download()).error.message).toMatch('certificate');
    box.storeRepositories({ name: 'team', url, insecure_skip_tls_verify: true });
    await expectDownload();
  });

  it('trusts SSL_CERT_FILE through the tunnel of HTTPS_PROXY', async () => {
    const { port } = new URL((await box.serve(routes, tls)).url);
    const proxy = createServer().on('connect', (_request, client) => {
      const server = connect(Number(port), '127.0.0.1');
      for (const socket of [client, server]) socket.on('error', () => undefined);
      client.write('HTTP/1.1 200 OK\r\n\r\n');
      client.pipe(server).pipe(client);
    });
    await once(proxy.listen(0, '127.0.0.1').unref(), 'listening');
    box.env.HTTPS_PROXY = `127.0.0.1:${proxy.address().port}`;
    dependOn('https://charts.invalid');
    expect((await box.download()).error.message).toMatch('certificate');
    box.env.SSL_CERT_FILE = box.write('ca.pem', tls.ca);
    await expectDownload();
    proxy.close();
  });

  it("uses Helm's files, and shows the client certificate to the repository alone", async () => {
    const other = await box.serve(routes, { ...tls, requestCert: true, rejectUnauthorized: false });
    const { url } = await box.serve(
      { ...routes, [ARCHIVE]: redirect(other.url + ARCHIVE) },
      { ...tls, requestCert: true },
    );
    const [caFile, certFile, keyFile] = Object.entries(tls).map(([name, pem]) => box.write(name, pem));
    box.storeRepositories({ name: 'team', url, caFile, certFile, keyFile });
    dependOn(url);
    await expectDownload();
    expect(other.requests[0].socket.authorized).toBe(false);
  });
});

describe('HTTP_PROXY', () => {
  it('carries requests to other hosts', async () => {
    const url = 'http://charts.invalid';
    const proxy = await box.serve(
      Object.fromEntries(Object.entries(routes).map(([path, body]) => [url + path, body])),
    );
    box.env.HTTP_PROXY = proxy.host;
    dependOn(url);
    await expectDownload();
  });

  it('is not used for loopback', async () => {
    box.env.HTTP_PROXY = (await box.serve()).url;
    dependOn((await box.serve(routes)).url);
    await expectDownload();
  });
});
