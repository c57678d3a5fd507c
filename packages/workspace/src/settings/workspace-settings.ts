import { DiagnosticError, joinPath, leadsOutside, type SourceLocation } from '@nx-manifests/core';
import type { WorkspaceFiles } from '../files/workspace-files';
import { readEnvironments, type Environment } from './environment-settings';
import { INCLUSION_KEYS, readInclusions, type Inclusions } from './inclusions';
import { readMirrors, type Mirror } from './mirrors';
import { PROJECT_ONLY_KEYS, projectSettingsOf, type ProjectSettings } from './project-settings';
import { readRootSettings, type RootSettings } from './release-roots';
import { SETTINGS_FILE, SettingsNode } from './settings-node';
import { DEFAULT_VALUES_PATTERNS, readValuesPattern, type ValuesPattern } from './values-pattern';
import { readWarningLevels, type WarningLevels } from './warning-levels';

export interface WorkspaceSettings {
  readonly output: string;
  readonly exclude: readonly string[];
  /** Where each entry of `exclude` is written. */
  readonly excludeNodes: readonly SettingsNode[];
  readonly linkWorkspaceCharts: boolean;
  /** Absent where each app's environments follow from its files. */
  readonly environments?: ReadonlyMap<string, Environment>;
  readonly values: readonly ValuesPattern[];
  readonly releases: readonly RootSettings[];
  readonly mirrors: readonly Mirror[];
  readonly inclusions: Inclusions;
  readonly warnings: WarningLevels;
  /** Globs that add to the files that are secret by name, and after `!` take from them. */
  readonly secrets: readonly string[];
  /** The files and folders with schemas for `validate`. A path may hold `{env}`. */
  readonly schemas: readonly { readonly path: string; readonly location: SourceLocation }[];
  /** Where the root is itself a chart, the one file holds that project's settings too. */
  readonly rootProject: ProjectSettings;
}

export const WORKSPACE_KEYS = [
  'output',
  'exclude',
  'linkWorkspaceCharts',
  'environments',
  'values',
  'releases',
  'mirrors',
  'schemas',
  'secrets',
  'warnings',
  ...INCLUSION_KEYS,
] as const;

export function readWorkspaceSettings(files: WorkspaceFiles): WorkspaceSettings {
  refuseMisnamedSettings(files.list('.') ?? [], '.');
  const keys = files.isFile('Chart.yaml') ? [...WORKSPACE_KEYS, ...PROJECT_ONLY_KEYS] : WORKSPACE_KEYS;
  const { environments, ...fields } = SettingsNode.read(files, SETTINGS_FILE)?.fields(keys) ?? {};
  const declared = environments && readEnvironments(environments);
  return {
    output: fields.output ? readOutput(fields.output) : 'dist/manifests',
    exclude: fields.exclude?.texts().map((glob) => glob.replace(/^\.?\/|\/$/g, '')) ?? [],
    excludeNodes: fields.exclude?.items() ?? [],
    linkWorkspaceCharts: fields.linkWorkspaceCharts?.flag() ?? false,
    environments: declared?.size ? declared : undefined,
    values: fields.values?.items().map((node) => readValuesPattern(node)) ?? DEFAULT_VALUES_PATTERNS,
    releases: fields.releases?.items().map(readRootSettings) ?? [],
    mirrors: readMirrors(fields.mirrors),
    inclusions: { includeCrds: true, includeTests: false, ...readInclusions(fields) },
    warnings: readWarningLevels(fields.warnings),
    secrets: fields.secrets?.texts().map(anchoredGlob) ?? [],
    schemas:
      fields.schemas
        ?.items()
        .map((node) => ({ path: joinPath('.', node.text()), location: node.location })) ?? [],
    rootProject: projectSettingsOf({ ...fields, values: undefined }),
  };
}

/** Settings under a near name would otherwise be passed over in silence. */
export function refuseMisnamedSettings(entries: readonly { name: string }[], directory: string): void {
  const misnamed = entries.find(({ name }) => name !== SETTINGS_FILE && /^nx-manifests\.ya?ml$/i.test(name));
  if (!misnamed) return;
  throw new DiagnosticError({
    code: 'settings',
    message: `the settings file must be named ${SETTINGS_FILE}`,
    location: { file: joinPath(directory, misnamed.name) },
  });
}

function readOutput(node: SettingsNode): string {
  const output = joinPath('.', node.text().replaceAll('\\', '/'));
  if (output === '.' || leadsOutside(output) || /^[a-z]:|^\.git(\/|$)/i.test(output)) {
    node.fail("'output' must be a folder of its own inside the workspace");
  }
  return output;
}

/** As in `.gitignore`: a name without a slash matches in any folder, and a closing slash means all below. */
function anchoredGlob(written: string): string {
  const [, negation = '', glob = ''] = /^(!?)(.*)$/s.exec(written.replace(/\/$/, '/**'))!;
  const isName = !written.replace(/\/$/, '').includes('/');
  return negation + (isName ? `**/${glob}` : glob.replace(/^(\{workspaceRoot\}|\.)?\//, ''));
}
