import { knownNamesNotes, WARNING_CODES, type Code } from '@nx-manifests/core';
import type { SettingsNode } from './settings-node';

export type WarningLevel = 'off' | 'warn' | 'error';
export type WarningLevels = Readonly<Partial<Record<Code, WarningLevel>>>;

const LEVELS = new Map<string, WarningLevel>([
  ['off', 'off'],
  // A formatter that follows YAML 1.1 rewrites `off` as `false`.
  ['false', 'off'],
  ['warn', 'warn'],
  ['warning', 'warn'],
  ['error', 'error'],
]);

export function readWarningLevels(node: SettingsNode | undefined): WarningLevels {
  return Object.fromEntries(
    [...(node?.entries() ?? [])].map(([code, entry]) => {
      if (!(WARNING_CODES as readonly string[]).includes(code)) {
        entry.fail(`unknown warning '${code}'`, knownNamesNotes(code, 'warnings', WARNING_CODES));
      }
      const level = LEVELS.get(entry.text().toLowerCase());
      return [code, level ?? entry.fail(`'warnings.${code}' must be off, warn or error`)];
    }),
  );
}
