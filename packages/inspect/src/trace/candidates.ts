import { fingerprint, scalarText, type Data } from '@nx-manifests/core';
import type { Step } from '../compare/field-path';

/** A value that may have made a field. */
export interface Candidate {
  readonly path: readonly Step[];
  readonly value: Data;
  /** The part of the field's text that it would account for. Absent if it would account for the whole field. */
  readonly spelling?: string;
  /** How well its keys agree with the field's. */
  readonly likeness: number;
}

/** The values that a field equals, or whose text it holds, most likely first. `keys` is the field's path. */
export function candidatesFor(values: Data, field: Data, keys: readonly Step[]): Candidate[] {
  const text = scalarText(field);
  const print = fingerprint(field);
  const found: Candidate[] = [];

  function visit(value: Data, path: readonly Step[]): void {
    const own = scalarText(value);
    if (own === undefined) {
      if (value !== null && text === undefined && fingerprint(value) === print)
        found.push({ path, value, likeness: likenessOf(path, keys) });
      if (value instanceof Map || Array.isArray(value))
        for (const [key, inner] of value.entries()) visit(inner, [...path, key]);
    } else if (text !== undefined) {
      const spelling = spellingsOf(value, own).find((each) => (each ? text.includes(each) : text === ''));
      if (spelling === undefined) return;
      found.push({ path, value, likeness: likenessOf(path, keys), ...(spelling !== text && { spelling }) });
    }
  }

  visit(values, []);
  const length = ({ spelling }: Candidate): number => spelling?.length ?? Number.MAX_SAFE_INTEGER;
  return found.sort(
    (a, b) => length(b) - length(a) || b.likeness - a.likeness || a.path.length - b.path.length,
  );
}

/** How templates commonly write a value. */
function spellingsOf(value: Data, text: string): string[] {
  if (typeof value !== 'string') return [text];
  return [text, text.trim(), text.toLowerCase(), text.toUpperCase(), Buffer.from(text).toString('base64')];
}

/** Counts the value's keys that the field's path also has. The last keys count most. */
function likenessOf(path: readonly Step[], keys: readonly Step[]): number {
  const words = (steps: readonly Step[]): string[] =>
    steps.flatMap((step) => (typeof step === 'string' ? step.toLowerCase() : []));
  const [own, wanted] = [words(path), words(keys)];
  const isAlike = (a = '\0', b = '\n'): boolean => a.startsWith(b) || b.startsWith(a);
  const shared = own.filter((word) => wanted.some((other) => isAlike(word, other))).length;
  return shared + (isAlike(own.at(-1), wanted.at(-1)) ? 3 : 0);
}
