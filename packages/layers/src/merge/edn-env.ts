import type { Keywords } from '../model/document';
import type { NamedEntry } from './named-list';
import { entrySite, type Site } from './site';
import { Replacement, unmarked, type ValueMap } from './value';

/** In EDN, `{:db {:max-size 5}}` under `:env` is the variable `DB__MAX_SIZE`. */
export function flattenEnv(
  group: ValueMap,
  site: Site,
  keywords: Keywords,
  existingNames: readonly unknown[],
  prefix = '',
): NamedEntry[] {
  return [...group].flatMap(([key, value]) => {
    const name = prefix + envWord(key, keywords);
    const at = entrySite(site, key);
    const inner = unmarked(value);
    // Deleting or replacing the group `:db` deletes every existing `DB__…` variable.
    const cleared = (inner === null || value instanceof Replacement ? existingNames : [])
      .filter((other): other is string => typeof other === 'string' && other.startsWith(`${name}__`))
      .map((other) => ({ name: other, value: null, at }));
    const isGroup = inner instanceof Map && !inner.has('valueFrom');
    const entries = isGroup
      ? flattenEnv(inner, at, keywords, existingNames, `${name}__`)
      : [{ name, value, at }];
    return [...cleared, ...entries];
  });
}

/** The keyword `:max-size` becomes `MAX_SIZE`. Strings and symbols are not changed. */
export function envWord(key: string, keywords: Keywords): string {
  return keywords.get(key)?.replaceAll('-', '_').toUpperCase() ?? key;
}
