import type { Code, FieldPath } from '@nx-manifests/core';
import type { Place } from '@nx-manifests/kubernetes';
import type { Keywords } from '../model/document';

/** An item that a file added to a named list, without a field that it needs. A later file may still set that. */
export interface IncompleteEntry {
  readonly path: FieldPath;
  /** What names the item in its list. */
  readonly key: string;
  readonly needs: string;
}

/** The file that is being merged over the result so far. Every `path` is a field path in that file. */
export interface MergeSource {
  /** Set for an EDN file. */
  readonly keywords?: Keywords;
  /** False for data that is no Kubernetes object, where a list's items say nothing about how it merges. */
  readonly isResource: boolean;
  readonly isPatch: boolean;
  warn(path: FieldPath, code: Code, message: string, note: string): void;
  fail(path: FieldPath, code: Code, message: string, notes?: string[]): never;
  /** The source text of the number, boolean or null at a path, such as `1.10`, if it is a literal. */
  typedText(path: FieldPath): string | undefined;
  /** The result of the expression at a path becomes text. */
  noticePrinted(path: FieldPath, value: unknown): void;
  noticeIncomplete(entry: IncompleteEntry): void;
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
  return { source: parent.source, place: parent.place?.list?.entry, parent, key };
}

export function pathOf({ parent, key }: Site): FieldPath {
  return parent && key !== undefined ? [...pathOf(parent), key] : [];
}
