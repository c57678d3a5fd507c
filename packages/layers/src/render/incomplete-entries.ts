import { fieldAt } from '@nx-manifests/core';
import { valueAt } from './origins';
import type { Resource } from './resource';
import { titleOf } from './selector';

/** Warns of each item that a file added to a named list, and that no later file completed. */
export function warnOfIncompleteEntries({ data, steps }: Resource): void {
  for (const { source, incomplete } of steps) {
    for (const { path, key, needs } of incomplete) {
      const item = valueAt(data, [...path.slice(0, -1), key]);
      if (item === undefined || fieldAt(item, needs) !== undefined) continue;
      const message = `${titleOf(data)} has no '${key}' in ${path.at(-2)}, so one is added, with no ${needs}`;
      const note = "to change the entries that are there and add none, write '*' as the name";
      source.warn(path, 'incomplete-entry', message, note);
    }
  }
}
