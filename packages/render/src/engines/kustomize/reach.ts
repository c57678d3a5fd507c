import type { Diagnostic } from '@nx-manifests/core';
import type { FolderGlob } from '../../plan/inputs';
import type { Fields } from './fields';

/** What a kustomization reaches. */
export interface Reach {
  /** The folder that is built, with links resolved. */
  readonly directory: string;
  /** Its kustomization file, which may be a generated one. */
  readonly file: string;
  /** That file's fields, with the source's edits. */
  readonly fields: Fields;
  readonly warnings: readonly Diagnostic[];
  /** The files whose rules say what Flux leaves out, present or not. */
  readonly ignoreFiles: readonly string[];
  /** The kustomizations among `paths` that Flux leaves out. */
  readonly leftOut: readonly string[];
  /** Every path that was looked for. */
  readonly paths: readonly string[];
  readonly globs: readonly FolderGlob[];
  /** The folders of all its kustomizations. */
  readonly folders: readonly string[];
  /** What secretGenerators read. */
  readonly secretFiles: readonly string[];
  readonly secretTexts: readonly string[];
  readonly fault?: Diagnostic;
}
