import { childPath, isPortableName, type FileSystem } from '@nx-manifests/core';
import { readEnvironmentName } from './environment-settings';
import { INCLUSION_KEYS, readInclusions, type Inclusions } from './inclusions';
import { SETTINGS_FILE, SettingsNode } from './settings-node';
import { readWarningLevels, type WarningLevels } from './warning-levels';

export interface ProjectSettings {
  readonly name?: string;
  /** The folder of a chartless app's chart, relative to the app. */
  readonly chart?: { readonly path: string; readonly node: SettingsNode };
  readonly render?: boolean;
  readonly releaseName?: string;
  readonly namespace?: string;
  readonly environments?: ReadonlyMap<string, SettingsNode>;
  readonly engine?: 'builtin' | 'helm';
  readonly inclusions?: Partial<Inclusions>;
  readonly warnings?: WarningLevels;
  /** Where each setting is written. */
  readonly nodes?: Fields<typeof PROJECT_KEYS>;
}

export const PROJECT_ONLY_KEYS = ['name', 'chart', 'render', 'releaseName', 'namespace', 'engine'] as const;
export const PROJECT_KEYS = [...PROJECT_ONLY_KEYS, 'environments', 'warnings', ...INCLUSION_KEYS] as const;

type Fields<Keys extends readonly string[]> = Partial<Record<Keys[number], SettingsNode>>;

export function readProjectSettings(files: FileSystem, directory: string): ProjectSettings {
  const fields = SettingsNode.read(files, childPath(directory, SETTINGS_FILE))?.fields(PROJECT_KEYS);
  return fields ? projectSettingsOf(fields) : {};
}

export function projectSettingsOf(fields: Fields<typeof PROJECT_KEYS>): ProjectSettings {
  const environments = fields.environments?.items();
  return {
    name: fields.name && readName(fields.name),
    chart: fields.chart && { path: fields.chart.text().replaceAll('\\', '/'), node: fields.chart },
    render: fields.render?.flag(),
    releaseName: fields.releaseName?.pattern(),
    namespace: fields.namespace?.pattern(),
    environments:
      environments && new Map(environments.map((item) => [readEnvironmentName(item.text(), item), item])),
    engine: fields.engine && readEngine(fields.engine),
    inclusions: readInclusions(fields),
    warnings: readWarningLevels(fields.warnings),
    nodes: fields,
  };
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
