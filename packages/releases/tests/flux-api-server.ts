import { writeWorkspace } from '@nx-manifests/workspace/testing';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { parseAllDocuments } from 'yaml';

const KINDS = {
  v1: ['ConfigMap', 'Secret'],
  'helm.toolkit.fluxcd.io/v2': ['HelmRelease'],
  'kustomize.toolkit.fluxcd.io/v1': ['Kustomization'],
};

const pathOf = (apiVersion: string): string => `/${apiVersion === 'v1' ? 'api' : 'apis'}/${apiVersion}`;
const pluralOf = (kind: string): string => `${kind.toLowerCase()}s`;

function answersFor(manifests: string): Map<string, object> {
  const groups = Object.keys(KINDS)
    .slice(1)
    .map((groupVersion) => {
      const [name, version] = groupVersion.split('/');
      return { name, versions: [{ groupVersion, version }] };
    });
  const answers = new Map<string, object>([
    ['/api', { versions: ['v1'] }],
    ['/apis', { groups }],
  ]);
  for (const [groupVersion, kinds] of Object.entries(KINDS)) {
    const resources = kinds.map((kind) => ({ kind, name: pluralOf(kind), namespaced: true }));
    answers.set(pathOf(groupVersion), { groupVersion, resources });
  }
  for (const object of parseAllDocuments(manifests).map((document) => document.toJS())) {
    const { apiVersion, kind, metadata, stringData = {} } = object;
    for (const [key, text] of Object.entries<string>(stringData))
      (object.data ??= {})[key] = Buffer.from(text).toString('base64');
    answers.set(
      `${pathOf(apiVersion)}/namespaces/${metadata.namespace}/${pluralOf(kind)}/${metadata.name}`,
      object,
    );
  }
  return answers;
}

/** Runs `flux` against a stand-in for a cluster that holds `manifests`. Gives undefined if it fails. */
export async function fluxInCluster(
  manifests: string,
  args: string[],
  cwd?: string,
): Promise<string | undefined> {
  const answers = answersFor(manifests);
  const server = createServer((request, response) => {
    const answer = answers.get(request.url!.replace(/\?.*/, ''));
    response.writeHead(answer ? 200 : 404, { 'content-type': 'application/json' });
    response.end(
      JSON.stringify(
        answer ?? { apiVersion: 'v1', kind: 'Status', status: 'Failure', reason: 'NotFound', code: 404 },
      ),
    );
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const home = writeWorkspace({
    '.kube/config': JSON.stringify({
      'current-context': 'test',
      contexts: [{ name: 'test', context: { cluster: 'test' } }],
      clusters: [
        { name: 'test', cluster: { server: `http://127.0.0.1:${(server.address() as AddressInfo).port}` } },
      ],
    }),
  });
  const env = { HOME: home, KUBECONFIG: join(home, '.kube/config') };
  return new Promise((resolve) =>
    execFile(join(process.env['PROGRAMS']!, 'flux'), args, { cwd, env }, (error, stdout) => {
      server.close();
      resolve(error ? undefined : stdout);
    }),
  );
}
