import { describeType, fieldAt, type DataMap } from '@nx-manifests/core';
import { LayerError } from '../error';
import { locationOf } from '../model/position';
import type { Stack } from '../plan/parents';
import type { Step } from './stack';

/** A resource while documents and patches work on it. */
export interface Resource {
  data: DataMap;
  readonly source: string;
  readonly index?: number;
  readonly steps: Step[];
  /** Set once a patch with `$delete` has matched it. */
  isDeleted?: boolean;
}

const IDENTITY = [['apiVersion'], ['kind'], ['metadata', 'name']];

/**
 * Checks that a resource has `apiVersion`, `kind` and a name.
 * For a patch, `before` is its target, and only the fields that the target had are required.
 */
export function requireIdentity(data: DataMap, { family, layers }: Stack, before?: DataMap): void {
  const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
  const faults = IDENTITY.filter((path) => !isText(fieldAt(data, ...path)))
    .filter((path) => !before || isText(fieldAt(before, ...path)))
    .filter((path) => path.length === 1 || !isText(fieldAt(data, 'metadata', 'generateName')));
  const [first] = faults;
  if (!first) return;
  const found = fieldAt(data, ...first);
  const files = layers.map(({ document }) => document.at.file.path);
  const at = family.members[0]?.document.at;
  throw new LayerError({
    code: 'incomplete-resource',
    message:
      found === undefined || found === ''
        ? `the resource has no ${faults.map((path) => path.join('.')).join(' and no ')}`
        : `the resource's ${first.join('.')} must be a string, but it is ${describeType(found)}`,
    location: at && locationOf(at),
    notes: [
      `it was merged from ${files.join(', ')}`,
      ...(data.has('kind') || before
        ? []
        : ["to change another resource, use its document's file name, or add $patch: {kind, name}"]),
    ],
  });
}
