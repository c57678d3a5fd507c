import type { SetEntry, SetValue } from '@nx-manifests/workspace';

/** The flag of Helm's that gives a value of `set` its type. `fill` puts in `{app}` and `{env}`. */
export function setEntryOf({ key, value, location }: SetValue, fill: (text: string) => string): SetEntry {
  const entry = (flag: SetEntry['flag'], text: string): SetEntry => ({
    kind: 'set',
    flag,
    text: `${fill(key)}=${text}`,
    origin: { location },
  });
  if (typeof value === 'string') return entry('setString', fill(value).replace(/[\\,{]/g, '\\$&'));
  if (value === null || typeof value === 'boolean' || typeof value === 'bigint')
    return entry('set', String(value));
  return entry('setJson', fill(JSON.stringify(value)));
}
