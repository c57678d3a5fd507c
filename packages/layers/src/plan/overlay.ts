import type { Document } from '../model/document';
import { childNode, constantOf, type Node } from '../model/node';
import { errorAt } from '../model/position';
import { stringifyResource } from '../print/yaml';
import type { ParentFinder } from './parents';

/** Documents from files with the same name that merge into one resource or patch, in merge order. */
export type Group = Document[];

/** A group with the kind and name that its files state. Either is `null` if it comes from an expression. */
interface Candidate {
  readonly group: Group;
  identity?: { readonly kind: unknown; readonly name: unknown };
}

/**
 * Adds each document of a file to the group that it overrides, or starts a new group for it.
 * `groups` come from earlier files with the same name.
 */
export function overlay(
  groups: readonly Group[],
  documents: readonly Document[],
  finder: ParentFinder,
): Group[] {
  const lower = groups.map((group): Candidate => ({ group: [...group] }));
  const result = lower.map(({ group }) => group);
  documents.forEach((document, index) => {
    const atSamePlace = lower.length === documents.length ? lower[index] : undefined;
    const found = lower.length === 0 ? undefined : partner(document, lower, atSamePlace, finder);
    if (!found) return void result.push([document]);
    found.group.push(document);
    found.identity = undefined;
  });
  return result;
}

/**
 * The group that a document merges into, or `undefined` if it is a new resource.
 * An ambiguous match is an error, since a wrong guess could corrupt a resource.
 */
function partner(
  document: Document,
  lower: Candidate[],
  atSamePlace: Candidate | undefined,
  finder: ParentFinder,
): Candidate | undefined {
  if (document.selector) {
    const selector = selectorText(document);
    return lower.find(
      ({ group: [first] }) => selector !== undefined && first && selectorText(first) === selector,
    );
  }
  if (atSamePlace && lower.length === 1) return atSamePlace;
  const { kind, name } = identityOf([document], finder);
  // A name that comes from an expression may or may not be the same.
  const candidates = lower.filter((candidate) => {
    const other = (candidate.identity ??= identityOf(candidate.group, finder));
    return (!name || !other.name || name === other.name) && (!kind || !other.kind || kind === other.kind);
  });
  if (candidates.length === 0 && kind) return undefined;
  if (candidates.length === 1 && (kind || name) && document.parents.length === 0) return candidates[0];
  if (atSamePlace && candidates.includes(atSamePlace)) return atSamePlace;
  throw errorAt(
    document.at,
    'ambiguous-document',
    `cannot tell which document of ${lower[0]?.group[0]?.at.file.path} this one is merged over`,
    [
      'give it the kind and metadata.name of that document, or use $patch; put a new resource in a file of its own',
    ],
  );
}

function identityOf(group: Group, finder: ParentFinder): NonNullable<Candidate['identity']> {
  const { layers } = finder.stack(group);
  const stated = (...path: string[]): unknown =>
    layers
      .map((layer) => path.reduce<Node | undefined>(childNode, layer.document.body))
      .map((node) => node && (constantOf(node) ?? null))
      .findLast((value) => value !== undefined);
  return { kind: stated('kind'), name: stated('metadata', 'name') };
}

function selectorText({ selector }: Document): string | undefined {
  const constant = selector && constantOf(selector);
  return constant === undefined ? undefined : stringifyResource(constant, { sortKeys: true });
}
