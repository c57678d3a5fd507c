import type { Code, FieldPath } from '@nx-manifests/core';
import type { Keywords } from '../model/document';
import type { Place } from './places';

/** The file that is being merged over the result so far. Every `path` is a field path in that file. */
export interface MergeSource {
  /** Set for an EDN file. */
  readonly keywords?: Keywords;
  warn(path: FieldPath, code: Code, message: string, note: string): void;
  fail(path: FieldPath, code: Code, message: string): never;
  /** The source text of the number or boolean at a path, such as `1.10`, if it is a literal. */
  typedText(path: FieldPath): string | undefined;
}

/** The field that a merge is visiting. */
export interface Site {
  readonly source?: MergeSource;
  readonly place?: Place;
  readonly parent?: Site;
  readonly key?: string | number;
}

export function fieldSite(parent: Site, key: string): Site {
  return { source: parent.source, place: parent.place?.fields.get(key), parent, key };
}

export function entrySite(parent: Site, key: string | number): Site {
  return { source: parent.source, place: parent.place && { fields: parent.place.fields }, parent, key };
}

export function pathOf({ parent, key }: Site): FieldPath {
  return parent && key !== undefined ? [...pathOf(parent), key] : [];
}
