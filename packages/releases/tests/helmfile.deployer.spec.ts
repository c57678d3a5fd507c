// Each repository of the table must give the same resources as under `helmfile template`.
import { formatDiagnostic } from '@nx-manifests/core';
import { toText } from '@nx-manifests/helm';
import { renderRelease } from '@nx-manifests/render';
import { Workspace } from '@nx-manifests/workspace';
import { writeWorkspace } from '@nx-manifests/workspace/testing';
import { execFile } from 'node:child_process';
import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { parse, parseAllDocuments } from 'yaml';
import { selectPlans } from '../src/select';

const CASES = parse(readFileSync(join(__dirname, 'helmfile-cases.yaml'), 'utf8'));

const WEB = {
  'web/Chart.yaml': 'apiVersion: v2\nname: web\nversion: 1.0.0\n',
  'web/templates/a.yaml': `apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ .Release.Name }}
data:
  namespace: {{ .Release.Namespace | quote }}
  values: {{ toJson .Values | quote }}
  versions: {{ .Chart.Version }} {{ .Capabilities.KubeVersion.Version }}
  apis: a {{ .Capabilities.APIVersions.Has "a/v1" }}, b {{ .Capabilities.APIVersions.Has "b/v1" }}
`,
};

/** Helmfile decrypts through this plugin, which is a wrapper around SOPS. */
const SECRETS_PLUGIN = {
  'plugins/secrets/plugin.yaml': 'name: secrets\nversion: 4.0.0\ncommand: $HELM_PLUGIN_DIR/run.sh\n',
  'plugins/secrets/run.sh': `#!/bin/sh
grep -q '^sops:' "$2" && types='--input-type yaml --output-type yaml'
exec sops --decrypt $types "$2"
`,
};

const original = { ...process.env };
const run = async (cwd, program, ...args) =>
  (await promisify(execFile)(program, args, { cwd, env: process.env })).stdout;
const server = createServer(({ url }, response) => response.end(readFileSync(join(home, 'charts', url))));
let home, repository, recipient;

beforeAll(async () => {
  home = writeWorkspace({ ...WEB, ...SECRETS_PLUGIN, kubeconfig: 'apiVersion: v1\nkind: Config\n' });
  chmodSync(join(home, 'plugins/secrets/run.sh'), 0o755);
  Object.assign(process.env, {
    PATH: [dirname(original.HELM), original.PROGRAMS, original.PATH].join(delimiter),
    KUBECONFIG: join(home, 'kubeconfig'),
    HELM_CACHE_HOME: join(home, 'cache'),
    HELM_CONFIG_HOME: join(home, 'config'),
    HELM_DATA_HOME: home,
    HELM_PLUGINS: join(home, 'plugins'),
    HELMFILE_CACHE_HOME: join(home, 'cache'),
    HELMFILE_UPGRADE_NOTICE_DISABLED: '1',
    SOPS_AGE_KEY_FILE: join(home, 'key'),
    SOPS_DISABLE_VERSION_CHECK: '1',
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  repository = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  for (const version of ['1.0.0', '1.1.0'])
    await run(home, original.HELM, 'package', 'web', '--version', version, '--destination', 'charts');
  await run(home, original.HELM, 'repo', 'index', 'charts', '--url', repository);
  await run(home, 'age-keygen', '--output', 'key');
  recipient = (await run(home, 'age-keygen', '-y', 'key')).trim();
});

afterAll(() => {
  server.close();
  process.env = original;
});

async function repositoryOf({ files, encrypted = [] }) {
  const own = Object.entries<string>(files).map(([path, text]) => [
    path,
    text.replaceAll('REPOSITORY', repository),
  ]);
  const settings = `releases: [{ helmfile: . }]\nmirrors: { '${repository}': mirror }`;
  const root = writeWorkspace({ ...WEB, ...Object.fromEntries(own), 'nx-manifests.yaml': settings });
  cpSync(join(home, 'charts'), join(root, 'mirror'), { recursive: true });
  for (const file of encrypted) await run(root, 'sops', '--encrypt', '--in-place', '--age', recipient, file);
  return root;
}

function ours(root, environment) {
  const workspace = new Workspace(root);
  return selectPlans(workspace, { environments: [environment] }).flatMap((plan) => {
    const { files, error } = renderRelease(workspace, plan, { mode: 'return' });
    if (error) throw new Error(formatDiagnostic(error));
    return [...files.values()].map(toText);
  });
}

function theirs(root, environment) {
  const flags = ['--quiet', '--include-crds', '--skip-tests'];
  return run(
    root,
    'helmfile',
    '--helm-binary',
    original.HELM,
    '--environment',
    environment,
    'template',
    ...flags,
  );
}

/** In an order that depends on nothing but their content. */
function resourcesIn(texts) {
  const keyOf = ({ kind, metadata }) => [kind, metadata.name, metadata.namespace].join();
  return texts
    .flatMap((text) => parseAllDocuments(text, { version: '1.1' }))
    .flatMap((document) => document.toJS() ?? [])
    .sort((a, b) => keyOf(a).localeCompare(keyOf(b)) || JSON.stringify(a).localeCompare(JSON.stringify(b)));
}

it.each(CASES)('$title', async ({ environment = 'default', variables = {}, isRefused, ...written }) => {
  const root = await repositoryOf(written);
  Object.assign(process.env, variables);
  try {
    if (isRefused) {
      expect(() => ours(root, environment)).toThrow();
      await expect(theirs(root, environment)).rejects.toThrow(/helmfile\.yaml/);
    } else {
      // Ours come first, since Helmfile may write into the charts.
      const rendered = resourcesIn(ours(root, environment));
      expect(rendered).not.toHaveLength(0);
      expect(rendered).toEqual(resourcesIn([await theirs(root, environment)]));
    }
  } finally {
    for (const name of Object.keys(variables)) delete process.env[name];
  }
});
