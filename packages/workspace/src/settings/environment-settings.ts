import { isPortableName, knownNamesNotes } from '@nx-manifests/core';
import { nameSelector } from '../files/globs';
import { wordsOf } from '../files/words';
import { readSetValues, type SetValue } from './set-values';
import type { SettingsNode } from './settings-node';

export interface Environment {
  readonly name: string;
  /** The environments whose files it reads: those that it extends, base first, then itself. */
  readonly chain: readonly string[];
  /** Set where only the names of files tell of it. */
  readonly isGuessed?: boolean;
  readonly namespace?: string;
  readonly kubeVersion?: string;
  readonly apiVersions?: readonly string[];
  readonly cluster?: Cluster;
  /** That of the environments that it extends, and then its own. */
  readonly set?: readonly SetValue[];
  /** With `apps: with-values`, it has the apps that have a values file for one of these environments. */
  readonly appsWithValuesFor?: readonly string[];
  readonly hasApp?: (name: string) => boolean;
  /** The entries of `apps`, as written. */
  readonly appPatterns?: readonly SettingsNode[];
}

/** The cluster that an environment is deployed to, as a deployer knows it. */
export interface Cluster {
  readonly name: string;
  readonly server?: string;
  readonly labels: Readonly<Record<string, string>>;
  readonly annotations: Readonly<Record<string, string>>;
}

export const ENVIRONMENT_KEYS = [
  'extends',
  'namespace',
  'kubeVersion',
  'apiVersions',
  'apps',
  'cluster',
  'set',
] as const;

/** `layers/lib`, `layers/meta` and the `manifests-watch` target leave no room for environments so named. */
const RESERVED_NAMES = ['lib', 'meta', 'watch'];

const NO_ENVIRONMENT_WORDS = ['secret', 'secrets', 'example', 'sample', 'template', 'enc', 'sops', 'dec'];

const MAX_EXTENDS = 100;

/** Why `name` cannot name an environment, if it cannot. */
export function environmentNameFault(name: string): string | undefined {
  if (RESERVED_NAMES.includes(name)) return `'${name}' is reserved and cannot name an environment`;
  if (isPortableName(name)) return undefined;
  return `'${name}' cannot name an environment: it must suit a folder, with letters, digits, '-', '_' and '.'`;
}

/** Whether a name that was found in a file's name may be taken for an environment. `values-example.yaml` names none. */
export function canGuessEnvironment(name: string): boolean {
  return !environmentNameFault(name) && !wordsOf(name).some((word) => NO_ENVIRONMENT_WORDS.includes(word));
}

export function readEnvironmentName(name: string, node: SettingsNode): string {
  const fault = environmentNameFault(name);
  return fault ? node.fail(fault) : name;
}

export function readEnvironments(node: SettingsNode): Map<string, Environment> {
  const declared = node.entries();
  const byFolder = new Map<string, string>();
  for (const [name, entry] of declared) {
    const twin = byFolder.get(name.toLowerCase());
    if (twin)
      entry.fail(`environments '${twin}' and '${name}' differ only in case, so their folders would collide`);
    byFolder.set(readEnvironmentName(name, entry).toLowerCase(), name);
  }

  function resolve(name: string, entry: SettingsNode, extendedBy: readonly string[]): Environment {
    const fields = entry.fields(ENVIRONMENT_KEYS);
    const base = fields.extends && resolveBase(fields.extends, [...extendedBy, name]);
    return {
      name,
      chain: [...(base?.chain ?? []), name],
      namespace: fields.namespace?.pattern() ?? base?.namespace,
      kubeVersion: fields.kubeVersion ? readKubeVersion(fields.kubeVersion) : base?.kubeVersion,
      apiVersions: fields.apiVersions?.texts() ?? base?.apiVersions,
      // It is not inherited: two environments on one cluster could not be told apart.
      cluster: fields.cluster && readCluster(fields.cluster, name),
      set: [...(base?.set ?? []), ...readSetValues(fields.set)],
      ...readApps(fields.apps, name, base),
    };
  }

  function resolveBase(reference: SettingsNode, path: readonly string[]): Environment {
    const name = reference.text();
    if (path.includes(name))
      reference.fail(`environments extend each other: ${[...path, name].join(' -> ')}`);
    if (path.length > MAX_EXTENDS) reference.fail(`a chain of 'extends' is more than ${MAX_EXTENDS} long`);
    return resolve(
      name,
      declared.get(name) ?? failUnknownEnvironment(name, reference, [...declared.keys()]),
      path,
    );
  }

  return new Map([...declared].map(([name, entry]) => [name, resolve(name, entry, [])]));
}

export function failUnknownEnvironment(name: string, node: SettingsNode, known: readonly string[]): never {
  return node.fail(`unknown environment '${name}'`, knownNamesNotes(name, 'environments', known));
}

function readApps(
  node: SettingsNode | undefined,
  name: string,
  base?: Environment,
): Pick<Environment, 'hasApp' | 'appPatterns' | 'appsWithValuesFor'> {
  if (!node) {
    const { hasApp, appPatterns, appsWithValuesFor } = base ?? {};
    return { hasApp, appPatterns, appsWithValuesFor: appsWithValuesFor && [...appsWithValuesFor, name] };
  }
  if (node.isList || node.isEmpty) return { hasApp: nameSelector(node.texts()), appPatterns: node.items() };
  if (node.isMap || node.text() !== 'with-values') node.fail("'apps' must be a list, or with-values");
  return { appsWithValuesFor: [name] };
}

function readKubeVersion(node: SettingsNode): string {
  const version = node.text();
  return /^v?\d+(\.\d+)+/.test(version)
    ? version
    : node.fail("'kubeVersion' must be a version such as 1.33.0");
}

function readCluster(node: SettingsNode, environment: string): Cluster {
  const { name, server, labels, annotations } = node.fields(['name', 'server', 'labels', 'annotations']);
  const texts = (map?: SettingsNode): Record<string, string> =>
    Object.fromEntries([...(map?.entries() ?? [])].map(([key, value]) => [key, value.text()]));
  return {
    name: name?.text() ?? environment,
    server: server?.text(),
    labels: texts(labels),
    annotations: texts(annotations),
  };
}
