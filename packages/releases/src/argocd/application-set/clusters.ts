import { STRING_MAP, TypedMap, typedSlice } from '@nx-manifests/gotemplate';
import { toBytes, type Dict, type Value } from '@nx-manifests/helm';
import { SETTINGS_FILE, type Cluster } from '@nx-manifests/workspace';
import type { Root } from '../../declared/root';
import type { Context } from './context';
import { Skip } from './faults';
import type { Fields } from './fields';
import { normalize } from './functions';
import { flatten, Unknown, type GeneratedParameters } from './parameters';
import { checkLabelValues, requirementsOf } from './selector';

/** The cluster that Argo CD runs in. It is known without being registered, and then has no labels. */
const LOCAL = { name: 'in-cluster', server: 'https://kubernetes.default.svc' };
/** Argo CD's own label on the Secret of each registered cluster. */
const SECRET_LABEL = { 'argocd.argoproj.io/secret-type': 'cluster' };

export function clusterParameters(
  generator: Fields,
  { root, templating, globs }: Context,
): GeneratedParameters[] {
  generator.only(['selector', 'values', 'flatList', 'template']);
  globs.add(SETTINGS_FILE);
  const requirements = requirementsOf(generator.child('selector'));
  checkLabelValues(generator.child('selector'));
  const registered = registeredClusters(root);
  const found = registered
    .filter((cluster) => requirements.every((holds) => holds(labelsOf(cluster))))
    .map((cluster) => parametersOf(cluster, templating.isGo));
  if (requirements.length === 0 && !registered.some(({ server }) => server === LOCAL.server))
    found.push(identityOf(LOCAL));
  const all = found.map((parameters) => templating.addValues(generator, parameters));
  if (!generator.flag('flatList')) return all;
  const type = { name: '[]map[string]interface {}', isNil: all.length === 0 };
  return [new Map([['clusters', typedSlice(type, all)]])];
}

/** All that a root with its own environment declares belongs to that environment, so it knows only that cluster. */
function registeredClusters({ workspace, environment }: Root): Cluster[] {
  const declared = [...(workspace.settings.environments?.values() ?? [])]
    .filter(({ name }) => environment === undefined || name === environment)
    .flatMap(({ cluster }) => cluster ?? []);
  if (declared.length === 0) {
    const owner = environment === undefined ? 'each environment' : `the environment '${environment}'`;
    throw new Skip(
      `its cluster generator needs to know the clusters (give ${owner} a 'cluster' in ${SETTINGS_FILE})`,
    );
  }
  return [...new Map(declared.map((cluster) => [cluster.name, cluster])).values()]
    .map((cluster) =>
      cluster.name === LOCAL.name ? { ...cluster, server: cluster.server ?? LOCAL.server } : cluster,
    )
    .filter((cluster) => !isPlainLocal(cluster));
}

function isPlainLocal({ name, server, labels, annotations }: Cluster): boolean {
  return (
    name === LOCAL.name && server === LOCAL.server && Object.keys({ ...labels, ...annotations }).length === 0
  );
}

function identityOf({ name, server }: Pick<Cluster, 'name' | 'server'>): GeneratedParameters {
  const noServer = `it uses the address of the cluster '${name}' (give that 'cluster' a 'server' in ${SETTINGS_FILE})`;
  return new Map<string, Value>([
    ['name', toBytes(name)],
    ['nameNormalized', normalize(toBytes(name))],
    ['server', server === undefined ? new Unknown(noServer) : toBytes(server)],
    ['project', ''],
  ]);
}

function parametersOf(cluster: Cluster, isGo: boolean): GeneratedParameters {
  const metadata: Dict = new Map([['labels', labelsOf(cluster)]]);
  const annotations = stringMap(cluster.annotations);
  if (annotations.size > 0) metadata.set('annotations', annotations);
  const parameters = identityOf(cluster).set('metadata', metadata);
  return isGo ? parameters : flatten(parameters);
}

function labelsOf({ labels }: Cluster): Dict {
  return stringMap({ ...labels, ...SECRET_LABEL });
}

function stringMap(texts: Readonly<Record<string, string>>): Dict {
  return new TypedMap(
    STRING_MAP,
    Object.entries(texts).map(([key, text]) => [toBytes(key), toBytes(text)]),
  );
}
