import type { ByteString } from '@nx-manifests/gotemplate';

/** A fault in a YAML text. The message names the cause and never quotes a value, which may be secret. */
export class YamlError extends Error {
  override readonly name = 'YamlError';

  constructor(
    message: string,
    readonly line: number,
    readonly column: number,
    /**
     * Helm's words for the fault, which `fromYaml` hands to templates. They may quote values.
     * Absent where the text only passes one of our limits.
     */
    readonly helmText?: ByteString,
  ) {
    super(message);
  }
}
