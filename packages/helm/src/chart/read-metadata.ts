import { childPath, type Diagnostic, type FileSystem, type SourceLocation } from '@nx-manifests/core';
import { HelmError } from '../error';
import { parseVersion } from '../semver';
import { Field } from './field';
import { checkFileSize } from './file';
import type { ChartDependency, ChartMaintainer, ChartMetadata } from './metadata';

/** The limit is low because parsed versions and ranges take many times their length in memory. */
const MAX_DEFINITION_MIB = 1;

export interface ChartDefinition {
  readonly metadata: ChartMetadata;
  spaceWarnings(): Diagnostic[];
  /** Where one of `metadata.dependencies` is declared. */
  locate(dependency: ChartDependency): SourceLocation;
}

/** Reads `Chart.yaml` and `requirements.yaml` alone, and checks them as Helm does. */
export function readChartMetadata(files: FileSystem, directory: string): ChartMetadata {
  return readDefinition(directory, (name) => {
    const path = childPath(directory, name);
    const content = files.read(path);
    return content && parseDefinitionFile(content, path);
  }).metadata;
}

export function parseDefinitionFile(content: Buffer, file: string): Field {
  checkFileSize(content.length, MAX_DEFINITION_MIB, file);
  return Field.parse(content, file);
}

export function readDefinition(path: string, open: (name: string) => Field | undefined): ChartDefinition {
  const chart = open('Chart.yaml');
  if (!chart) {
    const message = 'not a chart: there is no Chart.yaml';
    throw new HelmError({ code: 'missing-chart', message, location: { file: path } });
  }
  // Every key of requirements.yaml overrides the same key of Chart.yaml. Helm does this for any apiVersion.
  const requirements = open('requirements.yaml');
  const field = (name: string): Field => {
    const override = requirements?.get(name);
    return override?.value === undefined ? chart.get(name) : override;
  };
  const declared = field('dependencies');
  const metadata: ChartMetadata = {
    ...identityOf(field),
    ...descriptionOf(field),
    dependencies: dependenciesOf(declared),
    dependenciesFile: declared.value == null ? undefined : declared.file,
  };
  return {
    metadata,
    spaceWarnings: () => [chart, requirements].flatMap((file) => file?.spaceWarnings() ?? []),
    locate: (dependency) =>
      (declared.items()[metadata.dependencies.indexOf(dependency)] ?? declared).location(),
  };
}

type Fields = (name: string) => Field;
type Identity = Pick<ChartMetadata, 'apiVersion' | 'name' | 'version' | 'type'>;
type Description = Omit<ChartMetadata, keyof Identity | 'dependencies' | 'dependenciesFile'>;

function identityOf(field: Fields): Identity {
  const name = field('name').line();
  if (!name) throw field('name').error('is required');
  if (/^\.\.?$|\//.test(name)) throw field('name').error('must not be a path');
  const version = field('version').text();
  if (!version) throw field('version').error('is required');
  if (!parseVersion(version)) throw field('version').error('must be a version such as 1.2.3');
  const type = field('type').text() || undefined;
  if (type !== undefined && type !== 'application' && type !== 'library') {
    throw field('type').error("must be 'application' or 'library'");
  }
  return { apiVersion: field('apiVersion').text() || 'v1', name, version, type };
}

function descriptionOf(field: Fields): Description {
  const annotations = field('annotations');
  return {
    appVersion: field('appVersion').line(),
    kubeVersion: field('kubeVersion').line(),
    description: field('description').line(),
    home: field('home').line(),
    icon: field('icon').line(),
    condition: field('condition').line(),
    tags: field('tags').line(),
    deprecated: field('deprecated').flag(),
    keywords: linesOf(field('keywords')),
    sources: linesOf(field('sources')),
    maintainers: field('maintainers').items().map(maintainerOf),
    annotations:
      annotations.value == null
        ? undefined
        : Object.fromEntries(annotations.entries().map(([key, value]) => [key, value.text()])),
  };
}

function linesOf(list: Field): string[] {
  return list.items().map((item) => item.line() ?? '');
}

function maintainerOf(item: Field): ChartMaintainer {
  if (item.value == null) throw item.error('must not be empty');
  return { name: item.get('name').line(), email: item.get('email').line(), url: item.get('url').line() };
}

function dependenciesOf(list: Field): ChartDependency[] {
  const taken = new Set<string>();
  return list.items().map((item) => {
    const dependency = dependencyOf(item);
    const key = dependency.alias ?? dependency.name;
    if (taken.has(key)) throw item.error(`is a second dependency called '${key}'; give it another alias`);
    taken.add(key);
    return dependency;
  });
}

function dependencyOf(item: Field): ChartDependency {
  if (item.value == null) throw item.error('must not be empty');
  const alias = item.get('alias').text() || undefined;
  if (alias && !/^[\w-]+$/.test(alias)) {
    throw item.get('alias').error("may hold only letters, digits, '-' and '_'");
  }
  return {
    name: item.get('name').line() ?? '',
    version: item.get('version').line(),
    repository: item.get('repository').line(),
    alias,
    condition: item.get('condition').line(),
    tags: linesOf(item.get('tags')),
    enabled: item.get('enabled').flag(),
    importValues: item.get('import-values').items().flatMap(importOf),
  };
}

function importOf(item: Field): ChartDependency['importValues'] {
  if (typeof item.value === 'string') return [item.text()];
  if (!(item.value instanceof Map)) return [];
  // Helm formats a missing path with %v, and then uses the resulting text as the path.
  const pathOf = (field: Field): string => (field.value == null ? '<nil>' : field.text());
  return [{ child: pathOf(item.get('child')), parent: pathOf(item.get('parent')) }];
}
