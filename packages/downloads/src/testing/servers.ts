// Servers that Helm can download from. `servers.spec.ts` runs the product on each, and `servers.helm.spec.ts` Helm.
import type { RequestListener } from 'node:http';
import { gzipSync } from 'node:zlib';
import { cryptoFunctions } from '@nx-manifests/helm/testing';
import { digestOf } from '../digest';
import { guarded, redirect, type MockServer, type Sandbox } from './sandbox';

type Routes = MockServer['routes'];
/** Gives the address of a repository in which `^1` must mean `db` 1.2.0. */
type Scenario = (box: Sandbox) => Promise<string>;

export const API = '/v2/team/db';
const BASIC = `Basic ${btoa('me:s3cret')}`;
const LOGIN = { username: 'me', password: 's3cret' };
const MANIFEST = 'application/vnd.oci.image.manifest.v1+json';
const IMAGE_INDEX = 'application/vnd.oci.image.index.v1+json';
const CHART_LAYER = 'application/vnd.cncf.helm.chart.content.v1.tar+gzip';

export function indexOf(...entries: (object | null)[]): string {
  const db = entries.map((entry) => entry && { name: 'db', version: '1.2.0', urls: ['db.tgz'], ...entry });
  return JSON.stringify({ apiVersion: 'v1', entries: { db } });
}

/** Builds the routes of a registry. */
export class MockRegistry {
  readonly routes: Routes = { [`${API}/tags/list`]: '{"tags": ["1.0.0", "1.2.0"]}' };

  /** Gives its descriptor. Like a real registry, it serves a manifest only to a client that accepts its type. */
  add(kind: 'blobs' | 'manifests', mediaType: string, content: Buffer | object, tag?: string): Descriptor {
    const body = Buffer.isBuffer(content) ? content : Buffer.from(JSON.stringify(content));
    const digest = digestOf(body);
    const headers = { 'content-type': mediaType, 'content-length': body.length };
    for (const name of [digest, tag ?? digest]) {
      this.routes[`${API}/${kind}/${name}`] = (request, response) => {
        if (kind === 'manifests' && !request.headers.accept?.includes(mediaType))
          response.writeHead(404).end();
        else response.writeHead(200, { ...headers, 'docker-content-digest': digest }).end(body);
      };
    }
    return { mediaType, digest, size: body.length };
  }

  addChart(archive: Buffer, tag?: string, layerType = CHART_LAYER): Descriptor {
    const config = this.add('blobs', 'application/vnd.cncf.helm.config.v1+json', { name: 'db' });
    const layers = [this.add('blobs', layerType, archive)];
    return this.add('manifests', MANIFEST, { schemaVersion: 2, config, layers }, tag);
  }

  addImage(): Descriptor {
    const config = this.add('blobs', 'application/vnd.oci.image.config.v1+json', {});
    return this.add('manifests', MANIFEST, { schemaVersion: 2, config, layers: [] });
  }

  addIndex(manifests: Descriptor[], tag?: string): Descriptor {
    return this.add('manifests', IMAGE_INDEX, { schemaVersion: 2, manifests }, tag);
  }
}

interface Descriptor {
  readonly mediaType: string;
  readonly digest: string;
  readonly size: number;
}

function chart(box: Sandbox): Buffer {
  return box.archive('db', '1.2.0');
}

function repository(routes: (archive: Buffer) => Routes, path = ''): Scenario {
  return async (box) => {
    const archive = chart(box);
    return (
      (await box.serve({ '/index.yaml': indexOf({}), '/db.tgz': archive, ...routes(archive) })).url + path
    );
  };
}

function registry(change: (mock: MockRegistry, box: Sandbox) => unknown): Scenario {
  return async (box) => {
    const mock = new MockRegistry();
    mock.addChart(chart(box), '1.2.0');
    await change(mock, box);
    return `oci://${(await box.serve(mock.routes)).host}/team`;
  };
}

function listedInRegistry(suffix: (manifestDigest: string) => string, listsManifest = false): Scenario {
  return async (box) => {
    const mock = new MockRegistry();
    const { digest } = mock.addChart(chart(box), '1.2.0');
    const urls = [`oci://${(await box.serve(mock.routes)).host}/team/db${suffix(digest)}`];
    const listed = listsManifest ? digest : digestOf(chart(box));
    return (await box.serve({ '/index.yaml': indexOf({ urls, digest: listed.slice(7) }) })).url;
  };
}

