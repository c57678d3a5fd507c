import { childPath, isPortableName, type FileSystem } from '@nx-manifests/core';
import { readEnvironmentName } from './environment-settings';
import { INCLUSION_KEYS, readInclusions, type Inclusions } from './inclusions';
import { readSetValues, type SetValue } from './set-values';
import { SETTINGS_FILE, SettingsNode } from './settings-node';
import {
  readChartSetting,
  readListedPath,
  readListedValues,
  readVersion,
  type ChartSetting,
  type ListedPath,
} from './source-settings';
import { readWarningLevels, type WarningLevels } from './warning-levels';

/** What a project sets for all of its environments, or for one. */
export interface ReleaseSettings {
  readonly releaseName?: string;
  readonly namespace?: string;
  readonly values?: readonly ListedPath[];
  readonly set?: readonly SetValue[];
}

/** An entry of a project's `environments`. */
export interface ProjectEnvironment extends ReleaseSettings {
  readonly version?: string;
  readonly node: SettingsNode;
  readonly nodes: Fields<typeof PROJECT_ENVIRONMENT_KEYS>;
}

export interface ProjectSettings extends ReleaseSettings {
  readonly name?: string;
  /** The chart of a chartless app. */
  readonly chart?: ChartSetting;
  /** The folder that `kustomize` or `directory` names. */
  readonly manifests?: ListedPath & { readonly engine: 'kustomize' | 'directory' };
  readonly render?: boolean;
  readonly environments?: ReadonlyMap<string, ProjectEnvironment>;
  readonly engine?: 'builtin' | 'helm';
  readonly inclusions?: Partial<Inclusions>;
  readonly warnings?: WarningLevels;
  /** Where each setting is written. */
  readonly nodes?: Fields<typeof PROJECT_KEYS>;
}

export const PROJECT_ONLY_KEYS = [
  'name',
  'chart',
  'kustomize',
  'directory',
  'render',
  'releaseName',
  'namespace',
  'set',
  'engine',
] as const;
export const PROJECT_KEYS = [
  ...PROJECT_ONLY_KEYS,
  'environments',
  'values',
  'warnings',
  ...INCLUSION_KEYS,
] as const;
export const PROJECT_ENVIRONMENT_KEYS = ['version', 'releaseName', 'namespace', 'values', 'set'] as const;

type Fields<Keys extends readonly string[]> = Partial<Record<Keys[number], SettingsNode>>;

export function readProjectSettings(files: FileSystem, directory: string): ProjectSettings {
  const fields = SettingsNode.read(files, childPath(directory, SETTINGS_FILE))?.fields(PROJECT_KEYS);
  return fields ? projectSettingsOf(fields) : {};
}

export function projectSettingsOf(fields: Fields<typeof PROJECT_KEYS>): ProjectSettings {
  const engine = fields.kustomize ? 'kustomize' : 'directory';
  const manifests = fields[engine];
  return {
    name: fields.name && readName(fields.name),
    chart: fields.chart && readChartSetting(fields.chart),
    manifests: manifests && { ...readListedPath(manifests), engine },
    render: fields.render?.flag(),
    ...releaseSettingsOf(fields),
    environments: fields.environments && readProjectEnvironments(fields.environments),
    engine: fields.engine && readEngine(fields.engine),
    inclusions: readInclusions(fields),
    warnings: readWarningLevels(fields.warnings),
    nodes: fields,
  };
}

function releaseSettingsOf(fields: Fields<typeof PROJECT_ENVIRONMENT_KEYS>): ReleaseSettings {
  return {
    releaseName: fields.releaseName?.pattern(),
    namespace: fields.namespace?.pattern(),
    values: readListedValues(fields.values),
    set: readSetValues(fields.set),
  };
}

function readProjectEnvironments(list: SettingsNode): Map<string, ProjectEnvironment> {
  const entries = list.isMap ? [...list.entries()] : list.items().map((item) => [item.text(), item] as const);
  return new Map(
    entries.map(([name, node]) => {
      const nodes = list.isMap ? node.fields(PROJECT_ENVIRONMENT_KEYS) : {};
      const version = nodes.version && readVersion(nodes.version);
      return [readEnvironmentName(name, node), { ...releaseSettingsOf(nodes), version, node, nodes }];
    }),
  );
}

function readName(node: SettingsNode): string {
  return isPortableName(node.text())
    ? node.text()
    : node.fail("'name' must suit a folder, with letters, digits, '-', '_' and '.'");
}

function readEngine(node: SettingsNode): ProjectSettings['engine'] {
  const engine = node.text();
  return engine === 'helm' || engine === 'builtin' ? engine : node.fail("'engine' must be helm or builtin");
}
