import { describeType, scalarText, type Data, type FieldPath } from '@nx-manifests/core';
import { pathOf, type MergeSource, type Site } from './site';
import type { Value } from './value';

// Merges that follow the rules, but are seldom what their author meant.

const MAX_LISTED = 5;

export function warnOfTypeOverride(base: Data, over: Value, site: Site): void {
  const message = `${describeType(over)} overrides ${describeType(base)} at ${pathOf(site).join('.')}`;
  site.source?.warn(pathOf(site), 'type-override', message, 'if that is meant, mark the value with !replace');
}

/** Commenting out the only line under a key leaves a null, which deletes all that the key held. */
export function warnIfBlank(deleted: Data | undefined, site: Site): void {
  if (typeof deleted !== 'object' || deleted === null) return;
  const path = pathOf(site);
  if (site.source?.typedText(path) !== '') return;
  const keys = deleted instanceof Map ? [...deleted.keys()] : [];
  const listed = keys.length > MAX_LISTED ? [...keys.slice(0, MAX_LISTED), '…'] : keys;
  const what = `the ${deleted instanceof Map ? 'map' : 'list'} at ${path.join('.')}`;
  const contents = listed.length > 0 ? `, with ${listed.join(', ')}` : '';
  const message = `'${site.key}' has nothing after it, so it deletes ${what}${contents}`;
  site.source.warn(path, 'empty-key', message, 'remove the key, or write null if that is meant');
}

export function warnOfJoinedCommand(site: Site): void {
  const message = `${pathOf(site).join('.')} is appended to an earlier command, because lists concatenate`;
  const note = 'to run this command instead, mark it with !replace; to add arguments, use args';
  site.source?.warn(pathOf(site), 'joined-command', message, note);
}

/** `subject` names a number or boolean that becomes text. */
export function warnIfRespelt(value: Value, subject: string, path: FieldPath, source?: MergeSource): void {
  const typed = source?.typedText(path);
  if (typed === undefined) source?.noticePrinted(path, value);
  else if (typed !== scalarText(value)) {
    const message = `${subject} is read as ${describeType(value)}, which changes its text`;
    source?.warn(path, 'changed-text', message, 'put it in quotes to keep it as typed');
  }
}