/** The token is granted only for `scope`. */
function challenging(challenge: (realm: string) => string | string[], scope: string): Scenario {
  return registry(async ({ routes }, box) => {
    const { url } = await box.serve({
      '/token': (request, response) => {
        const scopes = new URLSearchParams(request.url?.split('?')[1]).getAll('scope');
        response.end(JSON.stringify({ token: scopes.includes(scope) ? 'good' : 'useless' }));
      },
    });
    for (const [path, route] of Object.entries(routes)) {
      routes[path] = (request, response) => {
        if (request.headers.authorization !== 'Bearer good')
          response.writeHead(401, { 'www-authenticate': challenge(`${url}/token`) }).end();
        else if (typeof route === 'function') route(request, response);
        else response.end(route);
      };
    }
  });
}

/** A registry that lists the newest version on its second page of tags, and redirects the first page. */
function paged(link: string): Scenario {
  return registry(({ routes }) => {
    routes[`${API}/tags/list`] = redirect('/mirror/tags/list');
    routes['/mirror/tags/list'] = routes['/mirror/tags/more'] = (request, response) => {
      if (request.url?.includes('last=')) response.end('{"tags": ["1.2.0"]}');
      else response.writeHead(200, { link }).end('{"tags": ["1.0.0"]}');
    };
  });
}

function onlyIf(
  isRight: (request: Parameters<RequestListener>[0]) => unknown,
  body: unknown,
): RequestListener {
  return (request, response) => response.writeHead(isRight(request) ? 200 : 400).end(body);
}

export function makeCertificates(): { ca: string; cert: string; key: string } {
  // Template functions take and give any Go value.
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  const call = (name: string, ...args: unknown[]): any => (cryptoFunctions[name] as any).call(...args);
  const ca = call('genCAWithKey', 'ca', 1, call('genPrivateKey', 'ecdsa'));
  const leaf = call(
    'genSignedCertWithKey',
    'web',
    ['127.0.0.1'],
    ['charts.invalid'],
    1,
    ca,
    call('genPrivateKey', 'ecdsa'),
  );
  return { ca: ca.fields().get('Cert'), cert: leaf.fields().get('Cert'), key: leaf.fields().get('Key') };
}

function signedPrivately(
  variable: string,
  value: string,
  trusted: 'ca' | 'cert',
  isRegistry = false,
): Scenario {
  return async (box) => {
    const tls = makeCertificates();
    box.write('trust/own.pem', `a comment\n${tls[trusted]}`);
    box.env[variable] = value.replaceAll('~', box.root);
    const mock = new MockRegistry();
    mock.addChart(chart(box), '1.2.0');
    const { url, host } = await box.serve({ ...mock.routes, ...box.repository('1.2.0') }, tls);
    return isRegistry ? `oci://${host}/team` : url;
  };
}

