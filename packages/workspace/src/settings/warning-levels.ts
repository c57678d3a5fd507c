import { knownNamesNotes } from '../suggest';
import type { SettingsNode } from './settings-node';

/** The codes that `warnings` can set. docs/warnings.md describes each. */
export const WARNING_CODES = [
  'changed-text',
  'conflicting-define',
  'dependency-version',
  'duplicate-resource',
  'format-error',
  'hook-on-deploy',
  'ignored-text',
  'incomplete-resource',
  'misplaced-values',
  'no-break-space',
  'packaged-layers',
  'remote-schema',
  'repeated-key',
  'repeated-name',
  'respelt-number',
  'target-options',
  'type-override',
  'undeclared-archive',
  'unknown-hook',
  'unmatched-app',
  'unmatched-pattern',
  'unread-values',
  'unstable-output',
  'unused-setting',
] as const;

export type WarningLevel = 'off' | 'warn' | 'error';
export type WarningLevels = ReadonlyMap<string, WarningLevel>;

const LEVELS = new Map<string, WarningLevel>([
  ['off', 'off'],
  // A formatter that follows YAML 1.1 rewrites `off` as `false`.
  ['false', 'off'],
  ['warn', 'warn'],
  ['warning', 'warn'],
  ['error', 'error'],
]);

export function readWarningLevels(node: SettingsNode | undefined): WarningLevels {
  return new Map(
    [...(node?.entries() ?? [])].map(([code, entry]) => {
      if (!(WARNING_CODES as readonly string[]).includes(code)) {
        entry.fail(`unknown warning '${code}'`, knownNamesNotes(code, 'warnings', WARNING_CODES));
      }
      const level = LEVELS.get(entry.text().toLowerCase());
      return [code, level ?? entry.fail(`'warnings.${code}' must be off, warn or error`)];
    }),
  );
}
