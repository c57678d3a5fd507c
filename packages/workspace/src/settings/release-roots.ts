import { joinPath, leadsOutside, type SourceLocation } from '@nx-manifests/core';
import type { SettingsNode } from './settings-node';

export const DEPLOYERS = ['argocd', 'flux', 'helmfile'] as const;

export type Deployer = (typeof DEPLOYERS)[number];

/** One entry of `releases`: where a deployer's files start. */
export interface RootSettings {
  readonly deployer: Deployer;
  /** From the workspace's root. It may hold `{env}`. */
  readonly path: string;
  /** The addresses that mean this checkout. */
  readonly repositories: readonly string[];
  /** How a declared name holds the app's and the environment's, as in `{app}-{env}`. */
  readonly names?: string;
  /** Files of the objects that only the cluster has. They may hold `{env}`. */
  readonly inCluster?: readonly string[];
  readonly location: SourceLocation;
}

export function readRootSettings(node: SettingsNode): RootSettings {
  const { repository, names, inCluster, ...paths } = node.fields([
    ...DEPLOYERS,
    'repository',
    'names',
    'inCluster',
  ]);
  const [deployer, ...others] = DEPLOYERS.filter((name) => paths[name]);
  if (!deployer || others.length > 0)
    return node.fail(`an entry of 'releases' takes one of ${DEPLOYERS.join(', ')}`);
  const written = paths[deployer]!;
  const path = joinPath('.', written.pattern().replaceAll('\\', '/'));
  if (path.includes('{app}')) written.fail(`only {env} may stand in the path of '${deployer}'`);
  if (leadsOutside(path)) written.fail(`'${deployer}' must be a path inside the workspace`);
  if (names && !/^(?=.*\{app\})(?=.*\{env\})/.test(names.pattern()))
    names.fail("'names' must hold both {app} and {env}");
  if (inCluster && deployer !== 'flux') inCluster.fail("'inCluster' goes only with 'flux'");
  return {
    deployer,
    path,
    repositories: repository?.isList ? repository.texts() : repository ? [repository.text()] : [],
    names: names?.text(),
    inCluster: inCluster && (inCluster.isList ? inCluster.items() : [inCluster]).map(readClusterFile),
    location: written.location,
  };
}

function readClusterFile(node: SettingsNode): string {
  const path = joinPath('.', node.pattern().replaceAll('\\', '/'));
  if (path.includes('{app}')) node.fail("only {env} may stand in a path of 'inCluster'");
  return leadsOutside(path) ? node.fail("'inCluster' must name paths inside the workspace") : path;
}
