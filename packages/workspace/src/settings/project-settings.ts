import type { FileSystem } from '@nx-manifests/helm';
import { childPath } from '../files/paths';
import { readEnvironmentName } from './environment-settings';
import { SETTINGS_FILE, SettingsNode } from './settings-node';

/** Which kinds of resource reach the output. A project's choice lies over the workspace's. */
export interface Inclusions {
  readonly includeCrds: boolean;
  readonly includeHooks: boolean;
  readonly includeTests: boolean;
}

export interface ProjectSettings {
  /** The folder of a chartless app's chart, relative to the app. */
  readonly chart?: { readonly path: string; readonly node: SettingsNode };
  readonly render?: boolean;
  readonly releaseName?: string;
  readonly namespace?: string;
  readonly environments?: ReadonlyMap<string, SettingsNode>;
  readonly engine?: 'builtin' | 'helm';
  readonly inclusions?: Partial<Inclusions>;
}

export const INCLUSION_KEYS = ['includeCrds', 'includeHooks', 'includeTests'] as const;
export const PROJECT_ONLY_KEYS = ['chart', 'render', 'releaseName', 'namespace', 'engine'] as const;
export const PROJECT_KEYS = [...PROJECT_ONLY_KEYS, 'environments', ...INCLUSION_KEYS] as const;

type Fields<Keys extends readonly string[]> = Partial<Record<Keys[number], SettingsNode>>;

export function readProjectSettings(files: FileSystem, directory: string): ProjectSettings {
  const fields = SettingsNode.read(files, childPath(directory, SETTINGS_FILE))?.fields(PROJECT_KEYS);
  return fields ? projectSettingsOf(fields) : {};
}

export function projectSettingsOf(fields: Fields<typeof PROJECT_KEYS>): ProjectSettings {
  const environments = fields.environments?.items();
  return {
    chart: fields.chart && { path: fields.chart.text().replaceAll('\\', '/'), node: fields.chart },
    render: fields.render?.flag(),
    releaseName: fields.releaseName?.pattern(),
    namespace: fields.namespace?.pattern(),
    environments:
      environments && new Map(environments.map((item) => [readEnvironmentName(item.text(), item), item])),
    engine: fields.engine && readEngine(fields.engine),
    inclusions: inclusionsOf(fields),
  };
}

export function inclusionsOf(fields: Fields<typeof INCLUSION_KEYS>): Partial<Inclusions> {
  return Object.fromEntries(
    INCLUSION_KEYS.flatMap((key) => (fields[key] ? [[key, fields[key].flag()]] : [])),
  );
}

function readEngine(node: SettingsNode): ProjectSettings['engine'] {
  const engine = node.text();
  return engine === 'helm' || engine === 'builtin' ? engine : node.fail("'engine' must be helm or builtin");
}
