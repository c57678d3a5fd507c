import type { Diagnostic } from '@nx-manifests/core';
import type { InlineEntry, SetEntry } from '@nx-manifests/workspace';
import { Skip, type Field } from '../declared/field';
import { titleOf } from './applied';
import type { Context } from './context';
import { partsOfAssignment, partsOfFile } from './secret-parts';
import { storeOf } from './stored-values';
import { inFluxOrder, jsonOf } from './target-paths';

export interface ReleaseValues {
  readonly entries: (InlineEntry | SetEntry)[];
  readonly warnings: Diagnostic[];
  readonly secrets: string[];
  /** The first object that a secret came from. */
  secretHolder?: string;
}

/** `valuesFrom` in its order, and then `values`. Some entries with a `targetPath` override `values`. */
export function readValues(context: Context, spec: Field): ReleaseValues {
  const inline = spec.get('values');
  const read: ReleaseValues = { entries: [], warnings: [], secrets: [] };
  const targeted = new Map<SetEntry, Field>();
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
    const entry: InlineEntry | SetEntry = path
      ? { kind: 'set', ...assignment(path, value.text, item.get('literal').flag()), origin }
      : { kind: 'inline', text: firstDocument(value.text), origin };
    read.entries.push(entry);
    if (entry.kind === 'set') targeted.set(entry, item.get('targetPath'));
    else if (/^(?!---\s*$)\s*[^\s#]/m.test(value.text.slice(entry.text.length))) {
      const message = `Flux reads only the first YAML document in '${key}' of the ${titleOf(found)}`;
      read.warnings.push({ code: 'ignored-field', message, location: origin.location });
    }
    if (value.secrets.length === 0) continue;
    read.secretHolder ??= titleOf(found);
    read.secrets.push(...value.secrets.flatMap(path ? partsOfAssignment : partsOfFile));
  }
  if (inline.keys().length === 0) return read;

  const own: InlineEntry = { kind: 'inline', text: jsonOf(inline.value!), origin: inline.origin() };
  const { entries, lost } = inFluxOrder(read.entries, own);
  for (const field of lost.map((entry) => targeted.get(entry)!)) {
    const message = `'${field.label}' has no effect, since Flux lets 'spec.values' override '${field.text()}'`;
    read.warnings.push({ code: 'ignored-field', message, location: field.location });
  }
  return { ...read, entries };
}

/** Helm's `-f` would merge all documents. */
function firstDocument(text: string): string {
  const start = /^(?:\s|#.*|%.*)*(?:---(?=\s|$))?/.exec(text)![0].length;
  const end = text.slice(start).search(/(?<=\n)---(\s|$)/);
  return end < 0 ? text : text.slice(0, start + end);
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
