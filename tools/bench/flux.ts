import { chmodSync, cpSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { stringify } from 'yaml';
import { writeFiles } from '../write-files';
import { coldRender, OUTPUT, type Bench, type Row } from './bench';
import { appNames, ENVIRONMENTS } from './generate';
import { medianSeconds, run, runOnAllCores, type Command } from './measure';
import { addNx, runNx } from './nx';
import { assertSameResources } from './resources';
import { writingTo } from './rivals';

const SOURCE = { kind: 'GitRepository', name: 'flux-system', namespace: 'flux-system' };

export async function flux({ helm, apps, runs, scratch }: Bench): Promise<Row[]> {
  const kubectl = join(dirname(helm), 'kubectl');
  process.env['PATH'] = `${dirname(helm)}${delimiter}${process.env['PATH']}`;
  const [root, copy] = [join(scratch, 'flux'), join(scratch, 'flux-rivals')];
  const commands = generateFlux(root, copy, apps, { helm, kubectl });
  const works = [coldRender(root), { act: () => runOnAllCores(commands) }];
  await medianSeconds(1, ...works);
  assertSameResources(join(root, OUTPUT), join(copy, 'out'));
  const [seconds = 0, rivalSeconds = 0] = await medianSeconds(runs, ...works);

  addNx(root, 'nx-manifests/plugin');
  const [first, again] = countKubectlStarts(join(scratch, 'counting'), kubectl, (env) =>
    runNx(root, ['show', 'projects'], env),
  );
  if (first === 0 || again > 0)
    throw new Error(`nx show projects started kubectl ${first} times, and then ${again} times`);
  const work = `\`render\` of ${apps} Flux releases in 3 clusters (an unchanged \`nx show projects\` starts no \`kubectl\`)`;
  return [{ work, seconds, rival: '`kubectl kustomize` and Helm', rivalSeconds }];
}

/**
 * Writes a Flux repository into `root`. Each app has a base with its HelmRelease, and in each cluster a Kustomization and
 * an overlay. Gives the commands that do the same in `copy`, where Helm is handed its values ready-made.
 */
function generateFlux(
  root: string,
  copy: string,
  count: number,
  { helm, kubectl }: { helm: string; kubectl: string },
): Command[] {
  const apps = appNames(count);
  writeFiles(root, { 'nx-manifests.yaml': { releases: [{ flux: 'clusters/{env}' }] }, 'charts/.keep': '' });
  run({ argv: [helm, 'create', 'charts/service'], cwd: root });
  for (const app of apps) writeFiles(root, appFiles(app));
  for (const name of ENVIRONMENTS) {
    writeFiles(join(root, 'clusters', name), {
      'kustomization.yaml': { resources: ['apps.yaml'] },
      'apps.yaml': apps.map((app) => stringify(kustomization(app, name))).join('---\n'),
    });
  }
  cpSync(root, copy, { recursive: true });
  return ENVIRONMENTS.flatMap((name) => [
    writingTo(copy, `${name}/clusters`, [kubectl, 'kustomize', `clusters/${name}`]),
    ...apps.flatMap((app) => {
      const values = `values/${name}/${app}.yaml`;
      writeFiles(copy, { [values]: { ...baseValues(app), ...clusterValues(name) } });
      return [
        writingTo(copy, `${name}/${app}-kustomization`, [kubectl, 'kustomize', `apps/${app}/${name}`]),
        writingTo(copy, `${name}/${app}`, [
          helm,
          'template',
          app,
          'charts/service',
          '-n',
          app,
          '-f',
          values,
          '--skip-tests',
        ]),
      ];
    }),
  ]);
}

/** How often each of two runs starts kubectl. `folder` takes a script that counts. */
function countKubectlStarts(
  folder: string,
  kubectl: string,
  act: (env: NodeJS.ProcessEnv) => void,
): [number, number] {
  const log = join(folder, 'starts');
  writeFiles(folder, { 'bin/kubectl': '#!/bin/sh\necho >> "$STARTS"\nexec "$REAL_KUBECTL" "$@"\n' });
  chmodSync(join(folder, 'bin/kubectl'), 0o755);
  const count = (): number => {
    writeFiles(folder, { starts: '' });
    act({
      PATH: `${join(folder, 'bin')}${delimiter}${process.env['PATH']}`,
      STARTS: log,
      REAL_KUBECTL: kubectl,
    });
    return readFileSync(log).length;
  };
  return [count(), count()];
}

function baseValues(app: string): object {
  return { image: { repository: `registry.example.com/${app}`, tag: 'v1' }, service: { port: 8080 } };
}

function clusterValues(cluster: string): object {
  return { replicaCount: ENVIRONMENTS.indexOf(cluster) + 1, podLabels: { cluster } };
}

function kustomization(app: string, cluster: string): object {
  return {
    apiVersion: 'kustomize.toolkit.fluxcd.io/v1',
    kind: 'Kustomization',
    metadata: { name: app, namespace: 'flux-system' },
    spec: { interval: '1h', prune: true, path: `./apps/${app}/${cluster}`, sourceRef: SOURCE },
  };
}

function appFiles(app: string): Record<string, object> {
  const release = (spec: object): object => ({
    apiVersion: 'helm.toolkit.fluxcd.io/v2',
    kind: 'HelmRelease',
    metadata: { name: app },
    spec,
  });
  const chart = { spec: { chart: 'charts/service', sourceRef: SOURCE } };
  return {
    [`apps/${app}/base/kustomization.yaml`]: { resources: ['release.yaml'] },
    [`apps/${app}/base/release.yaml`]: release({ interval: '1h', chart, values: baseValues(app) }),
    ...Object.fromEntries(
      ENVIRONMENTS.flatMap((name) => [
        [
          `apps/${app}/${name}/kustomization.yaml`,
          { namespace: app, resources: ['../base'], patches: [{ path: 'patch.yaml' }] },
        ],
        [`apps/${app}/${name}/patch.yaml`, release({ values: clusterValues(name) })],
      ]),
    ),
  };
}