export const SERVERS: Record<string, Scenario> = {
  'an index that lists an oci:// tag': listedInRegistry(() => ':1.2.0'),
  "an index that lists an oci:// tag with its manifest's digest": listedInRegistry(() => ':1.2.0', true),
  'an archive that needs Accept: application/octet-stream': repository((archive) => ({
    '/db.tgz': onlyIf(({ headers }) => headers.accept?.includes('application/octet-stream'), archive),
  })),
  'an archive that is labelled as compressed': repository((archive) => ({
    '/db.tgz': (_request, response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(archive),
  })),
  'an index that is compressed on request': repository(() => ({
    '/index.yaml': ({ headers }, response) => {
      if (!headers['accept-encoding']) response.end(indexOf({}));
      else response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(indexOf({})));
    },
  })),
  'invalid entries beside a valid one': repository(() => ({
    '/index.yaml': indexOf(
      null,
      { version: 'latest' },
      { version: '1.3.0', urls: [] },
      { version: '1.4.0', name: '' },
      { version: '1.5.0', name: 'a/db' },
      { version: '1.6.0', type: 'plugin' },
      { version: '1.7.0', maintainers: [null] },
      { version: '1.8.0', dependencies: [{ name: 'a', alias: 'a b' }] },
      {},
    ),
  })),
  'JSON that is not YAML': repository(() => ({
    '/index.yaml': indexOf({ description: '#' }).replace('#', '\\ud83d\\ude00 \\/ \x7f'),
  })),
  'JSON with keys in another case': repository(() => ({
    '/index.yaml': indexOf({}).replace('urls', 'URLs'),
  })),
  'YAML with aliases and CRLF': repository(() => ({
    '/index.yaml':
      'apiVersion: v1\r\nentries:\r\n  a:\r\n  - urls: &u [db.tgz]\r\n  db:\r\n  - {name: db, version: 1.2.0, urls: *u}\r\n',
  })),
  'a relative address with dots, a space and a plus': repository(
    (archive) => ({
      '/a%2Fb/c/index.yaml': indexOf({ urls: ['../my files/db+1.tgz'] }),
      '/a%2Fb/my%20files/db+1.tgz': archive,
    }),
    '/a%2Fb/c',
  ),
  'a query in the address of the repository': repository(
    (archive) => ({ '/db.tgz': onlyIf(({ url }) => url?.endsWith('?sig=a%2Bb'), archive) }),
    '/?sig=a%2Bb',
  ),
  'a redirect with very long headers': repository((archive) => ({
    '/db.tgz': (_request, response) =>
      response.writeHead(307, { location: 'moved.tgz', 'set-cookie': 'a='.padEnd(40_000, 'b') }).end(),
    '/moved.tgz': archive,
  })),
  'a redirect to a name in UTF-8': repository((archive) => ({
    '/db.tgz': redirect(Buffer.from('/größe.tgz').toString('latin1')),
    '/gr%C3%B6%C3%9Fe.tgz': archive,
  })),
  'a password in the address of an archive': async (box) => {
    const { host } = await box.serve({ '/db.tgz': guarded(BASIC, chart(box)) });
    return (await box.serve({ '/index.yaml': indexOf({ urls: [`http://me:s3cret@${host}/db.tgz`] }) })).url;
  },
  'a repository that was added with --pass-credentials': async (box) => {
    const other = await box.serve({ '/db.tgz': guarded(BASIC, chart(box)) });
    const { url } = await box.serve({ '/index.yaml': indexOf({ urls: [`${other.url}/db.tgz`] }) });
    box.storeRepositories({ name: 'team', url, ...LOGIN, pass_credentials_all: true });
    return url;
  },
  'a chart behind an image index': registry((mock, box) =>
    mock.addIndex([mock.addImage(), mock.addChart(chart(box))], '1.2.0'),
  ),
  'a chart behind two image indexes': registry((mock, box) =>
    mock.addIndex([mock.addIndex([mock.addChart(chart(box))])], '1.2.0'),
  ),
  'the old media type of a chart': registry((mock, box) =>
    mock.addChart(chart(box), '1.2.0', 'application/tar+gzip'),
  ),
  'a newer tag that starts with v': registry(({ routes }) => {
    routes[`${API}/tags/list`] = '{"tags": ["1.2.0", "v1.3.0"]}';
  }),
  'a challenge with its own scope': challenging((realm) => `Bearer realm="${realm}",scope="aws"`, 'aws'),
  'a challenge with several scopes': challenging(
    (realm) => `Bearer realm="${realm}",scope="repository:a:pull repository:b:pull,push"`,
    'repository:b:pull,push',
  ),
  'a challenge with spaces and escapes': challenging(
    (realm) => `bearer error="say \\"no\\", realm=x", realm = "${realm}", scope=aws`,
    'aws',
  ),
  'several challenges': challenging(
    (realm) => [`Bearer realm="${realm}",scope="aws"`, 'Basic realm="other"'],
    'aws',
  ),
  'pages of tags after a redirect, linked by a query': paged('<?last=1.0.0>; rel="next"'),
  'pages of tags after a redirect, linked by a name': paged('<more?last=1.0.0>; type="json"; rel="next"'),
  'pages of tags whose link has no rel': paged('</mirror/tags/more?last=1.0.0>'),
  'an authority in SSL_CERT_FILE': signedPrivately('SSL_CERT_FILE', '~/trust/own.pem', 'ca'),
  "the server's own certificate in SSL_CERT_FILE": signedPrivately(
    'SSL_CERT_FILE',
    '~/trust/own.pem',
    'cert',
  ),
  'an authority in SSL_CERT_DIR': signedPrivately('SSL_CERT_DIR', '~/absent:~/trust', 'ca'),
  "a registry's authority in SSL_CERT_FILE": signedPrivately('SSL_CERT_FILE', '~/trust/own.pem', 'ca', true),
};

/**
 * Helm's `dependency update` fails on these servers. We accept them, because it is clear which chart they
 * mean.
 */
export const FURTHER_SERVERS: Record<string, Scenario> = {
  'an index that lists an oci:// digest': listedInRegistry((digest) => `@${digest}`),
  'an index that lists an oci:// tag and digest': listedInRegistry((digest) => `:other@${digest}`),
  'an index that lists oci:// without a tag': listedInRegistry(() => ''),
  'entries of the wrong shape': repository(() => ({
    '/index.yaml': indexOf({ version: '1.3.0', urls: 'db.tgz' }, { version: ['1.4.0'] }, {}),
  })),
  'a challenge that comes after others': challenging(
    (realm) => `Negotiate, Basic realm="other", Bearer realm="${realm}",scope="aws"`,
    'aws',
  ),
};
