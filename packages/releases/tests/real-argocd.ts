// A real Argo CD on loopback: its API server and repo server, with the Kubernetes API and the Redis that they need.
import { spawn, type ChildProcess } from 'node:child_process';
import { generateKeyPairSync } from 'node:crypto';
import { mkdirSync, openSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:https';
import { createServer, type AddressInfo } from 'node:net';
import { delimiter, dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';

// Kubernetes objects of every shape pass through here.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Json = any;

const HOST = '127.0.0.1';
const TOKEN = 'test';
const KINDS = ['Application', 'ApplicationSet', 'AppProject'];
const OWN = '/apis/argoproj.io/v1alpha1/namespaces/argocd';
const CORE = '/api/v1/namespaces/argocd';

export class RealArgoCd {
  private readonly children: ChildProcess[] = [];
  private kubePort = 0;
  private port = 0;

  /** `home` is an empty folder for the programs' files. */
  constructor(private readonly home: string) {}

  /** `clusters` are registered for the cluster generator, and never contacted. */
  async start(clusters: readonly Json[] = [], definitions = KINDS.map(looseDefinition)): Promise<void> {
    const [etcd, peer, kube, redis, repo, repoMetrics, api, apiMetrics] = await freePorts(8);
    [this.kubePort, this.port] = [kube!, api!];
    this.run('redis-server', `--bind ${HOST} --port ${redis} --save`, ['']);
    const listen = (port?: number, metrics?: number): string =>
      `--address ${HOST} --port ${port} --metrics-address ${HOST} --metrics-port ${metrics} --redis ${HOST}:${redis}`;
    this.run('argocd-repo-server', `${listen(repo, repoMetrics)} --disable-tls`);
    await this.startKubernetes(`http://${HOST}:${etcd}`, `http://${HOST}:${peer}`);
    await this.install(clusters, definitions);
    this.run(
      'argocd-server',
      `${listen(api, apiMetrics)} --insecure --disable-auth --appset-enable-scm-providers=false` +
        ` --repo-server ${HOST}:${repo} --repo-server-plaintext --dex-server ${HOST}:${api}`,
    );
    await this.until('argocd-server', () => this.argo('/projects/default'));
  }

  stop(): void {
    for (const child of this.children) child.kill('SIGKILL');
  }

  /** What Argo CD generates for an Application that is sent to its own cluster, less its tracking annotation. */
  async manifestsOf({ metadata: { name }, spec }: Json): Promise<Json[]> {
    const destination = { name: 'in-cluster', namespace: spec.destination?.namespace };
    const application = { metadata: { name }, spec: { ...spec, project: 'default', destination } };
    await this.argo('/applications?validate=false&upsert=true', await this.admit('Application', application));
    const { manifests = [] } = await this.argo(`/applications/${name}/manifests`);
    return manifests.map((manifest: string) => untracked(JSON.parse(manifest)));
  }

  async applicationsOf({ metadata: { name }, spec }: Json): Promise<Json[]> {
    const applicationSet = await this.admit('ApplicationSet', { metadata: { name }, spec });
    return (await this.argo('/applicationsets/generate', { applicationSet })).applications ?? [];
  }

  /** The object as Kubernetes would store it. */
  private async admit(kind: string, { metadata, spec }: Json): Promise<Json> {
    const object = { apiVersion: 'argoproj.io/v1alpha1', kind, metadata: { name: 'dry-run' }, spec };
    const stored = await this.kube(`${OWN}/${kind.toLowerCase()}s?dryRun=All`, object);
    return { metadata: { ...metadata, namespace: 'argocd' }, spec: stored.spec };
  }

  private async startKubernetes(etcd: string, peer: string): Promise<void> {
    const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    writeFileSync(join(this.home, 'key'), privateKey.export({ type: 'pkcs1', format: 'pem' }));
    writeFileSync(join(this.home, 'tokens'), `${TOKEN},test,test,system:masters\n`);
    const cluster = { server: `https://${HOST}:${this.kubePort}`, 'insecure-skip-tls-verify': true };
    const config = {
      'current-context': 'test',
      clusters: [{ name: 'test', cluster }],
      users: [{ name: 'test', user: { token: TOKEN } }],
      contexts: [{ name: 'test', context: { cluster: 'test', user: 'test', namespace: 'argocd' } }],
    };
    writeFileSync(join(this.home, 'kubeconfig'), JSON.stringify(config));
    this.run(
      'etcd',
      `--listen-client-urls ${etcd} --advertise-client-urls ${etcd} --listen-peer-urls ${peer}` +
        ` --initial-advertise-peer-urls ${peer} --initial-cluster default=${peer}`,
    );
    this.run(
      'kube-apiserver',
      `--etcd-servers ${etcd} --bind-address ${HOST} --advertise-address ${HOST} --secure-port ${this.kubePort}` +
        ' --endpoint-reconciler-type none --cert-dir certs --token-auth-file tokens' +
        ' --service-account-issuer test --service-account-key-file key --service-account-signing-key-file key',
    );
    await this.until('kube-apiserver', () => this.kube('/api/v1/namespaces/default'));
  }

  private async install(clusters: readonly Json[], definitions: readonly Json[]): Promise<void> {
    await this.kube('/api/v1/namespaces', { metadata: { name: 'argocd' } });
    for (const definition of definitions)
      await this.kube('/apis/apiextensions.k8s.io/v1/customresourcedefinitions', definition);
    const labels = { 'app.kubernetes.io/part-of': 'argocd' };
    for (const name of ['argocd-cm', 'argocd-rbac-cm'])
      await this.kube(`${CORE}/configmaps`, { metadata: { name, labels } });
    await this.kube(`${CORE}/secrets`, { metadata: { name: 'argocd-secret', labels } });
    for (const [index, { name, server, labels: own, annotations }] of clusters.entries()) {
      const all = { ...own, 'argocd.argoproj.io/secret-type': 'cluster' };
      const metadata = { name: `cluster-${index}`, labels: all, annotations };
      await this.kube(`${CORE}/secrets`, { metadata, stringData: { name, server, config: '{}' } });
    }
    for (const kind of KINDS)
      await this.until('kube-apiserver', () => this.kube(`${OWN}/${kind.toLowerCase()}s`));
  }

  private run(program: string, options: string, more: string[] = []): void {
    const { PROGRAMS = '', HELM = '', PATH } = process.env;
    mkdirSync(join(this.home, 'tmp'), { recursive: true });
    const log = openSync(join(this.home, `${program}.log`), 'w');
    const env = {
      PATH: [dirname(HELM), PROGRAMS, PATH].join(delimiter),
      HOME: this.home,
      TMPDIR: join(this.home, 'tmp'),
      KUBECONFIG: join(this.home, 'kubeconfig'),
      ARGOCD_BINARY_NAME: program,
      ARGOCD_FAKE_IN_CLUSTER: 'true',
      ARGOCD_GPG_ENABLED: 'false',
      ARGOCD_PLUGINSOCKFILEPATH: join(this.home, 'tmp/plugins'),
      ARGOCD_ASK_PASS_SOCK: join(this.home, 'ask-pass'),
    };
    const file = join(PROGRAMS, program.replace(/^argocd-.*/, 'argocd'));
    const args = [...options.split(' '), ...more];
    this.children.push(spawn(file, args, { cwd: this.home, env, stdio: ['ignore', log, log] }));
  }

  private async until(program: string, ask: () => Promise<unknown>): Promise<void> {
    for (let tries = 0; tries < 600; tries++) {
      if (await ask().catch(() => false)) return;
      await sleep(200);
    }
    throw new Error(`${program} did not start:\n${readFileSync(join(this.home, `${program}.log`), 'utf8')}`);
  }

  private async argo(path: string, body?: Json): Promise<Json> {
    const response = await fetch(`http://${HOST}:${this.port}/api/v1${path}`, {
      method: body ? 'POST' : 'GET',
      headers: { 'content-type': 'application/json' },
      body: body && JSON.stringify(body),
    });
    return answerOf(response.status, await response.text());
  }

  private kube(path: string, body?: Json): Promise<Json> {
    const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' };
    const target = { host: HOST, port: this.kubePort, path, method: body ? 'POST' : 'GET' };
    return new Promise((resolve, reject) => {
      request({ ...target, headers, rejectUnauthorized: false }, (response) =>
        resolve(text(response).then((answer) => answerOf(response.statusCode!, answer))),
      )
        .on('error', reject)
        .end(body && JSON.stringify(body));
    });
  }
}

function answerOf(status: number, answer: string): Json {
  const json = JSON.parse(answer);
  if (status >= 300) throw new Error(json.message);
  return json;
}

function untracked(resource: Json): Json {
  const { metadata = {} } = resource;
  delete metadata.annotations?.['argocd.argoproj.io/tracking-id'];
  if (Object.keys(metadata.annotations ?? {}).length === 0) delete metadata.annotations;
  return resource;
}

/** A CRD that takes any fields. */
function looseDefinition(kind: string): Json {
  const plural = `${kind.toLowerCase()}s`;
  const schema = { openAPIV3Schema: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true } };
  const versions = [{ name: 'v1alpha1', served: true, storage: true, schema }];
  return {
    metadata: { name: `${plural}.argoproj.io` },
    spec: { group: 'argoproj.io', scope: 'Namespaced', names: { kind, plural }, versions },
  };
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer());
  await Promise.all(servers.map((server) => new Promise<void>((resolve) => server.listen(0, HOST, resolve))));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}
