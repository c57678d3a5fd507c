import type { Cluster, Environment, RootSettings } from '@nx-manifests/workspace';
import type { Draft } from './draft';

const OWN_SERVER = 'https://kubernetes.default.svc';

interface Place {
  readonly app: string;
  readonly environment: string;
}

/** The environment that a declared release belongs to, and the app's part of its name. */
export function placeOf(
  { name, environment, destination }: Draft,
  { names }: RootSettings,
  rootEnvironment: string | undefined,
  declared: ReadonlyMap<string, Environment> | undefined,
): Place {
  const fixed = environment ?? rootEnvironment;
  const named =
    names === undefined
      ? undefined
      : readName(name, names, fixed ? [fixed] : declared && [...declared.keys()]);
  if (named) return named;
  const sentTo = [...(declared?.values() ?? [])].find(
    ({ cluster }) => cluster && destination && isCluster(cluster, destination),
  );
  return { app: name, environment: fixed ?? sentTo?.name ?? 'default' };
}

/** `web-prod-eu` is `web` in `prod-eu`, and not `web-prod` in `eu`: the longest environment wins. */
function readName(name: string, pattern: string, environments: readonly string[] = []): Place | undefined {
  for (const environment of environments.toSorted((a, b) => b.length - a.length)) {
    const [before = '', after = ''] = pattern.replaceAll('{env}', environment).split('{app}');
    const app = name.slice(before.length, name.length - after.length);
    if (app !== '' && name === before + app + after) return { app, environment };
  }
  return undefined;
}

function isCluster({ name, server }: Cluster, destination: NonNullable<Draft['destination']>): boolean {
  const plain = (address = ''): string => address.replace(/\/+$/, '');
  // Argo CD's own cluster has both a name and an address, and an Application may use either.
  const isOwn = (cluster: typeof destination): boolean =>
    cluster.server ? plain(cluster.server) === OWN_SERVER : cluster.name === 'in-cluster';
  if (isOwn({ name, server }) && isOwn(destination)) return true;
  return destination.server
    ? plain(destination.server) === plain(server)
    : !!destination.name && destination.name === name;
}
