import { UsageError, type Data } from '@nx-manifests/core';

/** A map's key, or a list's item by its index, its name or `field=value`. */
export type Step = string | number;

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'`;
const STEP = new RegExp(String.raw`\.?(?:\[(${QUOTED}|[^\]]+)\]|(${QUOTED})|((?:[^.[\\]|\\.)+))`, 'ys');

/** Reads `a.b[0].c`. A key with dots may be written `a["b.c"]`, `a."b.c"` or `a.b\.c`. */
export function parsePath(text: string): Step[] {
  const steps: Step[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < text.length;) {
    const [, bracketed, quoted, bare] = STEP.exec(text) ?? failToRead(text);
    const word = bracketed ?? quoted ?? '';
    if (bare !== undefined) steps.push(bare.replace(/\\(.)/gs, '$1'));
    else if (/^\d+$/.test(word)) steps.push(Number(word));
    else if (word.startsWith('"')) steps.push(word.slice(1, -1).replace(/\\(.)/gs, '$1'));
    else steps.push(word.replace(/^'(.*)'$/s, '$1'));
  }
  return steps;
}

function failToRead(text: string): never {
  const notes = ['paths look like image.tag, ports[0].name, env[HOME] or labels["example.com/team"]'];
  throw new UsageError({ code: 'invalid-path', message: `cannot read the path '${text}'`, notes });
}

export function withKey(path: string, key: string): string {
  if (!/^[\w*-]+$/.test(key)) return `${path}[${JSON.stringify(key)}]`;
  return path === '' ? key : `${path}.${key}`;
}

export function withItem(path: string, item: Step): string {
  const isPlain = typeof item === 'number' || /^(?!\d+$)[^\s"'[\]]+$/.test(item);
  return `${path}[${isPlain ? item : JSON.stringify(item)}]`;
}

export function formatPath(steps: readonly Step[]): string {
  return steps.reduce<string>(
    (path, step) => (typeof step === 'number' ? withItem(path, step) : withKey(path, step)),
    '',
  );
}

/** -1 if the list has no such item. */
export function indexIn(list: readonly Data[], step: Step): number {
  if (typeof step === 'number') return step < list.length ? step : -1;
  const find = (field: string, value: string): number =>
    list.findIndex((item) => item instanceof Map && item.has(field) && String(item.get(field)) === value);
  const named = find('name', step);
  if (named >= 0) return named;
  if (/^\d+$/.test(step)) return indexIn(list, Number(step));
  const [, field, value = ''] = /^(\w+)=(.*)$/s.exec(step) ?? [];
  return field ? find(field, value) : -1;
}

export function childOf(data: Data | undefined, step: Step): Data | undefined {
  if (Array.isArray(data)) return data[indexIn(data, step)];
  return data instanceof Map ? data.get(String(step)) : undefined;
}

export function dataAt(data: Data | undefined, steps: readonly Step[]): Data | undefined {
  return steps.reduce(childOf, data);
}

/** Names of list items become indexes, since the name itself may be masked or changed. */
export function withIndexes(data: Data, path: readonly Step[]): Step[] {
  return path.map((step, depth) => {
    const parent = dataAt(data, path.slice(0, depth));
    return Array.isArray(parent) && indexIn(parent, step) >= 0 ? indexIn(parent, step) : step;
  });
}
