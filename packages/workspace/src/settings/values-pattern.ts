import type { SettingsNode } from './settings-node';

/** Where an environment's values lie. `path` may hold `{env}` and `{app}`. */
export interface ValuesPattern {
  readonly base: 'workspace' | 'project';
  readonly path: string;
  /** Where it is written. The default patterns have none. */
  readonly node?: SettingsNode;
}

export const DEFAULT_VALUES_PATTERNS: readonly ValuesPattern[] = [
  { base: 'workspace', path: 'env/{env}/values.yaml' },
  { base: 'project', path: 'values-{env}.yaml' },
  { base: 'project', path: 'values.{env}.yaml' },
  { base: 'project', path: 'env/{env}/values.yaml' },
  { base: 'project', path: 'env/{env}/secrets.yaml' },
];

const BASE = /^\{(workspaceRoot|projectRoot)\}[/\\]/;

export function readValuesPattern(node: SettingsNode, subject = 'a values pattern'): ValuesPattern {
  const written = node.pattern(BASE).replaceAll('\\', '/');
  const path = written.replace(BASE, '');
  if (/[*?]/.test(path)) node.fail(`${subject} names one file; wildcards would leave their order open`);
  if (/^(\/|[a-z]:)/i.test(path)) node.fail(`${subject} is relative to the project or to {workspaceRoot}`);
  return { base: written.startsWith('{workspaceRoot}/') ? 'workspace' : 'project', path, node };
}
