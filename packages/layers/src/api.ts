import type {
  Data,
  DataMap,
  Diagnostic,
  DirectoryEntry,
  FieldPath,
  SourceLocation,
} from '@nx-manifests/core';

/** Where layer files come from. Paths use `/`. Both methods give nothing for what does not exist. */
export interface LayerFiles {
  list(directory: string): readonly DirectoryEntry[] | undefined;
  /** The file's text, already decoded. */
  readText(file: string): string | undefined;
}

export interface LayerRoot {
  /** A `layers` folder, which may not exist. */
  readonly directory: string;
  /**
   * Documents of the same name in several `app` roots merge, as a chartless app's do over its chart's.
   * A library's documents stand alone, and its patches may match nothing.
   */
  readonly owner: 'library' | 'app';
}

export interface PlanRequest {
  /** Ancestors first, the app last. */
  readonly roots: readonly LayerRoot[];
  /** The `extends` chain, base first. */
  readonly environments: readonly string[];
}

/** A glob of `*` and plain names, relative to a literal directory. */
export interface LayerInput {
  readonly directory: string;
  readonly pattern: string;
}

export interface RenderRequest {
  /** Whole numbers must be bigints. `env` is the environment's name. */
  readonly variables: {
    readonly values: Data;
    readonly release: Data;
    readonly chart: Data;
    readonly env: Data;
  };
  /** Serves `file(path)`. The message of what it throws is shown at the expression. */
  readFile(path: string): Uint8Array;
  /** Resources from templates, for `$patch`. They are never modified. */
  readonly resources: readonly { readonly data: DataMap; readonly source: string }[];
  readonly trackOrigins?: boolean;
}

export interface Origin {
  /** `merged` adds to a map or list that was already there. */
  readonly action: 'set' | 'overrode' | 'merged' | 'deleted';
  /** A template's own value is located by its `source`, with no line. */
  readonly location: SourceLocation;
  readonly role: 'template' | 'parent' | 'document' | 'patch';
}

export interface LayerResource {
  /** Shares parts with other resources and with the loader's cache: do not modify it. */
  readonly data: DataMap;
  /** The request's `source`, or the document's first file. */
  readonly source: string;
  /** Which of the request's resources this is; missing for one that a document made. */
  readonly index?: number;
  /** False only for a request's resource that is exactly as it came. */
  readonly isChanged: boolean;
  /** With `trackOrigins`: who set, overrode or deleted a field, in order. */
  readonly origins?: (path: FieldPath) => Origin[];
}

export interface RenderResult {
  /** The request's resources in their order, then those of the documents. */
  readonly resources: LayerResource[];
  readonly warnings: Diagnostic[];
}

export interface LooseBuildOptions {
  /** The tree's root when no folder at or above the file has a `lighthouse.edn`: the repository's root. */
  readonly fallbackRoot: string;
  /** Serves `file(path)`; it is given the path joined to the tree's root. */
  readFile(path: string): Uint8Array;
}

export interface LooseBuildResult {
  /** `manifests/<name>.yaml` beside the file. */
  readonly path: string;
  readonly text: string;
  readonly warnings: Diagnostic[];
}
