import type { ByteString } from '@nx-manifests/gotemplate';

/** A fault in a YAML text. The message names the cause and never quotes a value, which may be secret. */
export class YamlError extends Error {
  override readonly name = 'YamlError';

  constructor(
    message: string,
    readonly line: number,
    readonly column: number,
    /**
     * Helm's message for the fault, which `fromYaml` gives to templates. It may quote values. It is absent if
     * the only fault is that the text exceeds one of our limits.
     */
    readonly helmText?: ByteString,
  ) {
    super(message);
  }
}
