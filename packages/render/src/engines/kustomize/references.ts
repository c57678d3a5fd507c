import { scalarText, type FieldPath } from '@nx-manifests/core';
import { isFields, keysLike, type Fields } from './fields';

// What the fields of a kustomization refer to. Nothing here reads a file.

export interface Reference {
  /**
   * `resources` and `plugins` name a file or another kustomization's folder. `secret` is a file that a
   * secretGenerator reads.
   */
  readonly role: 'resources' | 'plugins' | 'file' | 'secret' | 'inline-plugins' | 'literal' | 'helm';
  /** The path as written, or the text itself where that stands in the kustomization. */
  readonly text: string;
  readonly field: FieldPath;
}

/** The role of the texts at each path of keys. Lists on the way are entered. */
type Roles = Readonly<Record<string, Reference['role']>>;

const CONFIG_MAP_SOURCES: Roles = { files: 'file', envs: 'file', env: 'file' };
const SECRET_SOURCES: Roles = { files: 'secret', envs: 'secret', env: 'secret', literals: 'literal' };

const KUSTOMIZATION: Roles = {
  resources: 'resources',
  bases: 'resources',
  components: 'resources',
  generators: 'plugins',
  transformers: 'plugins',
  validators: 'plugins',
  crds: 'file',
  configurations: 'file',
  'openapi.path': 'file',
  'patches.path': 'file',
  'patchesJson6902.path': 'file',
  patchesStrategicMerge: 'file',
  // Before version 5, `patches` could also list the files of strategic merge patches.
  patches: 'file',
  'replacements.path': 'file',
  ...below('configMapGenerator', CONFIG_MAP_SOURCES),
  ...below('secretGenerator', SECRET_SOURCES),
  'helmCharts.name': 'helm',
  'helmChartInflationGenerator.chartName': 'helm',
};

/** The built-in generators and transformers that read files, by their kind. */
const BUILT_INS = new Map<unknown, Roles>([
  ['ConfigMapGenerator', CONFIG_MAP_SOURCES],
  ['SecretGenerator', SECRET_SOURCES],
  ['PatchTransformer', { path: 'file' }],
  ['PatchJson6902Transformer', { path: 'file' }],
  ['PatchStrategicMergeTransformer', { paths: 'file' }],
  ['ReplacementTransformer', { 'replacements.path': 'file' }],
  ['ValueAddTransformer', { targetFilePath: 'file' }],
]);

const ADDRESS = /^(git::|gh:|[a-z][\w+.-]*:\/\/)/i;
const SHORT_GIT_ADDRESS = /^(github\.com[/:]|[a-z][\w.-]*@[^/:]+[/:])/i;

function below(key: string, roles: Roles): Roles {
  return Object.fromEntries(Object.entries(roles).map(([path, role]) => [`${key}.${path}`, role]));
}

export function referencesOfKustomization(fields: Fields): Reference[] {
  return referencesIn(fields, KUSTOMIZATION);
}

/** Undefined for a plugin that would run a program. */
export function referencesOfPlugin(config: Fields): Reference[] | undefined {
  const { apiVersion, kind } = config;
  if (apiVersion !== 'builtin' || kind === 'HelmChartInflationGenerator') return undefined;
  return referencesIn(config, BUILT_INS.get(kind) ?? {});
}

/** Whether Kustomize would download it. It tries `git@host/path` as a file first. */
export function isRemoteReference({ role, text }: Reference, isFile: boolean): boolean {
  return (
    ADDRESS.test(text) ||
    ((role === 'resources' || role === 'plugins') && !isFile && SHORT_GIT_ADDRESS.test(text))
  );
}

function referencesIn(fields: Fields, roles: Roles): Reference[] {
  return Object.entries(roles).flatMap(([path, role]) =>
    textsAt(fields, path.split('.'), []).flatMap(({ text, field }): Reference | [] => {
      if (role === 'literal')
        return { role, text: text.slice(text.indexOf('=') + 1).replace(/^(["'])(.*)\1$/s, '$2'), field };
      // `key=path` gives the file another name in the generated resource.
      if (path.endsWith('files')) return { role, text: text.slice(text.indexOf('=') + 1), field };
      const isInline = /(patchesStrategicMerge|paths)$/.test(path) || role === 'plugins';
      if (!isInline || !/\n|:\s|^\s*\{/.test(text)) return { role, text, field };
      return role === 'plugins' ? { role: 'inline-plugins', text, field } : [];
    }),
  );
}

function textsAt(value: unknown, keys: readonly string[], field: FieldPath): Omit<Reference, 'role'>[] {
  if (Array.isArray(value)) return value.flatMap((item, index) => textsAt(item, keys, [...field, index]));
  const [name, ...deeper] = keys;
  if (name === undefined) return scalarText(value) ? [{ text: String(value), field }] : [];
  if (!isFields(value)) return [];
  return keysLike(value, name).flatMap((key) => textsAt(value[key], deeper, [...field, key]));
}
