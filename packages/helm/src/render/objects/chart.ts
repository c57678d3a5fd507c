import {
  STRING_MAP,
  toBytes,
  TypedMap,
  type ByteString,
  type Dict,
  type Value,
} from '@nx-manifests/gotemplate';
import { importPaths } from '../../chart/dependency';
import type { ChartDependency } from '../../chart/metadata';
import type { ChartNode } from '../../chart/tree';

export function dictOf(members: Readonly<Record<string, Value>>): Dict {
  const dict: Dict = new Map();
  for (const name in members) dict.set(name, members[name]);
  return dict;
}

function text(value = ''): ByteString {
  return toBytes(value);
}

function stringMap(members: Readonly<Record<string, string>> | undefined): TypedMap {
  const entries = Object.entries(members ?? {}).map(([key, value]) => [text(key), text(value)] as const);
  return new TypedMap(STRING_MAP, entries, members === undefined);
}

/** `.Chart`, which in Helm 4 is a map that templates may change. */
export function chartObject({ chart: { metadata }, name, dependencies }: ChartNode, isRoot: boolean): Dict {
  return dictOf({
    Name: name,
    Version: text(metadata.version),
    AppVersion: text(metadata.appVersion),
    APIVersion: text(metadata.apiVersion),
    KubeVersion: text(metadata.kubeVersion),
    Type: text(metadata.type),
    Description: text(metadata.description),
    Home: text(metadata.home),
    Icon: text(metadata.icon),
    Condition: text(metadata.condition),
    Tags: text(metadata.tags),
    Deprecated: metadata.deprecated,
    Keywords: metadata.keywords.map(text),
    Sources: metadata.sources.map(text),
    Maintainers: metadata.maintainers.map(({ name, email, url }) =>
      dictOf({ Name: text(name), Email: text(email), URL: text(url) }),
    ),
    Annotations: stringMap(metadata.annotations),
    Dependencies: dependencies.map(dependencyObject),
    IsRoot: isRoot,
  });
}

function dependencyObject(dependency: ChartDependency): Dict {
  return dictOf({
    Name: text(dependency.name),
    Version: text(dependency.version),
    Repository: text(dependency.repository),
    Alias: text(dependency.alias),
    Condition: text(dependency.condition),
    Tags: dependency.tags.map(text),
    Enabled: dependency.enabled,
    ImportValues: importPaths(dependency).map(stringMap),
  });
}

export function releaseObject(releaseName: string, namespace: string, isUpgrade = false): Dict {
  return dictOf({
    Name: text(releaseName),
    Namespace: text(namespace),
    IsInstall: !isUpgrade,
    IsUpgrade: isUpgrade,
    Revision: 1n,
    Service: 'Helm',
  });
}
