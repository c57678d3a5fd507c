import type {
  Data,
  DataMap,
  Diagnostic,
  DirectoryEntry,
  FieldPath,
  SourceLocation,
} from '@nx-manifests/core';

/** Where layer files come from. Paths use `/`. Both methods return `undefined` for a missing path. */
export interface LayerFiles {
  list(directory: string): readonly DirectoryEntry[] | undefined;
  /** The file's text, already decoded. */
  readText(file: string): string | undefined;
}

export interface LayerRoot {
  /** A `layers` folder, which may not exist. */
  readonly directory: string;
  /**
   * Documents with the same name in several `app` roots are merged. That is how an app without a chart of its
   * own overrides the documents of the chart that it shares.
   * A library's documents are not merged with others, and its patches may match nothing.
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
  /** Implements `file(path)`. If it throws, the error's message is reported at the expression. */
  readFile(path: string): Uint8Array;
  /** Resources from templates, for `$patch`. They are never modified. */
  readonly resources: readonly { readonly data: DataMap; readonly source: string; readonly text?: string }[];
  readonly trackOrigins?: boolean;
}

export interface Origin {
  /** `merged` adds to a map or list that was already there. */
  readonly action: 'set' | 'overrode' | 'merged' | 'deleted';
  /** For a value from a template, this is the resource's `source`, with no line. */
  readonly location: SourceLocation;
  readonly role: 'template' | 'parent' | 'document' | 'patch';
  /** Set where an expression wrote the field from variables. */
  readonly variables?: readonly VariableOrigin[];
}

export interface VariableOrigin {
  /** Such as `port` or `ports.http`. */
  readonly name: string;
  /** Lowest first. */
  readonly definitions: readonly SourceLocation[];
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
  /** The request's resources in their order, then those of the documents. Deleted ones are left out. */
  readonly resources: LayerResource[];
  readonly warnings: Diagnostic[];
}

export interface LooseBuildOptions {
  /** The repository's root. It is used if no folder at or above the file has a `lighthouse.edn`. */
  readonly fallbackRoot: string;
  /** Implements `file(path)`. The path that it gets is already joined to the tree's root. */
  readFile(path: string): Uint8Array;
}

export interface LooseBuildResult {
  /** `manifests/<name>.yaml` beside the file. */
  readonly path: string;
  readonly text: string;
  readonly warnings: Diagnostic[];
}
