import type { Document } from '../source/document';
import { childNode, constantOf, type Node } from '../source/node';
import { errorAt } from '../source/position';
import { stringifyResource } from '../yaml/write';
import type { ParentFinder } from './parents';

/** The documents, from files of one name, that merge into one resource or patch; lowest first. */
export type Group = Document[];

/** Lays the documents of a file over the groups that lower files of the same name have started. */
export function overlay(
  groups: readonly Group[],
  documents: readonly Document[],
  finder: ParentFinder,
): Group[] {
  const result = groups.map((group) => [...group]);
  const lower = [...result];
  documents.forEach((document, index) => {
    const atSamePlace = lower.length === documents.length ? lower[index] : undefined;
    const group = lower.length === 0 ? undefined : partner(document, lower, atSamePlace, finder);
    if (group) group.push(document);
    else result.push([document]);
  });
  return result;
}

/** The group that a document merges into, or nothing if it stands alone. A guess could corrupt a resource. */
function partner(
  document: Document,
  groups: Group[],
  atSamePlace: Group | undefined,
  finder: ParentFinder,
): Group | undefined {
  if (document.selector) {
    const selector = selectorText(document);
    return groups.find(([first]) => selector !== undefined && first && selectorText(first) === selector);
  }
  if (atSamePlace && groups.length === 1) return atSamePlace;
  const stated = (group: Group, ...path: string[]): unknown =>
    finder
      .stack(group)
      .layers.map((layer) => path.reduce<Node | undefined>(childNode, layer.document.body))
      .map((node) => node && (constantOf(node) ?? null))
      .findLast((value) => value !== undefined);
  const [kind, name] = [stated([document], 'kind'), stated([document], 'metadata', 'name')];
  // A name that comes from an expression may or may not be the same.
  const candidates = groups.filter((group) => {
    const [otherKind, otherName] = [stated(group, 'kind'), stated(group, 'metadata', 'name')];
    return (!kind || !otherKind || kind === otherKind) && (!name || !otherName || name === otherName);
  });
  if (candidates.length === 0 && kind) return undefined;
  if (candidates.length === 1 && (kind || name) && document.parents.length === 0) return candidates[0];
  if (atSamePlace && candidates.includes(atSamePlace)) return atSamePlace;
  throw errorAt(
    document.at,
    'ambiguous-document',
    `cannot tell which document of ${groups[0]?.[0]?.at.file.path} this one is merged over`,
    [
      'give it the kind and metadata.name of that document, or use $patch; put a new resource in a file of its own',
    ],
  );
}

function selectorText({ selector }: Document): string | undefined {
  const constant = selector && constantOf(selector);
  return constant === undefined ? undefined : stringifyResource(constant, { sortKeys: true });
}
