import { fingerprint, unlessFaulty, type Data } from '@nx-manifests/core';
import { parseValues } from '@nx-manifests/helm';
import { toDataMap, type SetEntry, type ValuesEntry } from '@nx-manifests/workspace';
import { Skip, type Field } from '../declared/field';
import { titleOf } from './applied';
import type { Context } from './context';
import { storeOf } from './stored-values';

export interface ReleaseValues {
  readonly entries: ValuesEntry[];
  readonly secrets: string[];
  /** The first object that a secret came from. */
  secretHolder?: string;
}

/** `valuesFrom` in its order, and then `values`. An entry with a `targetPath` also overrides `values`. */
export function readValues(context: Context, spec: Field): ReleaseValues {
  const inline = spec.get('values');
  const read: ReleaseValues = { entries: [], secrets: [] };
  const targeted = new Map<ValuesEntry, string>();
  for (const item of spec.get('valuesFrom').items()) {
    item.allowOnly(['kind', 'name', 'valuesKey', 'targetPath', 'optional', 'literal']);
    const { values, found, lack } = storeOf(context, item);
    if (lack) throw new Skip(`it needs ${lack}`);
    const key = item.get('valuesKey').text() || 'values.yaml';
    const value = values.get(key)?.();
    if (!value || !found) {
      if (found && !item.get('optional').flag()) item.fail(`the ${titleOf(found)} has no key '${key}'`);
      continue;
    }
    context.unknowns.refuseIn(value.text);
    const path = item.get('targetPath').text();
    const origin = item.origin(item.get('name').text());
    const entry: ValuesEntry = path
      ? { kind: 'set', ...assignment(path, value.text, item.get('literal').flag()), origin }
      : { kind: 'inline', text: value.text, origin };
    read.entries.push(entry);
    if (path) targeted.set(entry, path);
    if (value.secrets.length === 0) continue;
    read.secretHolder ??= titleOf(found);
    read.secrets.push(
      ...value.secrets.flatMap((secret) => (path ? [secret, unquoted(secret)] : partsOf(secret))),
    );
  }
  if (inline.keys().length === 0) return read;

  // Those that reach into what `values` sets go after it, such as one for an item of its lists.
  const late = read.entries.filter(
    (entry) => targeted.has(entry) && overlaps(inline.value, targeted.get(entry)!),
  );
  const own: ValuesEntry = { kind: 'inline', text: jsonOf(inline.value!), origin: inline.origin() };
  return { ...read, entries: [...read.entries.filter((entry) => !late.includes(entry)), own, ...late] };
}

/** As `--set` reads it, or as `--set-string` does if it is in quotes. */
function assignment(path: string, value: string, isLiteral: boolean): Pick<SetEntry, 'flag' | 'text'> {
  if (isLiteral) return { flag: 'setString', text: `${path}=${value.replace(/[\\,[\]{}]/g, '\\$&')}` };
  const isQuoted = /^(["'])(.*\1)?$/s.test(value);
  return isQuoted
    ? { flag: 'setString', text: `${path}=${unquoted(value)}` }
    : { flag: 'set', text: `${path}=${value}` };
}

function unquoted(value: string): string {
  return value.replace(/^["']+|["']+$/g, '');
}

function overlaps(values: Data | undefined, path: string): boolean {
  let value = values;
  for (const step of path.split(/(?<!\\)\./)) {
    if (!(value instanceof Map)) break;
    value = value.get(step.replace(/(\[\d+\])+$/, '').replace(/\\(.)/g, '$1'));
  }
  return value !== undefined;
}

/** The values in a secret values file, or the text itself if it is no such file. */
function partsOf(secret: string): string[] {
  const textsIn = (data: Data): string[] => {
    if (data === null || typeof data === 'boolean') return [];
    return typeof data === 'object' ? [...data.values()].flatMap(textsIn) : [String(data)];
  };
  return unlessFaulty(() => textsIn(toDataMap(parseValues(Buffer.from(secret), '')))) ?? [secret];
}

/** With the characters escaped that YAML takes for line breaks or refuses. */
function jsonOf(values: Data): string {
  return fingerprint(values).replace(
    /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
