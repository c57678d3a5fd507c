import type { ByteString, Dict } from '@nx-manifests/gotemplate';

export interface RenderedDocument {
  /** As in Helm's `# Source:` comment. */
  readonly source: string;
  /** The `ChartFile.path` of its template. */
  readonly path: string;
  /** Exactly what Helm prints under that comment. */
  readonly text: ByteString;
  /**
   * What a YAML reader gets from a file that holds `text` and a final line break; `null` if it is empty.
   * Whole numbers are `bigint`, and keys are in the order written.
   */
  readonly data: Dict | null;
  /** The kind that Helm sorts the document by; empty if it has none. */
  readonly kind: ByteString;
  /** The events of its `helm.sh/hook` annotation. */
  readonly hooks: readonly string[];
}
