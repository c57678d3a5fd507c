import { knownNamesNotes, WARNING_CODES } from '@nx-manifests/core';
import type { SettingsNode } from './settings-node';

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
