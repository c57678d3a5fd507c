import { baseName, remembered, suggest, type Trail } from '@nx-manifests/core';
import { posix } from 'node:path';
import { LayerError, withTrail } from '../error';
import { MAX_CHAIN } from '../limits';
import type { Document, ParentName } from '../model/document';
import { errorAt, locationOf, locationWithText } from '../model/position';
import { layerName, type LayerLoader } from '../read/loader';

/** All files with the same name, in merge order. The last `$if` among them applies to all of them. */
export interface Family {
  readonly members: { readonly document: Document; readonly parents: readonly Family[] }[];
}

/** One document in the merge order. */
export interface Layer {
  readonly document: Document;
  readonly family: Family;
  /** The `$from` entries that led here, innermost first; none for the document's own files. */
  readonly via: readonly ParentName[];
}

/** A document with all that it inherits. */
export interface Stack {
  readonly family: Family;
  readonly layers: readonly Layer[];
}

export function trailOf(via: readonly ParentName[]): Trail {
  return via.map(({ at }) => ({ relation: 'inherited by', location: locationOf(at) }));
}

/** Finds parents by name in a list of `lib` folders. */
export class ParentFinder {
  /** Every name that was asked for. */
  readonly names = new Set<string>();
  private existing?: readonly string[];
  private readonly found = new Map<string, readonly Document[]>();

  /** If a name contains `/` and is the path of a file under `treeRoot`, only that file is used. */
  constructor(
    private readonly loader: LayerLoader,
    private readonly directories: readonly string[],
    private readonly treeRoot?: string,
  ) {}

  /**
   * Orders the files so that each follows its parents. A shared ancestor appears once, where it is first
   * needed.
   */
  stack(documents: readonly Document[]): Stack {
    const layers: Layer[] = [];
    const families = new Map<Document | string, Family>();
    const visit = (files: readonly Document[], via: readonly ParentName[]): Family => {
      const family: Family = { members: [] };
      for (const document of files) {
        const parents = document.parents.map((parent) => inherit(parent, via));
        family.members.push({ document, parents });
        if (!families.has(document)) layers.push({ document, family, via });
        families.set(document, family);
      }
      return family;
    };
    const inherit = (parent: ParentName, via: readonly ParentName[]): Family => {
      refuseCycle(parent, via);
      const family = families.get(parent.name) ?? visit(this.find(parent, via), [parent, ...via]);
      families.set(parent.name, family);
      return family;
    };
    return { family: visit(documents, []), layers };
  }

  private find(parent: ParentName, via: readonly ParentName[]): readonly Document[] {
    return remembered(this.found, parent.name, () => {
      this.names.add(parent.name);
      const files = this.filesOf(parent.name);
      if (files.length === 0) throw this.unknownParent(parent, via);
      return withTrail(
        () => trailOf([parent, ...via]),
        () => files.flatMap((file) => parentDocument(this.loader, file)),
      );
    });
  }

  private filesOf(name: string): string[] {
    const fileIn = (directory: string): string[] => {
      const file = this.loader.find(folderOf(directory, name), baseName(name));
      return file === undefined ? [] : [file];
    };
    const direct = this.treeRoot !== undefined && name.includes('/') ? fileIn(this.treeRoot) : [];
    // Most levels have no `lib` folder.
    this.existing ??= this.directories.filter((directory) => this.loader.hasFolder(directory));
    return direct.length > 0 ? direct : this.existing.flatMap(fileIn);
  }

  private unknownParent({ name, at }: ParentName, via: readonly ParentName[]): LayerError {
    const known = this.directories
      .flatMap((directory) => this.loader.namesIn(folderOf(directory, name)))
      .map((other) => folderOf('.', name, other));
    const bare = layerName(name);
    const hint = bare ? [`leave out the extension: '${bare}'`] : suggest(name, known);
    return new LayerError({
      code: 'unknown-parent',
      message: `unknown parent '${name}'`,
      location: locationWithText(at),
      trail: trailOf(via),
      notes: [...hint, `looked in ${this.directories.join(', ')}`],
    });
  }
}

function folderOf(directory: string, name: string, ...rest: string[]): string {
  return name.includes('/') || rest.length > 0
    ? posix.join(directory, posix.dirname(name), ...rest)
    : directory;
}

export function parentDocument(loader: LayerLoader, file: string): readonly Document[] {
  const documents = loader.documents(file);
  if (documents[1]) throw errorAt(documents[1].at, 'invalid-parent', 'a parent must be a single document');
  return documents;
}

function refuseCycle(parent: ParentName, via: readonly ParentName[]): void {
  const start = via.findIndex(({ name }) => name === parent.name);
  if (start < 0 && via.length < MAX_CHAIN) return;
  if (start < 0) throw errorAt(parent.at, 'limit', `a chain of parents is more than ${MAX_CHAIN} long`);
  const names = [parent, ...via.slice(0, start + 1)].map(({ name }) => name).reverse();
  throw new LayerError({
    code: 'parent-cycle',
    message: `parents form a cycle: ${names.join(' -> ')}`,
    location: locationWithText(parent.at),
    trail: trailOf(via),
    ...(start === 0 && { notes: ['files of one name are merged already, so none needs to name the others'] }),
  });
}
